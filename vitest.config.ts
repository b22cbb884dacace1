import { defineConfig } from 'vitest/config';

const project = (name: string, include: string, timeout: number, exclude: string[] = []) => ({
  test: { name, include: [include], exclude, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', 'test/**/*.test.ts', 60_000, ['test/validation/**', 'test/browser/**', 'test/slurm/**']),
      project('validation', 'test/validation/**/*.test.ts', 600_000),
      project('browser', 'test/browser/**/*.test.ts', 120_000),
      project('slurm', 'test/slurm/**/*.test.ts', 90_000),
    ],
  },
});
