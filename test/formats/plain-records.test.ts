import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStructure } from '../../src/index.js';
import { projectPath } from '../support/command.js';
import { PDB, PQR } from '../support/sample-files.js';
import { atomLines, pdbAtom } from '../support/structures.js';

function outcome(text: string, format: 'pdb' | 'pqr') {
  try {
    const structure = readStructure(text, { format });
    return [atomLines(structure), structure.atoms.lines, structure.bonds, structure.warnings];
  } catch (error) {
    return error.message;
  }
}

/** The fast path takes no indented record, so the general reader gives the expected outcome. */
function expectPathsToAgree(text: string, format: 'pdb' | 'pqr') {
  expect(outcome(text, format)).toEqual(outcome(text.replace(/^/gm, ' '), format));
}

test('the fast path reads a deposited entry as the general reader does', () => {
  expectPathsToAgree(readFileSync(projectPath('examples/1tii.pdb'), 'utf8'), 'pdb');
});

const withSegments = [pdbAtom({ segment: 'PROA' }), 'ANISOU    1\n', pdbAtom({ chain: ' ', segment: 'PROB' })].join('');

test.each([
  ['pdb', PDB.slice(PDB.indexOf('ATOM      1')).replace('END\n', withSegments)],
  ['pqr', PQR.replace('END\n', 'ATOM 5 C1 LIG 3 -0.000 1.5 2.25 -0.1 1.7 C\n')],
] as const)('the two paths agree on %s records with any characters changed', (format, records) => {
  const change = fc.tuple(fc.nat(records.length - 1), fc.constantFrom(...' A1a-.*H', '', '  '));
  const property = fc.property(fc.array(change, { maxLength: 3 }), (changes) => {
    const text = changes.reduce((sofar, [at, put]) => sofar.slice(0, at) + put + sofar.slice(at + 1), records);
    expectPathsToAgree(`${text}\n${'REMARK the fast path leaves the end of a file alone\n'.repeat(8)}END\n`, format);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
