import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandReference } from '../../scripts/command-reference.js';
import { projectPath } from '../support/command.js';

test('docs/commands.md is current; `npm run docs` rewrites it', () => {
  expect(readFileSync(projectPath('docs/commands.md'), 'utf8')).toBe(commandReference());
});
