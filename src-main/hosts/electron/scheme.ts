// The page has an origin of its own. From file:// it could read any local file.

import { protocol } from 'electron';
import { plainPage, readPage } from '../pages';

const SCHEME = 'ballast';
export const PAGE_URL = `${SCHEME}://app/`;

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function servePages(folder: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { body, ...init } = url.startsWith(PAGE_URL)
      ? await readPage(folder, new URL(url).pathname)
      : plainPage(404, 'Not found.');
    return new Response(body, init);
  });
}
