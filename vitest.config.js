import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    // The default keeps a core back, which doubles the time on a machine with two.
    maxWorkers: '100%',
  },
});
