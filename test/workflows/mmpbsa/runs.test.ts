import { describe, expect, it } from 'vitest';
import { mmpbsa } from '../../../src/index.js';
import { planMmpbsa } from '../../../src/workflows/mmpbsa/plan.js';
import { peptideComplex } from '../../support/peptide-complex.js';

const dry = await peptideComplex();
const wet = await peptideComplex({ waters: 210, ions: true });
const PARTNERS = { receptor: ':1-3', ligand: ':4-5' };
const GB = { ...PARTNERS, method: 'gb', radii: 'mbondi2' };
const [inReceptor, inLigand] = [(residue) => residue <= 3, (residue) => residue === 4 || residue === 5];
const plain = await mmpbsa(dry.simulation(), GB);
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('partners', () => {
  const sizes = ({ bodies }) => Object.values(bodies).map(({ residues }) => residues);

  it('bind with the difference of their energies, in which bonded terms cancel', () => {
    const { complex, receptor, ligand, delta } = plain.frames[0].methods.gb;
    expect(delta.total).toBeCloseTo(complex.total - receptor.total - ligand.total, 8);
    expect(complex.bond).toBeGreaterThan(0.1);
    expect(delta.bond).toBeCloseTo(0, 8);
    expect(Math.abs(delta.vdw)).toBeGreaterThan(0.5);
  });

  it.each([
    ['both masks', PARTNERS],
    ['the ligand alone', { ligand: ':4-5' }],
    ['the receptor alone', { receptor: ':1-3' }],
  ])('are the same in solvent, given %s', async (_, masks) => {
    const { frames, warnings } = await mmpbsa(wet.simulation(), { method: 'gb', radii: 'mbondi2', ...masks });
    expect(frames[2].delta.gbTotal).toBeCloseTo(plain.frames[2].delta.gbTotal, 8);
    expect(warnings).toEqual(['left out beside the solvent: 1 MG']);
  });

  it('take a trajectory that was saved without solvent', async () => {
    const { frames } = await mmpbsa({ ...wet.simulation(), trajectories: dry.simulation().trajectories }, GB);
    expect(frames[1].delta.gbTotal).toBeCloseTo(plain.frames[1].delta.gbTotal, 8);
  });

  it('keep an ion that is named, and shed a bath that is caught', async () => {
    expect(sizes(await planMmpbsa(wet.simulation(), { ...GB, receptor: ':1-3,MG' }))).toEqual([6, 4, 2]);
    const bath = await planMmpbsa(wet.simulation(), { ...GB, receptor: '!:4-5' });
    expect(sizes(bath)).toEqual([5, 3, 2]);
    expect(bath.warnings.join()).toContain('is stripped');
  });

  it("are found by index groups, or by the ligand's topology", async () => {
    const { atoms } = dry.molecule;
    const group = (isIn) => [...atoms.residues].flatMap((residue, atom) => (isIn(residue + 1) ? [atom + 1] : []));
    const index = {
      name: 'a.ndx',
      text: `[ A ]\n${group(inReceptor).join(' ')}\n[ B ]\n${group(inLigand).join(' ')}\n`,
    };
    expect(sizes(await planMmpbsa({ ...dry.simulation(), index }, { receptor: 'A', ligand: '1' }))).toEqual([5, 3, 2]);
    const ligand = { topology: dry.simulation(inLigand).topology };
    expect(sizes(await planMmpbsa({ ...dry.simulation(), ligand }, {}))).toEqual([5, 3, 2]);
  });

  it.each([
    [{ ligand: ':4-5', strip: ':NA' }, /solvent that ":NA" does not strip counts as solute: 210 /],
    [{ receptor: ':1-2', ligand: ':4-5' }, /cuts a bond at C of \w+ D 96, and no end/],
    [{ ...PARTNERS, endFrame: 4 }, /last frame asked for is 4, but the complex has only 3/],
  ])('are warned of, given %j', async (options, warning) => {
    expect((await planMmpbsa(wet.simulation(), options)).warnings.join()).toMatch(warning);
  });

  it('of a stability run are the complex, unless only a receptor is given', async () => {
    const plans = [{ ligand: ':4-5' }, { receptor: ':1-3' }].map((masks) =>
      planMmpbsa(wet.simulation(), { ...masks, stability: true }),
    );
    expect((await Promise.all(plans)).map(sizes)).toEqual([[5], [3]]);
  });

  it('must be in their own topologies, even if a mask names them', async () => {
    const ligand = { topology: dry.simulation(inReceptor).topology };
    await expect(planMmpbsa({ ...dry.simulation(), ligand }, GB)).rejects.toThrow(/lacks the residues of the ligand/);
  });

  it.each([
    [{ receptor: ':1-3 & !@H*' }, /the selection parts H\w* of .* with their hydrogens/],
    [{ ligand: ':3-5' }, /share atoms/],
    [{ ligand: ':77' }, /selects no atom among 5 residues/],
    [{ ligand: 'Protein' }, /needs --index/],
    [{ ligand: ':4<:5' }, /goes by distance/],
    [{ receptor: ':1-5', ligand: undefined }, /no atom is left for the ligand/],
    [{ startFrame: 4 }, /there are only 3/],
    [{ receptor: undefined, ligand: undefined, entropy: 'c2' }, /need two partners/],
    [{ decomposition: 'residue', residues: '2-x' }, /"2-x" .* is not understood/],
    [{ decomposition: 'residue', residues: 'Q/26' }, /its chains are D, E/],
  ])('refuse %j', async (options, message) => {
    await expect(mmpbsa(dry.simulation(), { ...GB, ...options })).rejects.toThrow(message);
  });
});

