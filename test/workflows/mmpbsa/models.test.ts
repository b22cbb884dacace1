import { describe, expect, it } from 'vitest';
import { pointAt } from '../../../grids/vector.js';
import { lcpoTypes } from '../../../src/continuum/nonpolar/lcpo-types.js';
import { tanLuoRadii } from '../../../src/forcefield/tan-luo-radii.js';
import { bind, energy, mmpbsa } from '../../../src/index.js';
import { subset } from '../../../src/molecule/subset.js';
import { withRadii } from '../../../src/workflows/mmpbsa/assembly.js';
import { planMmpbsa } from '../../../src/workflows/mmpbsa/plan.js';
import { dispersionByDots } from '../../support/dispersion-dots.js';
import { peptideComplex } from '../../support/peptide-complex.js';

const { molecule, simulation } = await peptideComplex();
const PARTNERS = { receptor: ':1-3', ligand: ':4-5', endFrame: 1 };
const plan = await planMmpbsa(simulation(), { ...PARTNERS, method: 'gb', radii: 'mbondi2' });
const { topology } = plan.job.bodies.complex;
const complex = { ...topology.structure, positions: (await plan.read(0)).complex };
const sum = (values) => values.reduce((total, value) => total + value, 0);

const termsOf = async (method, options) =>
  (await mmpbsa(simulation(), { ...PARTNERS, method, radii: 'mbondi2', ...options })).frames[0].methods[method];

describe('generalized Born', () => {
  it.each([
    ['hct', 'mbondi'],
    ['obc1', 'mbondi2'],
    ['obc2', 'mbondi2'],
    ['gbn', 'bondi'],
    ['gbn2', 'mbondi3'],
  ])('%s in blocks is the model that gives forces', async (gbModel, radii) => {
    const options = { gbModel, radii, solventDielectric: 78.5 };
    const { energy: terms } = await energy(
      { ...molecule, positions: complex.positions },
      { reassign: true, method: 'gb', ...options },
    );
    expect((await termsOf('gb', options)).complex.polar / terms.gb).toBeCloseTo(1, 4);
  });

  it('gives a partner the energy that it has alone', async () => {
    const alone = await mmpbsa(
      simulation((residue) => residue <= 3, [0]),
      { method: 'gb', radii: 'mbondi2', salt: 0.1 },
    );
    const moved = await mmpbsa(simulation(undefined, [0]), { ...PARTNERS, method: 'gb', radii: 'mbondi2', salt: 0.1 });
    for (const term of ['polar', 'nonpolar'])
      expect(moved.frames[0].methods.gb.receptor[term]).toBeCloseTo(alone.frames[0].methods.gb.complex[term], 3);
  });

  it("has the area of LCPO's plain sums", async () => {
    const spheres = lcpoTypes(complex).flatMap((type, atom) =>
      type ? { radius: type[0] + 1.4, factors: type.slice(1), center: pointAt(complex.positions, atom) } : [],
    );
    const apart = (a, b) => Math.hypot(...a.center.map((value, axis) => value - b.center[axis]));
    const touches = (a, b) => a !== b && apart(a, b) < a.radius + b.radius;
    const buried = (a, b) =>
      Math.PI * a.radius * (2 * a.radius - apart(a, b) - (a.radius ** 2 - b.radius ** 2) / apart(a, b));
    const areas = spheres.map((own) => {
      const [whole, pairs, triples, both] = own.factors;
      const near = spheres.filter((other) => touches(own, other));
      const shared = (a) => sum(near.filter((b) => touches(a, b)).map((b) => buried(a, b)));
      const overlaps = near.map((a) => buried(own, a) * (pairs + both * shared(a)) + triples * shared(a));
      return whole * 4 * Math.PI * own.radius ** 2 + sum(overlaps);
    });
    expect((await termsOf('gb', {})).complex.nonpolar).toBeCloseTo(0.0072 * sum(areas), 5);
  });
});

describe('Poisson-Boltzmann', () => {
  it('gives the change of the reaction field that `bind` gives', async () => {
    const solvent = { salt: 0.15, solventDielectric: 80, spacing: 0.3 };
    const [receptor, ligand] = [true, false].map((isReceptor) =>
      subset(
        complex,
        Array.from(complex.atoms.residues, (residue) => residue < 3 === isReceptor),
      ),
    );
    const { delta } = await termsOf('pb', { ...solvent, nonpolar: 'none' });
    expect(delta.polar).toBeCloseTo((await bind(receptor, ligand, solvent)).energy.polar, 1);
  });

  it('has the dispersion of a plain sum over dots', async () => {
    const { classOf, repulsion, dispersion } = topology.nonbonded;
    const own = (table, atom) => table[classOf[atom] * (Math.sqrt(table.length) + 1)];
    const atoms = [...classOf.keys()].filter((atom) => own(repulsion, atom) > 0);
    const spheres = {
      positions: atoms.flatMap((atom) => [...complex.positions.subarray(3 * atom, 3 * atom + 3)]),
      radii: atoms.map((atom) => ((2 * own(repulsion, atom)) / own(dispersion, atom)) ** (1 / 6) / 2),
      depths: atoms.map((atom) => own(dispersion, atom) ** 2 / (4 * own(repulsion, atom))),
    };
    const expected = sum(dispersionByDots(spheres, { probeRadius: 0.557, density: 1.129 }, 1000));
    const { complex: found } = await termsOf('pb', { nonpolar: 'volume' });
    expect(Math.abs(found.dispersion / expected - 1)).toBeLessThan(0.01);
  });

  it('refuses pairs with the nonlinear equation', async () => {
    await expect(termsOf('pb', { nonlinear: true, salt: 0.1, decomposition: 'pair' })).rejects.toThrow(/do not add up/);
  });
});

describe('radii', () => {
  it('of Tan and Luo replace those of known types alone', () => {
    const carbon = complex.atoms.names.indexOf('C');
    const types = complex.atoms.types.map((type, atom) => (atom === carbon ? 'ZZ' : type));
    const { radii, unknownTypes } = tanLuoRadii({ ...complex, atoms: { ...complex.atoms, types } });
    expect([...unknownTypes]).toEqual(['ZZ']);
    expect(radii[carbon]).toBe(complex.radii[carbon]);
    expect(radii.filter((radius, atom) => radius !== complex.radii[atom]).length).toBeGreaterThan(radii.length / 2);
  });

  it('of mbondi3 shrink the carboxylates of amino acids alone', () => {
    const smallOxygens = (structure) =>
      withRadii({ structure }, 'mbondi3').structure.radii.filter((radius) => radius === 1.4).length;
    const names = complex.atoms.names.map((name) => (name === 'CA' ? 'C2' : name));
    expect(smallOxygens(complex)).toBeGreaterThan(0);
    expect(smallOxygens({ ...complex, atoms: { ...complex.atoms, names } })).toBe(0);
  });
});
