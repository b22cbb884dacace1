import { expect, test } from 'vitest';
import { describeMmpbsa } from '../../../src/workflows/mmpbsa/reports/describe.js';
import { runningMean, thinned } from '../../../src/workflows/mmpbsa/reports/html/series-plot.js';
import { aligned, fixed } from '../../../src/workflows/mmpbsa/reports/text.js';
import { openDumbbells, summaryOf, textsOf } from '../../support/mmpbsa-reports.js';
import { PARTNER_MASKS } from '../../support/mmpbsa-runs.js';

const [DAT, CSV, DECOMP, DECOMP_CSV] = ['RESULTS', 'DECOMP'].flatMap((kind) =>
  ['dat', 'csv'].map((ending) => `FINAL_${kind}_MMPBSA.${ending}`),
);
const GMX = { program: 'gmx_MMPBSA' };

async function run(options = {}, namelists = '', frames = 6) {
  const input = { ...(await openDumbbells(frames)), input: { name: 'mmpbsa.in', text: `&gb\n/\n${namelists}` } };
  const summary = await summaryOf(input, { ...(!options.stability && PARTNER_MASKS), ...options });
  return { ...summary, texts: await textsOf(summary) };
}

/** The numbers of each line that begins with `name`. */
const rowsOf = (text: string, name: string) =>
  text
    .split('\n')
    .filter((line) => line.startsWith(name))
    .map((line) => (line.slice(name.length).match(/-?\d+(\.\d+)?/g) ?? []).map(Number));

const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

test('numbers have no negative zero, and stay apart when they outgrow their column', () => {
  expect([fixed(-0.004), fixed(-0.006)]).toEqual(['0.00', '-0.01']);
  expect(aligned(['a', '-12345', '1'], [2, 4, 4])).toBe('a  -12345   1');
});

test("verbose chooses MMPBSA.py's tables and rows, and sums hold the rows shown", async () => {
  const runs = [];
  for (const verbose of [0, 1, 2]) runs.push(await run({}, `&general\nverbose=${verbose}\n/\n`));
  const counts = (name: string) => runs.map(({ texts }) => rowsOf(texts[DAT], name).length);
  expect([counts('VDWAALS'), counts('BOND'), counts('DELTA TOTAL')]).toEqual([
    [1, 4, 4],
    [0, 0, 4],
    [1, 1, 1],
  ]);
  const { gas, bond, total } = runs[0].result.summary.methods.gb.complex;
  expect(bond.mean).toBeGreaterThan(1);
  expect(rowsOf(runs[1].texts[DAT], 'G gas')[0][0]).toBeCloseTo(gas.mean - bond.mean, 3);
  expect(rowsOf(runs[2].texts[DAT], 'TOTAL')[0]).toEqual(near([total.mean, total.deviation, total.error], 3));
});

test('frames are numbered as each program does, and correlated errors stay in the comments', async () => {
  const [amber, gmx] = [await run({ interval: 2 }), await run({ ...GMX, interval: 2 })];
  const lastTable = ({ texts }) => texts[CSV].trim().split('\n').slice(-5);
  const firstCells = (lines: string[]) => lines.map((line) => line.split(',')[0]);
  expect(firstCells(lastTable(amber))).toEqual(['DELTA Energy Terms', 'Frame #', '0', '1', '2']);
  expect(firstCells(lastTable(gmx))).toEqual(['Delta Energy Terms', 'Frame #', '1', '3', '5']);
  expect(Number(lastTable(gmx)[4].split(',').at(-1))).toBeCloseTo(gmx.result.frames[2].delta.gbTotal, 5);
  const { mean, correlatedError } = gmx.result.summary.delta.gbTotal;
  expect(rowsOf(gmx.texts[DAT], '|  Total')).toEqual([near([mean, correlatedError], 2)]);
  expect(rowsOf(describeMmpbsa(gmx.result), 'Total')).toEqual([near([mean, correlatedError], 2)]);
  expect(Object.values(gmx.texts).join('\n')).not.toMatch(/-0\.0+\b|NaN|undefined/);
});

