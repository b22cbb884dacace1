import { describe, expect, it } from 'vitest';
import { CalculationError, createEvaluator, energy, prepare } from '../../src/index-node.js';
import { expectGradient } from '../support/energy-terms.js';
import { fragment, rowsOf, structureOf } from '../support/molecules.js';
import { dipeptide, PRM, XYZ } from '../support/tinker.js';

const termsOf = async (key: string, options = {}) => (await energy(dipeptide(key), options)).energy;
const peptide = structureOf(fragment('D', 1, 4));

describe('Tinker input', () => {
  it('gives the terms of OpenMM 7.7 with amoeba2018.xml and amoeba2018_gk.xml', async () => {
    const { multipole, polarization, ...terms } = await termsOf('solvate GK', { gkModel: 'bondi' });
    const actual: Record<string, number> = { ...terms, electrostatic: multipole + polarization };
    const expected = {
      ...{ bond: 3.042124, angle: 2.922836, stretchBend: -0.020763, ureyBradley: -0.009806, outOfPlaneBend: 0.000144 },
      ...{ torsion: 0.456574, piTorsion: 0.082813, vdw: 12.881698, electrostatic: -40.228236, gk: -23.308496 },
    };
    for (const [name, value] of Object.entries(expected)) expect(actual[name], name).toBeCloseTo(value, 4);
  });

  it('does not pass over a misspelt switch for a term', async () => {
    const plain = await energy(dipeptide('chargeterm none'));
    const misspelt = await energy(dipeptide('polariseterm only'));
    expect(plain.warnings).toEqual([]);
    expect(misspelt.warnings).toEqual([expect.stringMatching(/unknown keyword polariseterm/)]);
    expect(misspelt.energy).toEqual(plain.energy);
    await expect(energy(dipeptide('vdwterm off'))).rejects.toThrow(/vdwterm is "off", not NONE or ONLY/);
  });

  it('gives what the built-in table gives for the same molecule', async () => {
    const { molecule, energy: expected } = await energy(dipeptide('solvate gk'));
    const rows = rowsOf(molecule).map((row, atom) => {
      const number = [0, 6, 16, 22].findLastIndex((first) => atom >= first);
      return { ...row, number, residue: ['ACE', 'ALA', 'NME', 'HOH'][number] };
    });
    const result = await energy(structureOf(rows), { forcefield: 'amoeba', keepWater: true });
    for (const [name, value] of Object.entries(expected)) expect(result.energy[name], name).toBeCloseTo(value, 3);
  });

  it('has terms that sum to the total, and those of the solvent to the change from vacuum', async () => {
    const [vacuum, { total, solvation, ...terms }] = [await termsOf(''), await termsOf('solvate GK')];
    expect(Object.values(terms).reduce((sum, value) => sum + value)).toBeCloseTo(total, 10);
    expect(solvation).toBeCloseTo(total - vacuum.total, 8);
    expect(vacuum).toMatchObject({ gk: 0, solvation: 0 });
  });

  it('lets options override the key, and the key the parameter file', async () => {
    const [standard, ofKey] = [await termsOf('solvate GK'), await termsOf('solvate GK\nneck-correction false')];
    expect(ofKey.gk).not.toBeCloseTo(standard.gk, 2);
    expect(await termsOf('solvate GK', { neck: 'off' })).toEqual(ofKey);
    expect(await termsOf('solvate OBC\nneck-correction false', { neck: 'on', method: 'gk' })).toEqual(standard);
    expect((await termsOf('torsionunit 1.0')).torsion).toBeCloseTo(2 * standard.torsion, 10);
    expect((await termsOf('ureybrad 91 90 91 7.6 1.5537')).ureyBradley).toBeCloseTo(-standard.ureyBradley, 10);
  });

  it('switches terms as the key says', async () => {
    const { bond, total, polarization } = await termsOf('');
    expect((await termsOf('solvate GK\nbondterm only')).total).toBe(bond);
    expect((await termsOf('polarizeterm none')).total).toBeCloseTo(total - polarization, 10);
    expect(await termsOf('polarization direct')).toEqual(await termsOf('', { polarization: 'direct' }));
  });

  it('takes a cell from the key or from the coordinates alike', async () => {
    const [byKey, byLine] = [
      dipeptide('a-axis 30'),
      dipeptide('', { xyz: XYZ.replace('\n', '\n30 30 30 90 90 90\n') }),
    ];
    const result = await energy(byKey);
    expect(result.settings.method).toBe('pme');
    expect((await energy(byLine)).energy).toEqual(result.energy);
  });

  it('warns of unknown keywords and of missing radii', async () => {
    const parameters = PRM.replace(/^solute +349.*$/m, '');
    const { warnings } = await energy(dipeptide('solvate GK\nopenmp-threads 4\nsolvat GB', { parameters }));
    expect(warnings).toEqual([
      'test.key, line 3: ignored the unknown keyword solvat',
      'types 349 have no solute record, and take the radii of their elements',
    ]);
  });

  it.each([
    ['\newald', /pme needs a cell, and the input has none/],
    ['vdw-cutoff 9', /vdw-cutoff would change the energy/],
    ['restrain-distance 1 2 10', /restrain-distance would change/],
    ['solvate GK-HPMF', /solvate GK-HPMF is not supported/],
    ['polarization OPT4', /polarization "OPT4" is not supported/],
    ['vdwtype lennard-jones', /vdwtype "lennard-jones" is not supported/],
    ['dielectric 2', /dielectric other than 1/],
    ['polpair 11 349 0.2', /polpair 11 349 would change the energy of atom 10 \(O\) and atom 23 \(O\)/],
    ['tanh-correction maybe', /not TRUE or FALSE/],
    ['multipoleterm none', /only if polarization and solvation are off/],
  ])('refuses the key %j', (key, message) => expect(termsOf(key)).rejects.toThrow(message));

  it.each([
    [
      { parameters: PRM.replace(/^bond +90 +91.*$/m, '') },
      /line 24: .*\n {2}bond for classes 90 91: atom 23 \(O\), atom 24 \(H1\)$/,
    ],
    [{ parameters: PRM.replace(/^polarize +349.*$/m, '') }, /polarize for type 349: atom 23 \(O\)/],
    [{ parameters: `${PRM}improper 1 2 3 4 5.0 0.0\n` }, /improper would change the energy/],
    [{ xyz: XYZ.replace(' 349 ', ' 999 ') }, /atom for type 999: atom 23 \(O\)/],
    [
      { xyz: XYZ.replace(/-1.827000 +-2.385000 +-2.763000/, '0 0 0') },
      /atom 8 \(CA\) and atom 24 \(H1\) lie at the same point/,
    ],
  ])('refuses faulty files %#', (files, message) => expect(energy(dipeptide('', files))).rejects.toThrow(message));
});

