import { defineConfig } from 'vitest/config';
import { nativeSource } from './scripts/native-source.js';

export default defineConfig({
  plugins: [nativeSource()],
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/set-up.ts'],
    testTimeout: 120_000,
    // The default keeps a core back, which doubles the time on a machine with two.
    maxWorkers: '100%',
    // Test files share a process, so that the simulator is loaded and optimized only once.
    isolate: false,
    restoreMocks: true,
    // Arithmetic on `bigint` makes much garbage, nearly all of it short-lived.
    execArgv: ['--min-semi-space-size=32', '--max-semi-space-size=32'],
  },
});
