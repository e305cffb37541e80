import { z } from 'zod';
import { fields } from '../../common/validation';
import { importOptions } from '../../importing/options';
import { importFiles } from '../../jobs/import-files';
import { handler } from '../handler';

const tokens = z.array(z.string()).min(1, 'Choose at least one file.');

export const importHandlers = {
  /** Send a file in pieces: the first without a token, the rest with the token that it returns. */
  'sources.upload': handler(
    fields({
      name: z.string().min(1).max(255),
      token: z.string().optional(),
      bytes: z.instanceof(Uint8Array),
    }),
    async ({ name, token, bytes }, { sources }) => {
      const target = token ?? sources.beginUpload(name);
      await sources.append(target, bytes);
      return target;
    },
  ),

  'sources.release': handler(fields({ tokens }), async (input, { sources }) => {
    await Promise.all(input.tokens.map((token) => sources.release(token)));
    return null;
  }),

  'imports.run': handler(fields({ tokens, options: importOptions.default({}) }), (input, context) =>
    importFiles(
      context,
      input.tokens.map((token) => context.sources.get(token)),
      input.options,
    ),
  ),
};
