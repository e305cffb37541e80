import type { Configuration } from 'electron-builder';

const configuration: Configuration = {
  appId: 'app.ballast.desktop',
  productName: 'Ballast',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  directories: { output: 'dist', buildResources: 'build' },
  files: [
    'out/**',
    'build/icon.png',
    '!node_modules/better-sqlite3/{deps,src}/**',
    '!node_modules/node-addon-api/**',
  ],
  // better-sqlite3 ships Node-API binaries, which serve Node and Electron alike.
  npmRebuild: false,
  // Worker threads and native code load from real files only.
  asarUnpack: [
    'out/main/{worker.cjs,report.mjs}',
    'out/main/chunks/**',
    'node_modules/better-sqlite3/**',
  ],
  // The app updates nothing by itself, so there is no feed to publish.
  publish: null,
  fileAssociations: {
    ext: 'ballast',
    name: 'Ballast workspace',
    mimeType: 'application/x-ballast',
  },
  // Every fuse that the packager knows. `wasmTrapHandlers`, which the kernel needs, is on by default.
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    // There are no cookies, and encrypting them would make macOS ask for the keychain.
    enableCookieEncryption: false,
    loadBrowserProcessSpecificV8Snapshot: false,
    // Flipping a fuse voids the signature, without which Apple silicon runs nothing.
    resetAdHocDarwinSignature: true,
  },
  win: { target: 'nsis' },
  nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
  mac: { target: 'dmg', category: 'public.app-category.finance' },
  linux: {
    // The deb installs the AppArmor profile that Chromium's sandbox needs on Ubuntu 24.04.
    target: ['deb', 'AppImage'],
    category: 'Office',
    maintainer: 'Ballast',
    executableName: 'ballast-desktop',
    syncDesktopName: true,
  },
  // The default turns Chromium's sandbox off.
  appImage: { executableArgs: [] },
  // The packager's own list lacks the last two, without which Electron does not start.
  deb: {
    depends: [
      'libgtk-3-0',
      'libnotify4',
      'libnss3',
      'libxss1',
      'libxtst6',
      'xdg-utils',
      'libatspi2.0-0',
      'libuuid1',
      'libsecret-1-0',
      'libgbm1',
      'libasound2t64 | libasound2',
    ],
  },
};

export default configuration;
