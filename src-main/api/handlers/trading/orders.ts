import { z } from 'zod';
import { fields } from '../../../common/validation';
import { changesSchema } from '../../../execution/account';
import { permissionsSchema, positionSchema } from '../../../execution/portfolio';
import { FORMATS } from '../../../exporting/document';
import { ORDER_LAYOUTS } from '../../../exporting/orders';
import { exportOrders, listExports } from '../../../jobs/trading/export';
import { recallTicket, writeTicket } from '../../../jobs/trading/ticket';
import { traderOf } from '../../../jobs/trading/trader';
import { nameExportFile, withdrawExport } from '../../../store/order-log';
import { bookNamed } from '../../../store/portfolios';
import { handler } from '../../handler';
import { runId } from '../runs';
import { brokerAccount, dated, name, positions, withPositions } from './inputs';

/** Orders come from a portfolio or from a run. An account or positions given here apply this once. */
const orderRequest = {
  from: z.union([
    fields({ portfolio: name }),
    fields({ run: runId, model: z.string().optional() }),
  ]),
  account: changesSchema.default({}),
  positions: positions.optional(),
  brokerAccount,
  permissions: permissionsSchema.prefault({}),
  ...dated,
};

export const orderHandlers = {
  /** Newest first. Without a name or a deleted portfolio's id, the orders made straight from runs. */
  'orders.log': handler(
    fields({ name: name.optional(), id: z.int().optional(), limit: z.int().min(0).optional() }),
    (input, { workspace }) =>
      workspace.read((database) => {
        const bookId = input.id ?? (input.name ? bookNamed(database, input.name) : null);
        return bookId === undefined ? [] : listExports(database, bookId, input.limit);
      }),
  ),

  'orders.plan': handler(fields(orderRequest), async (input, context) =>
    writeTicket(context, await traderOf(context, withPositions(input, context))),
  ),

  /** The same, but a date that the book has left behind has the positions of that date. */
  'orders.status': handler(fields(orderRequest), async (input, context) =>
    recallTicket(context, await traderOf(context, withPositions(input, context))),
  ),

  'orders.export': handler(
    fields({
      ...orderRequest,
      layout: z.enum(ORDER_LAYOUTS).default('list'),
      format: z.enum(FORMATS).default('csv'),
      again: z.boolean().default(false),
      /** The trades that the user was shown. No others are written. */
      shown: z.array(positionSchema).optional(),
      /** For the log, if the file will not be saved under its suggested name. */
      savedAs: z.string().optional(),
    }),
    async (input, context) =>
      exportOrders(context, await traderOf(context, withPositions(input, context)), input),
  ),

  /** For an export whose file was named only as it was saved. */
  'orders.saved': handler(
    fields({ exportId: z.int(), file: z.string() }),
    ({ exportId, file }, { workspace }) =>
      workspace.write((database) => nameExportFile(database, exportId, file)),
  ),

  /** For an export whose file was not saved after all. */
  'orders.withdraw': handler(fields({ exportId: z.int() }), ({ exportId }, { workspace }) =>
    workspace.write((database) => withdrawExport(database, exportId)),
  ),
};
