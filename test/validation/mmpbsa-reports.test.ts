// The reports beside the files that MMPBSA.py and gmx_MMPBSA wrote for the same input.
import { expect, test } from 'vitest';
import { caseSimulation, caseText, openCase } from '../support/mmpbsa-cases.js';
import { summaryOf, textsOf } from '../support/mmpbsa-reports.js';

const [RESULTS, DECOMP] = ['FINAL_RESULTS_MMPBSA.dat', 'FINAL_DECOMP_MMPBSA.dat'];
const [RALOXIFENE, PEPTIDES] = ['amber_er_raloxifene', 'amber_tripeptides_multitraj'];
const NUMBER = / *-?\d+\.\d+(?:e-\d+)?/g;

const published = (name, file) => caseText(name, `published/${file}`).text;

async function reportsOf(name, file, options = {}) {
  const { input, partners } = await openCase(name, { input: file });
  return textsOf(await summaryOf(input, { ...(!options.stability && partners), ...options }));
}

const from = (start: string, text: string) => text.slice(text.indexOf(start)).trimEnd().split(/\r?\n/);

/** Each number becomes a field of its width and decimals. */
const layoutOf = (line: string) => line.replace(NUMBER, (number) => number.replace(/[^.]/g, '#'));

/** The published CSV files have spaces for commas, and their headings have uneven spaces. */
const wordsOf = (line: string) =>
  line
    .replaceAll(',', ' ')
    .replace(/(?<!\S)-?\d+(\.\d+(e-\d+)?)?(?!\S)/g, '#')
    .replace(/\s+/g, '');

/** `tolerance` is in kcal/mol, and applies to the numbers of the lines that match `compared`. */
function expectAlike(own: string[], theirs: string[], compared: RegExp, tolerance: number, shapeOf = layoutOf) {
  expect(own.map(shapeOf)).toEqual(theirs.map(shapeOf));
  const numbersOf = (lines: string[]) =>
    lines
      .filter((line) => compared.test(line))
      .flatMap((line) =>
        line
          .replaceAll(',', ' ')
          .match(/-?\d+(\.\d+)?(e-\d+)?/g)
          .map(Number),
      );
  const [found, expected] = [numbersOf(own), numbersOf(theirs)];
  expect(found.length).toBeGreaterThan(0);
  expect(Math.max(...found.map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(tolerance);
}

test('gmx_MMPBSA: every column stands where it does there, with the propagated deviations', async () => {
  const own = await reportsOf('gmx_protein_ligand', 'mmpbsa.in');
  const [found, theirs] = [own[RESULTS], published('gmx_protein_ligand', RESULTS)].map((text) =>
    from(`\n${'-'.repeat(79)}`, text),
  );
  expectAlike(found, theirs, /^Δ(?!BOND)|^(VDWAALS|EEL|EGB|GSOLV)/, 0.06);
});

test('MMPBSA.py: an alanine scan, and the energies of the frames', async () => {
  const own = await reportsOf(RALOXIFENE, 'published/alanine/mmpbsa.in', { scan: '231' });
  const [found, theirs] = [own[RESULTS], published(RALOXIFENE, `alanine/${RESULTS}`)].map((text) =>
    from('GENERALIZED', text),
  );
  expectAlike(found, theirs, /^(VDWAALS|EEL|EGB|G gas|DELTA G gas)/, 0.2);
  expectAlike(found, theirs, /^RESULT/, 0.005);
  const frames = from('GENERALIZED', published(RALOXIFENE, 'gb/energies.csv'));
  expectAlike(
    from('GENERALIZED', own['FINAL_RESULTS_MMPBSA.csv']).slice(0, frames.length),
    frames,
    /^0/,
    0.01,
    wordsOf,
  );
});

test('MMPBSA.py: a decomposition by residue, and its frames', async () => {
  const own = await reportsOf(RALOXIFENE, 'published/decomp_residue/mmpbsa.in');
  const [found, theirs] = [own[DECOMP], published(RALOXIFENE, `decomp_residue/${DECOMP}`)].map((text) =>
    from('ALA   1', text),
  );
  expectAlike(found, theirs, /^[A-Z]{3} +\d\d? /, 0.02);
  const vectors = published(RALOXIFENE, 'decomp_residue/DECOMP_ENERGY_VECTORS.csv');
  expectAlike(
    from('DELTAS:', own['FINAL_DECOMP_MMPBSA.csv']),
    from('DELTAS:', vectors),
    /^\d.[A-Z]{3} +\d\d?\D/,
    0.02,
    wordsOf,
  );
});

test('MMPBSA.py: three trajectories, with entropy and all tables of a decomposition', async () => {
  const { input } = await openCase(PEPTIDES);
  const text = caseText(PEPTIDES, 'mmpbsa_1.in').text.replace(/&(nmode|pb)[^/]*\//g, '');
  for (const role of ['receptor', 'ligand'])
    input[role] = await caseSimulation(PEPTIDES, `${role}_solvated.prmtop`, `${role}_solvated.mdcrd`);
  const options = { receptor: ':4-6', ligand: ':1-3' };
  const own = await textsOf(await summaryOf({ ...input, input: { name: 'mmpbsa.in', text } }, options));
  const alike = (name, file, start, compared, tolerance, shapeOf?) => {
    // A decomposition's deviations are taken frame by frame here, and from summed variances there.
    const [found, theirs] = [own[name], published(PEPTIDES, file)].map((text) =>
      from(start, name === DECOMP ? text.replace(/\+\/- +[\d.]+/g, '') : text),
    );
    expectAlike(found, theirs.slice(0, found.length), compared, tolerance, shapeOf);
  };
  alike(
    RESULTS,
    'FINAL_RESULTS_MMPBSA_1.dat',
    'GENERALIZED',
    /^(BOND|ANGLE|DIHED|VDWAALS|EEL|1-4|EGB|DELTA G gas)/,
    0.1,
  );
  alike(DECOMP, DECOMP, 'Complex:', /^ALA +1 \| L/, 0.03, wordsOf);
});
