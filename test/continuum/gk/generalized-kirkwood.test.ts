import { afterAll, describe, expect, it } from 'vitest';
import '../../../src/index-node.js';
import { Workspace } from '../../../kernels/workspace.js';
import { createGeneralizedKirkwood } from '../../../src/continuum/gk/generalized-kirkwood.js';
import { KIRKWOOD_MODELS } from '../../../src/continuum/gk/parameters.js';
import { inverseDebyeLength } from '../../../src/molecule/solvent.js';
import { createPolarizableSolute } from '../../../src/polarization/polarizable-solute.js';
import { twinOfChain } from '../../polarization/twin.js';
import { COULOMB_CONSTANT } from '../../support/analytic.js';
import { evaluateTerms, expectGradient, relativeError } from '../../support/energy-terms.js';
import { chargeOf, loneAtoms, randomChain, solventWith } from '../../support/polarizable.js';

const workspace = await Workspace.open(1);
afterAll(() => workspace.release());

const EPSILON = 78.3;

function solvate(
  { solute, kirkwood, positions },
  { solvent = {}, bornRadii, wrap = (gk) => gk, ...options } = {},
  own = workspace,
) {
  const gk = createGeneralizedKirkwood(own, kirkwood, solventWith(solvent), { bornRadii });
  const term = createPolarizableSolute(own, solute, { continuum: wrap(gk), tolerance: 1e-10, ...options });
  return { gk, term, ...evaluateTerms(own, [term], positions) };
}

/** Atoms that do not descreen each other. */
function spheres(multipoles: number[][], radius: number, positions: number[], polarizability = 0) {
  const column = (value: number) => new Float64Array(multipoles.length).fill(value);
  const sizes = { baseRadii: column(radius), descreeningRadii: column(radius) };
  const kirkwood = { ...KIRKWOOD_MODELS[2023], ...sizes, overlapScales: column(0), neckScales: column(0) };
  return { solute: loneAtoms(multipoles, polarizability), kirkwood, positions };
}

/** Kirkwood 1934: the reaction of a sphere to a central multipole of one order. */
const reactionFactor = (order: number) => ((order + 1) * (1 - EPSILON)) / (order + (order + 1) * EPSILON);

describe('a sphere', () => {
  // The last number is |M_l|², by which the energy is c_l |M_l|²/2a^(2l+1). Buckingham's Θ is 3 Q, and |M₂|² = ⅔ Θ:Θ.
  it.each([
    [0, chargeOf(-2), 4],
    [1, [0, 0.1, -0.2, 0.3, 0, 0, 0, 0, 0, 0], 0.14],
    [2, [0, 0, 0, 0, 0.1, 0.2, -0.3, 0.4, 0.5, -0.5], 6 * (0.42 + 2 * 0.38)],
  ])("gives Kirkwood's energy for order %i", (order, moments, square) => {
    const exact = (COULOMB_CONSTANT * reactionFactor(order) * square) / (2 * 1.7 ** (2 * order + 1));
    expect(solvate(spheres([moments], 1.7, [1, 2, 3])).energies.gk / exact).toBeCloseTo(1, 13);
  });

  it("enlarges a polarizable dipole by Onsager's factor 1/(1 − α f)", () => {
    const response = -reactionFactor(1) / 2 ** 3;
    const { term, energies } = solvate(spheres([[0, 0, 0, 0.5, 0, 0, 0, 0, 0, 0]], 2, [0, 0, 0], 1.5));
    const factor = 1 / (1 - 1.5 * response);
    expect(term.totalDipole()[2]).toBeCloseTo(0.5 * factor, 12);
    expect(energies.gk).toBeCloseTo((-COULOMB_CONSTANT / 2) * response * 0.25 * factor, 11);
  });
});

describe('salt', () => {
  const kappa = inverseDebyeLength(solventWith({ salt: 0.15 }));

  it('screens distant charges as Debye and Hückel do', () => {
    const solvent = { salt: 0.15, ionRadius: 0 };
    const pair = solvate(spheres([chargeOf(1), chargeOf(1)], 2, [0, 0, 0, 20, 0, 0]), { solvent });
    const single = solvate(spheres([chargeOf(1)], 2, [0, 0, 0]), { solvent });
    expect(pair.total - 2 * single.total).toBeCloseTo((COULOMB_CONSTANT * Math.exp(-20 * kappa)) / (20 * EPSILON), 10);
  });

  it.each([
    [0.01, 1e-3],
    [2, 0.1],
  ])('comes close to their energy −κ/2ε(1 + κ b) for an ion of radius %f', (radius, tolerance) => {
    const [salted, pure] = [0.15, 0].map((salt) =>
      solvate(spheres([chargeOf(1)], radius, [0, 0, 0]), { solvent: { salt } }),
    );
    const exact = (-COULOMB_CONSTANT * kappa) / (2 * EPSILON * (1 + kappa * (radius + 2)));
    expect(Math.abs((salted.total - pure.total) / exact - 1)).toBeLessThan(tolerance);
  });
});