describe('options', () => {
  it.each([
    [dipeptide(), { salt: 0.1 }, /--salt cannot be used in vacuum/],
    [dipeptide(), { method: 'gb' }, /gb is for Amber/],
    [dipeptide(), { forcefield: 'amber' }, /own force field, amoeba/],
    [dipeptide(), { ph: 5 }, /--ph cannot be used here/],
    [dipeptide(), { method: 'gk', gbModel: 'hct' }, /--gb-model cannot be used with AMOEBA/],
    [peptide, { forcefield: 'amber', method: 'gk' }, /gk is for AMOEBA/],
    [peptide, { neck: 'off' }, /--neck cannot be used with Amber/],
    [peptide, { forcefield: 'parse' }, /no bonded terms/],
    [peptide, { force: true }, /unknown option force/],
    [{}, {}, /expected the result of/],
  ])('are refused where they cannot act %#', (input, options, message) =>
    expect(energy(input, options)).rejects.toThrow(message),
  );

  it('choose the force field and its continuum from each other', async () => {
    const all = await Promise.all(
      [{}, { method: 'gk' }, { forcefield: 'amoeba' }].map((options) => energy(peptide, options)),
    );
    expect(all.map(({ settings }) => `${settings.forcefield} ${settings.method}`)).toEqual([
      'amber gb',
      'amoeba gk',
      'amoeba gk',
    ]);
    expect((await energy(await prepare(peptide, { forcefield: 'amoeba' }))).energy).toEqual(all[2].energy);
  });

  it('honour an abort', () =>
    expect(energy(peptide, { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop'));
});

describe('the evaluator', () => {
  it.each([
    ['AMOEBA in GK with salt', dipeptide('solvate GK'), { salt: 0.2, dipoleTolerance: 1e-12 }],
    ['AMOEBA in vacuum', peptide, { forcefield: 'amoeba', method: 'vacuum', dipoleTolerance: 1e-12 }],
    ['Amber in GB', peptide, { gbModel: 'gbn2', salt: 0.2 }],
  ])('gives the forces of its energy for %s', async (_, input, options) => {
    const evaluator = await createEvaluator(input, options);
    const positions = Array.from(evaluator.molecule.positions);
    const forces = new Float64Array(positions.length).fill(7);
    evaluator.evaluate(positions, forces);
    const gradient = Array.from(forces, (force) => -force);
    expectGradient(gradient, positions, (moved) => evaluator.evaluate(moved), { stride: 4 });
    evaluator.release();
  });

  it('gives masses, and the same total without the vacuum reference or from a warm start', async () => {
    const input = dipeptide('solvate GK\npolar-eps 1e-9');
    const { total } = (await energy(input)).energy;
    const evaluator = await createEvaluator(input, { vacuumReference: false, warmStart: true });
    const { positions } = evaluator.molecule;
    evaluator.evaluate(positions.map((value) => 1.01 * value));
    expect(evaluator.evaluate(positions)).toBeCloseTo(total, 6);
    expect(Array.from(evaluator.masses.subarray(22))).toEqual([15.999, 1.008, 1.008]);
    evaluator.release();
  });

  it('refuses bad coordinates, goes on after them, and stops once released', async () => {
    const evaluator = await createEvaluator(dipeptide('solvate GK'));
    const { positions } = evaluator.molecule;
    const first = evaluator.evaluate(positions);
    expect(() => evaluator.evaluate(positions.subarray(3))).toThrow(/must each hold 75 numbers/);
    expect(() => evaluator.evaluate(positions.with(4, Number.NaN))).toThrow(/atom 2 \(C\) is NaN/);
    expect(() => evaluator.evaluate(new Float64Array(75), new Float64Array(75))).toThrow(/atom \d+/);
    expect(evaluator.evaluate(positions)).toBe(first);
    evaluator.release();
    expect(() => evaluator.evaluate(positions)).toThrow(/released/);
  });

  it('refuses atoms that come to one point under Amber, and arrays that cannot be used', async () => {
    const evaluator = await createEvaluator(peptide);
    const { positions } = evaluator.molecule;
    const first = evaluator.evaluate(positions);
    for (let at = 3; at < positions.length; at += 3) {
      expect(() => evaluator.evaluate(positions.slice().copyWithin(at, 0, 3))).toThrow(/lie at the same point/);
    }
    expect(() => evaluator.evaluate(undefined)).toThrow(/must each hold/);
    expect(() => evaluator.evaluate(positions, new Int32Array(positions.length))).toThrow(/cannot hold forces/);
    expect(evaluator.evaluate(positions, new Float32Array(positions.length))).toBeCloseTo(first, 8);
    evaluator.release();
  });

  it('fails rather than give unconverged dipoles', () =>
    expect(energy(dipeptide('polar-iter 1'))).rejects.toThrow(CalculationError));
});
