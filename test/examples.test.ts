import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectPath } from './support/command.js';

test('examples/solvate.js runs on the built package, and salt lowers the energy', () => {
  const output = execFileSync(process.execPath, [projectPath('examples/solvate.js')], { encoding: 'utf8' });
  const [none, some, much] = [...output.matchAll(/(\S+) kcal/g)].map(([, energy]) => Number(energy));
  expect(some).toBeLessThan(none);
  expect(much).toBeLessThan(some);
});