test('entropies and mutants take the signs of each program', async () => {
  const { result } = await run({ entropy: 'quasi-harmonic,c2,interaction' });
  const { frames, summary, entropy } = result;
  const change = { gb: { total: { mean: 2.5, deviation: 0.5, error: 0.2, correlatedError: 0.3 } } };
  const residue = { name: 'HIE', position: 3, chain: 'A', number: 15, insertionCode: 'B' };
  const mutants = [{ residue, mutant: 'ALA', frames, summary, change }];
  const textFor = async (choice: object) =>
    (await textsOf({ result: { ...result, mutants, settings: { ...result.settings, ...choice } } }))[DAT];
  const [amber, gmx] = [await textFor({}), await textFor(GMX)];
  expect(amber).toContain('(H3A) DELTA DELTA G binding =   -2.5000  +/-    0.5000');
  expect(gmx).toContain('(A/15:B - HIExALA):\nΔΔH binding =      2.50 +/-    0.50');
  const harmonic = entropy.quasiHarmonic.delta.total;
  expect([rowsOf(amber, 'DELTA S:')[0][3], rowsOf(gmx, '-TΔS')[0][3]]).toEqual(near([harmonic, -harmonic], 3));
  const terms = [-harmonic, entropy.methods.gb.interaction.segment.mean, entropy.methods.gb.c2.value];
  const totals = terms.map((term) => summary.delta.gbTotal.mean + term);
  expect(rowsOf(gmx, 'ΔG binding').map(([value]) => value)).toEqual(near(totals, 2));
});

test('a decomposition follows dec_verbose and print_res, and its frames average to its means', async () => {
  const { texts } = await run({}, '&decomp\nidecomp=2, dec_verbose=3, print_res="2,4"\n/\n');
  const titles = ['Complex:', 'Receptor:', 'Ligand:', 'DELTAS:'];
  for (const name of [DECOMP, DECOMP_CSV]) expect(texts[name].match(/^\w+:$/gm)).toEqual(titles);
  expect(texts[DECOMP].match(/^Backbone/gm)).toHaveLength(4);
  expect(new Set(texts[DECOMP].match(/^DUM +\d/gm))).toEqual(new Set(['DUM   2', 'DUM   4', 'DUM   1']));
  const totals = texts[DECOMP_CSV].match(/^\d,DUM {3}4,L DUM {3}1,.*/gm).slice(0, 6);
  const mean = totals.reduce((sum, line) => sum + Number(line.split(',').at(-1)) / 6, 0);
  expect(rowsOf(texts[DECOMP], 'DUM   4,L DUM   1')[0][15]).toBeCloseTo(mean, 5);
});

test('a stability run of one frame has no differences, errors or time series', async () => {
  const { texts, result } = await run({ stability: true, decomposition: 'pair' }, '', 1);
  expect(texts[DAT]).not.toMatch(/DELTA|Receptor:/);
  expect(texts['report.html']).not.toMatch(/±|NaN|<polyline/);
  expect(describeMmpbsa(result)).toMatch(/Energy of the complex.*Largest pairs/s);
});

test("users' text stays text", async () => {
  const text = '=1+1,"x"\n<img src=y>&';
  const input = await openDumbbells(2);
  input.topology.structure.residues.names.fill(text);
  const summary = await summaryOf(input, { ...PARTNER_MASKS, method: 'gb', decomposition: 'pair' });
  const { result } = summary;
  Object.assign(result, { input: `${text}\rTOTAL`, warnings: [text], settings: { ...result.settings, name: text } });
  result.bodies.complex.topology = text;
  const texts = await textsOf(summary);
  expect(texts[DAT].slice(0, texts[DAT].indexOf('\n---'))).not.toMatch(/^[^|]/m);
  for (const name of [DECOMP, DECOMP_CSV]) expect(texts[name]).toContain(`,"'=1+1,""x"" <img src=y>&   4",`);
  expect(texts['report.html']).toContain('=1+1,&#34;x&#34;\n&#60;img src=y&#62;&#38;');
  expect(texts['report.html']).not.toMatch(/<img|<script|https?:/);
});

test('a long series is thinned, and keeps its ends and outliers', () => {
  const points = Array.from({ length: 10_000 }, (_, frame) => ({
    frame,
    value: frame === 4321 ? 50 : Math.sin(frame),
  }));
  const kept = thinned(points);
  expect(kept.length).toBeLessThan(1000);
  expect(kept).toEqual(expect.arrayContaining([points[0], points[4321], points[9999]]));
  expect(runningMean([1, 3, 8].map((value, frame) => ({ frame, value }))).map(({ value }) => value)).toEqual([1, 2, 4]);
});
