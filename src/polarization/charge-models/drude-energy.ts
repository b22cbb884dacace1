import { CalculationError } from '../../../core/errors.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { ChargeSum } from '../../../solvers/periodic/charge-sum.js';
import type { Oscillator } from '../../forcefield/models/assign-models.js';
import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import { COULOMB } from '../../molecule/units.js';
import { energyInPotential } from '../multipoles.js';
import { type ChargeOptions, type ChargeParameters, chargeSumOf } from './charge-solute.js';
import { Reaction } from './reaction.js';
import { ScreenedDipoles } from './screened-dipoles.js';

export type DrudeParameters = ChargeParameters & { readonly oscillators: readonly Oscillator[] };

/** Å. Nothing damps a charge that falls into another atom, so a longer spring is taken for that fall. */
const LONGEST_SPRING = 1;

/** Where row and column of a symmetric tensor stand in a multipole. */
const TENSOR = [4, 5, 6, 5, 7, 8, 6, 8, 9];

/**
 * The energy of atoms and oscillators at given displacements d (Lamoureux and Roux 2003, eq. 2). A continuum sees each oscillator as
 * a dipole and a quadrupole at its atom.
 */
export class DrudeEnergy {
  readonly names: readonly string[];
  /** Coulomb's law, the springs and the reaction field, kcal/mol. */
  readonly energies: Float64Array;
  readonly shares: Float64Array;
  readonly multipoles: Float64Array;
  /** dE/dd of the latest `measure`. */
  readonly slopes: Float64Array;
  /** Of each oscillator: kcal/mol/Å², and e. */
  readonly stiffnesses: Float64Array;
  readonly drudeCharges: Float64Array;
  private readonly owners: readonly number[];
  private readonly count: number;
  private readonly sum: ChargeSum;
  private readonly reaction: Reaction;
  private readonly screened: ScreenedDipoles;
  /** Of the atoms, and then of the oscillators. */
  private readonly points: Readonly<
    Record<'positions' | 'charges' | 'potentials' | 'gradient' | 'energies', Float64Array>
  >;
  /** The cell's `strainGradient` before any `measure` of this geometry, since only the last one counts. */
  private strainBefore: Float64Array | undefined;
  private isListed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: DrudeParameters,
    private readonly options: ChargeOptions,
  ) {
    const { charges, oscillators, occupancies } = parameters;
    const shareOf = (atom: number) => occupancies?.[atom] ?? 1;
    this.count = charges.length;
    this.owners = [...charges.keys(), ...oscillators.map(({ atom }) => atom)];
    const doubles = (width: number) => workspace.array(Float64Array, width * this.owners.length);
    this.points = {
      positions: doubles(3),
      charges: doubles(1),
      potentials: doubles(1),
      gradient: doubles(3),
      energies: doubles(1),
    };
    this.drudeCharges = Float64Array.from(oscillators, ({ atom, charge }) => shareOf(atom) * charge);
    this.stiffnesses = Float64Array.from(
      oscillators,
      ({ atom, charge, polarizability }) => (shareOf(atom) * COULOMB * charge ** 2) / polarizability,
    );
    this.multipoles = workspace.array(Float64Array, MULTIPOLE_SIZE * this.count);
    for (const [atom, charge] of charges.entries())
      this.points.charges[atom] = this.multipoles[MULTIPOLE_SIZE * atom] = shareOf(atom) * charge;
    this.points.charges.set(this.drudeCharges, this.count);
    for (const [index, { atom }] of oscillators.entries()) this.points.charges[atom] -= this.drudeCharges[index];
    this.sum = chargeSumOf(workspace, parameters, options, this.owners);
    this.reaction = new Reaction(workspace, this.count, options.continuum);
    this.screened = new ScreenedDipoles(parameters, oscillators);
    this.names = ['charge', 'drude', ...this.reaction.names];
    this.energies = new Float64Array(this.names.length);
    this.shares = new Float64Array(this.count);
    this.slopes = new Float64Array(3 * oscillators.length);
  }

  place(positions: Float64Array): void {
    this.points.positions.set(positions);
    this.reaction.place(positions);
    this.strainBefore = this.options.periodicity?.cell.strainGradient.slice();
    this.isListed = false;
  }

  measure(displacements: Float64Array): void {
    const { workspace, points, owners, shares, energies, reaction } = this;
    this.displace(displacements);
    if (this.isListed) this.sum.move(points.positions);
    else this.sum.place(points.positions);
    this.isListed = true;
    if (this.strainBefore) this.options.periodicity?.cell.strainGradient.set(this.strainBefore);
    workspace.clear(points.gradient);
    workspace.clear(points.potentials);
    this.sum.addGradient(points, COULOMB, points.gradient, points.potentials);
    for (let n = 0; n < owners.length; n++)
      points.energies[n] = (COULOMB * points.charges[n] * points.potentials[n]) / 2;
    this.screened.add(points.positions, points.gradient, points.energies);
    energies[0] = sumOf(points.energies);
    shares.fill(0);
    for (let n = 0; n < owners.length; n++) shares[owners[n]] += points.energies[n];
    energies[1] = this.addSprings(displacements);
    if (reaction.continuum) energies[2] = this.addReaction(displacements);
  }

  /** Of the latest `measure`, with the oscillators carried along by their atoms. */
  addGradient(gradient: Float64Array): void {
    const { points, owners } = this;
    for (let n = 0; n < points.gradient.length; n++)
      gradient[3 * owners[Math.floor(n / 3)] + (n % 3)] += points.gradient[n];
    this.reaction.addGradient(this.multipoles, COULOMB, gradient);
  }

  private displace(displacements: Float64Array): void {
    const { points, owners, count, multipoles, drudeCharges } = this;
    for (let index = 0; index < drudeCharges.length; index++) {
      const [atom, d, charge] = [owners[count + index], 3 * index, drudeCharges[index]];
      const square = displacements[d] ** 2 + displacements[d + 1] ** 2 + displacements[d + 2] ** 2;
      if (!(square < LONGEST_SPRING ** 2))
        throw new CalculationError(
          `the Drude oscillator of ${this.parameters.nameAtom(atom)} has left its atom: a charge is too close`,
        );
      for (let a = 0; a < 3; a++) {
        points.positions[3 * (count + index) + a] = points.positions[3 * atom + a] + displacements[d + a];
        multipoles[MULTIPOLE_SIZE * atom + 1 + a] = charge * displacements[d + a];
        for (let b = a; b < 3; b++)
          multipoles[MULTIPOLE_SIZE * atom + TENSOR[3 * a + b]] =
            (charge * (displacements[d + a] * displacements[d + b] - (a === b ? square / 3 : 0))) / 2;
      }
    }
  }

  private addSprings(displacements: Float64Array): number {
    const { slopes, stiffnesses, points, owners, count, shares } = this;
    let total = 0;
    for (let n = 0; n < slopes.length; n++) {
      const index = Math.floor(n / 3);
      const energy = (stiffnesses[index] * displacements[n] ** 2) / 2;
      slopes[n] = points.gradient[3 * count + n] + stiffnesses[index] * displacements[n];
      shares[owners[count + index]] += energy;
      total += energy;
    }
    return total;
  }

  private addReaction(displacements: Float64Array): number {
    const { slopes, multipoles, owners, count, shares } = this;
    const { potentials } = this.reaction;
    this.reaction.follow(multipoles);
    for (let n = 0; n < slopes.length; n++) {
      const [index, a] = [Math.floor(n / 3), n % 3];
      const at = MULTIPOLE_SIZE * owners[count + index];
      const trace = potentials[at + 4] + potentials[at + 7] + potentials[at + 9];
      let slope = potentials[at + 1 + a] - (trace * displacements[n]) / 3;
      for (let b = 0; b < 3; b++) slope += potentials[at + TENSOR[3 * a + b]] * displacements[3 * index + b];
      slopes[n] += COULOMB * this.drudeCharges[index] * slope;
    }
    const halves = shares.map((_, atom) => (COULOMB * energyInPotential(multipoles, potentials, atom)) / 2);
    for (let atom = 0; atom < count; atom++) shares[atom] += halves[atom];
    return sumOf(halves);
  }
}
