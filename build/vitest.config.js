import { defineConfig } from 'vitest/config';

const FILES = {
  test: ['test/**/*.test.ts'],
  bench: ['test/bench/*.bench.ts'],
  screenshots: ['test/e2e/screenshots.ts'],
};

export default defineConfig(({ mode }) => ({
  assetsInclude: ['**/*.wasm'],
  test: {
    include: FILES[mode],
    setupFiles: ['test/support/setup.ts'],
    reporters: ['default', './test/support/summary.ts'],
    // Generous, because a timeout is there to catch a hang and not to measure speed.
    testTimeout: mode === 'test' ? 180_000 : 1_800_000,
    hookTimeout: 180_000,
    maxWorkers: mode === 'test' ? '100%' : 1,
    disableConsoleIntercept: mode !== 'test',
    expect: { poll: { timeout: 30_000 } },
  },
}));