describe.each([
  ['mutual', 0],
  ['mutual', 0.5],
  ['direct', 0.5],
] as const)('a chain with %s polarization in %f mol/L', (polarization, salt) => {
  const chain = randomChain(17, { polarization });
  // A low permittivity gives the screened part enough weight to be tested.
  const solvent = { salt, solventDielectric: 10 };

  it('gives the energy and dipoles of the plain twin', () => {
    const { gk, term, energies } = solvate(chain, { solvent });
    const kappa = 1 / (1 / inverseDebyeLength(solventWith(solvent)) + 2);
    const twin = twinOfChain(chain.solute, term.multipoles, chain.positions, (i, k, r) => {
      const product = gk.bornRadii[i] * gk.bornRadii[k];
      const f = Math.sqrt(r * r + product * Math.exp((-r * r) / (2.455 * product)));
      const x = kappa * f;
      const screened = [1, 1 + x, 1 + x + (x * x) / 3].map(
        (terms, l) => (terms * Math.exp(-x) * (2 * l + 1)) / (l + 10 * (l + 1)),
      );
      return [(screened[0] - 1) / f, (screened[1] - 1) / f ** 3, (3 * (screened[2] - 1)) / f ** 5];
    });
    expect(energies.polarization + energies.gk).toBeCloseTo(twin.response, 6);
    expect(relativeError(term.inducedDipoles, twin.dipoles)).toBeLessThan(1e-8);
  });

  it('has the gradient of its energy', () => {
    const { term, gradient } = solvate(chain, { solvent });
    expectGradient(gradient, chain.positions, (moved) => evaluateTerms(workspace, [term], moved).total);
  });
});

describe('a long chain', () => {
  const chain = randomChain(301);
  const solvent = { salt: 0.1 };
  const full = solvate(chain, { solvent });
  const without = (key: string) => (gk) => ({
    name: 'plain',
    prepare: (positions) => ({ ...gk.prepare(positions), withCoulomb: undefined, [key]: undefined }),
  });

  it('keeps the vacuum energy of polarization apart, and shares the rest among the atoms', () => {
    const vacuum = createPolarizableSolute(workspace, chain.solute, { tolerance: 1e-10 });
    expect(evaluateTerms(workspace, [vacuum], chain.positions).energies.polarization).toBeCloseTo(
      full.energies.polarization,
      9,
    );
    expect(relativeError(full.term.vacuumDipoles, [...vacuum.inducedDipoles])).toBeLessThan(1e-12);
    expect(full.term.solvationShares().reduce((a, b) => a + b)).toBeCloseTo(full.energies.gk, 9);
  });

  it.each([
    ['without the vacuum solve', { vacuumReference: false }],
    ['through the plain continuum interface', { wrap: without('withCoulomb') }],
  ])('has the same total and gradient %s', (_, options) => {
    const other = solvate(chain, { solvent, ...options });
    expect(other.total).toBeCloseTo(full.total, 8);
    expect(relativeError(other.gradient, full.gradient)).toBeLessThan(1e-10);
  });

  it('gives the energy but refuses forces in a continuum that has none', () => {
    const term = createPolarizableSolute(workspace, chain.solute, {
      continuum: without('addGradient')(full.gk),
      tolerance: 1e-9,
    });
    expect(term.evaluate(workspace.array(Float64Array, chain.positions), null)[2]).toBeCloseTo(full.energies.gk, 6);
    expect(() => evaluateTerms(workspace, [term], chain.positions)).toThrow('the plain continuum gives no forces');
  });

  it('gives the same bits on any number of threads', async () => {
    await Workspace.use(3, (threaded) => {
      const { term } = solvate(chain, { solvent }, threaded);
      // Workers join as they become ready.
      for (let run = 0; run < 10; run++) {
        expect(evaluateTerms(threaded, [term], chain.positions)).toEqual({
          energies: full.energies,
          total: full.total,
          gradient: full.gradient,
        });
      }
    });
  });

  it('has no solvation energy at equal permittivities', () => {
    expect(solvate(chain, { solvent: { solventDielectric: 1 } }).energies.gk).toBeCloseTo(0, 8);
  });
});

it('holds given Born radii fixed', () => {
  const chain = randomChain(11);
  const bornRadii = chain.kirkwood.baseRadii.map((radius) => radius + 1);
  const { gk, term, gradient } = solvate(chain, { bornRadii });
  expect([...gk.bornRadii]).toEqual([...bornRadii]);
  expectGradient(gradient, chain.positions, (moved) => evaluateTerms(workspace, [term], moved).total);
});

it('refuses by name what it cannot honour', () => {
  const chain = randomChain(11);
  expect(() => solvate(chain, { solvent: { soluteDielectric: 2 } })).toThrow(
    'soluteDielectric (--solute-dielectric) must be 1',
  );
  expect(() => solvate(chain, { solvent: { probeRadius: 2 } })).toThrow('probeRadius (--probe-radius) must be 1.4');
  expect(() => solvate(chain, { bornRadii: [1] })).toThrow('11 atoms need as many values of Born radius, not 1');
  expect(() => solvate(spheres([chargeOf(1)], 0, [0, 0, 0]))).toThrow('index 0 has the GK base radius 0');
});
