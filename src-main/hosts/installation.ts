import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Installation {
  workerFile: string;
  pagesFolder: string;
  preloadFile: string;
}

/** `entryUrl` is an entry file's own `import.meta.url`: the bundler may put shared code anywhere. */
export function locateInstallation(entryUrl: string): Installation {
  const main = dirname(fileURLToPath(entryUrl));
  return {
    // A worker thread cannot load modules from inside the packaged archive.
    workerFile: join(main.replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked'), 'worker.cjs'),
    pagesFolder: join(main, '../renderer'),
    preloadFile: join(main, '../preload/preload.cjs'),
  };
}
