import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, readStructure } from '../../src/index.js';
import { SAMPLES } from '../support/sample-files.js';

const WORDS = ['', ' ', '\n', '\t', '-', '.', ';', "'", '_', '*', 'NaN', '1e400', 'loop_', 'END', 'MODEL', '\0', 'é'];

const edits = fc.array(
  fc.record({
    place: fc.nat(9999),
    removed: fc.oneof(fc.nat(2), fc.nat(200)),
    inserted: fc.oneof(fc.constantFrom(...WORDS), fc.string({ maxLength: 6 })),
  }),
  { minLength: 1, maxLength: 5 },
);

function expectResultOrInputError(content: Uint8Array | string) {
  try {
    const { atoms, residues, positions, charges = [], radii = [], bonds } = readStructure(content);
    expect([positions.length, residues.firstAtoms.at(-1)]).toEqual([3 * atoms.count, atoms.count]);
    expect([...positions, ...charges].every(Number.isFinite) && [...radii].every((radius) => radius >= 0)).toBe(true);
    expect(atoms.count > 0 && bonds.every((atom) => atom >= 0 && atom < atoms.count)).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

const files = { ...SAMPLES, gzip: gzipSync(SAMPLES.pdb).toString('latin1') };

test.each(Object.entries(files))('a mutated %s file gives a sound structure or an InputError', (_, original) => {
  const property = fc.property(edits, (changes) => {
    const mutated = changes.reduce((text, { place, removed, inserted }) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + inserted + text.slice(at + removed);
    }, original);
    expectResultOrInputError(Buffer.from(mutated, 'latin1'));
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test.each(Object.entries(SAMPLES))('a %s file cut anywhere gives a sound structure or an InputError', (_, text) => {
  for (let end = 0; end < text.length; end++) expectResultOrInputError(text.slice(0, end));
});
