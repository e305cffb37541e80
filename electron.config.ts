import type { Configuration } from 'electron-builder';

const configuration: Configuration = {
  appId: 'app.ballast.desktop',
  productName: 'Ballast',
  directories: { output: 'dist', buildResources: 'build' },
  files: [
    'out/**',
    '!node_modules/better-sqlite3/{deps,src}/**',
    '!node_modules/node-addon-api/**',
  ],
  // better-sqlite3 ships Node-API binaries, which serve Node and Electron alike.
  npmRebuild: false,
  // Worker threads and native code load from real files only.
  asarUnpack: [
    'out/main/{worker,report}.mjs',
    'out/main/chunks/**',
    'node_modules/better-sqlite3/**',
  ],
  linux: { category: 'Office', executableName: 'ballast-desktop' },
};

export default configuration;
