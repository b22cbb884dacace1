import { defineConfig } from 'vitest/config';

const project = (name: string, folder: string, timeout: number, more = {}) => ({
  test: { name, include: [`${folder}/**/*.test.ts`], testTimeout: timeout, hookTimeout: timeout, ...more },
});

const OWN_FOLDERS = { validation: 600_000, browser: 120_000, slurm: 90_000, package: 300_000 };

export default defineConfig({
  test: {
    projects: [
      project('unit', 'test', 60_000, {
        exclude: Object.keys(OWN_FOLDERS).map((name) => `test/${name}/**`),
      }),
      ...Object.entries(OWN_FOLDERS).map(([name, timeout]) => project(name, `test/${name}`, timeout)),
    ],
  },
});