describe('frames', () => {
  it('count over all files in a row', async () => {
    const [first, second] = [dry.simulation(undefined, [7, 0]), dry.simulation(undefined, [8, 2, 9])];
    const input = { ...first, trajectories: [...first.trajectories, ...second.trajectories] };
    const { frames } = await mmpbsa(input, { ...GB, startFrame: 2, interval: 2 });
    expect(frames.map(({ frame }) => frame)).toEqual([2, 4]);
    expect(frames.map(({ delta }) => delta)).toEqual([plain.frames[0].delta, plain.frames[2].delta]);
  });

  it('are summarized with n as the divisor', () => {
    const values = plain.frames.map(({ delta }) => delta.gbTotal);
    const mean = sum(values) / 3;
    const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / 3);
    expect(plain.summary.delta.gbTotal).toMatchObject({
      mean: expect.closeTo(mean, 9),
      deviation: expect.closeTo(deviation, 9),
      error: expect.closeTo(deviation / Math.sqrt(3), 9),
    });
  });

  it('of free partners give the energies of one trajectory if they are its frames, and strain if not', async () => {
    const free = (frames) => ({
      receptor: dry.simulation(inReceptor, frames),
      ligand: dry.simulation(inLigand, frames),
    });
    const same = await mmpbsa({ ...dry.simulation(), ...free([0, 1, 2]) }, GB);
    expect(same.summary.delta.gbTotal.mean).toBeCloseTo(plain.summary.delta.gbTotal.mean, 3);
    const { summary, bodies } = await mmpbsa({ ...dry.simulation(), ...free([5, 6]) }, GB);
    const { complex, receptor, ligand, delta } = summary.methods.gb;
    expect([bodies.complex.frames, bodies.ligand.frames]).toEqual([3, 2]);
    expect(Math.abs(delta.bond.mean)).toBeGreaterThan(0.01);
    expect(delta.total.mean).toBeCloseTo(complex.total.mean - receptor.total.mean - ligand.total.mean, 8);
  });

  it('of a stability run have the energies of the complex, and no difference', async () => {
    const { frames } = await mmpbsa(dry.simulation(), { ...GB, stability: true });
    expect(frames[0].delta).toBeUndefined();
    expect(frames[0].methods.gb.complex.total).toBeCloseTo(plain.frames[0].methods.gb.complex.total, 3);
  });
});

describe('residues', () => {
  it.each([
    ['all', [0, 1, 2, 3, 4]],
    ['1, 4-5', [0, 3, 4]],
    ['D/96-97 E/26', [1, 2, 4]],
    ['L/25', [3]],
    [':2', [1]],
  ])('are listed by %s', async (residues, listed) => {
    expect((await planMmpbsa(dry.simulation(), { ...GB, decomposition: 'residue', residues })).listed).toEqual(listed);
  });

  it.each(['residue', 'pair'])('share out all of the energy by %s, the unlisted ones too', async (decomposition) => {
    const options = { ...GB, method: 'gb,pb', soluteDielectric: 4, endFrame: 1, decomposition, residues: '2,4' };
    const { decomposition: shares, summary } = await mmpbsa(dry.simulation(), options);
    for (const method of ['gb', 'pb']) {
      const rows = shares[method].delta.total;
      expect(rows.some(({ residue }) => residue === null)).toBe(true);
      expect(sum(rows.map(({ total }) => total.mean))).toBeCloseTo(summary.methods[method].delta.total.mean, 8);
    }
  });

  it("are not mutated with a scan of none, even beside a mutant's topology", async () => {
    const input = { ...dry.simulation(), mutantTopology: dry.simulation().topology };
    expect((await planMmpbsa(input, { ...GB, scan: 'none' })).job.mutations).toEqual([]);
  });

  it('are mutated together as they are one by one, beside an unchanged wild type', async () => {
    const scan = await mmpbsa(dry.simulation(), { ...GB, scan: 'all' });
    expect(scan.frames).toEqual(plain.frames);
    const last = scan.mutants.at(-1);
    const { mutants } = await mmpbsa(dry.simulation(), { ...GB, scan: String(last.residue.position) });
    expect(scan.mutants.length).toBeGreaterThan(1);
    expect(mutants).toEqual([last]);
    const change = last.summary.delta.gbTotal.mean - plain.summary.delta.gbTotal.mean;
    expect(last.change.gb.total.mean).toBeCloseTo(change, 9);
    expect(Math.abs(change)).toBeGreaterThan(0.001);
  });
});
