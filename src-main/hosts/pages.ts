// The built page and its assets, served alike to the desktop window and to a browser.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { lookup } from 'mrmime';

/** ECharts' tooltips set inline styles. Nothing else is inline, and nothing is remote. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** Names are matched, never resolved, so no path can lead out of the folder. */
const ASSET = /^\/assets\/\w[\w.-]*$/;

export interface Page {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string;
}

export function plainPage(status: number, text: string): Page {
  return {
    status,
    headers: { ...SECURITY_HEADERS, 'content-type': 'text/plain; charset=utf-8' },
    body: `${text}\n`,
  };
}

export async function readPage(folder: string, pathname: string): Promise<Page> {
  const file = pathname === '/' ? '/index.html' : ASSET.exec(pathname)?.[0];
  const body = file ? await readFile(join(folder, file)).catch(() => undefined) : undefined;
  if (!file || !body) return plainPage(404, 'Not found.');
  return {
    status: 200,
    headers: { ...SECURITY_HEADERS, 'content-type': lookup(file) ?? 'application/octet-stream' },
    body,
  };
}
