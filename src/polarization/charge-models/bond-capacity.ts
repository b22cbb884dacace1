// The bond capacity model (Poier et al. 2019). Charges solve (I + C J̃) Q = Q₀ − C χ, and do not minimize their energy ½ Q·J Q.
import { CalculationError } from '../../../core/errors.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { gmres } from '../../../solvers/gmres.js';
import type { ChargeSum } from '../../../solvers/periodic/charge-sum.js';
import type { BondCapacities } from '../../forcefield/models/assign-models.js';
import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import { findMolecules } from '../../molecule/imaging/molecules.js';
import { COULOMB } from '../../molecule/units.js';
import type { Predictor } from '../predictors/predictor.js';
import { Capacitors } from './capacitors.js';
import { type ChargeModel, type ChargeOptions, type ChargeParameters, chargeSumOf, guessOf } from './charge-solute.js';
import { Reaction } from './reaction.js';

export type CapacityParameters = ChargeParameters & BondCapacities;

/** The relative residual for each D of the dipoles' tolerance. The energy's error is of first order in it. */
const RESIDUAL_PER_DEBYE = 0.01;

const plus = (a: Float64Array, b: Float64Array) => a.map((value, n) => value + b[n]);

export class CapacityModel implements ChargeModel {
  readonly names: readonly string[];
  readonly history: ChargeModel['history'];
  readonly shares: Float64Array;
  readonly multipoles: Float64Array;
  iterations = 0;
  private readonly sum: ChargeSum;
  private readonly reaction: Reaction;
  private readonly capacitors: Capacitors;
  private readonly molecules: readonly (readonly number[])[];
  /** With each atom's occupancy worked in. */
  private readonly reference: Float64Array;
  private readonly hardnesses: Float64Array;
  private readonly potentials: Float64Array;
  /** Of the transferred charges Q − Q₀, and then the multipliers λ. */
  private readonly predictor: Predictor | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: CapacityParameters,
    private readonly options: ChargeOptions,
  ) {
    const { charges, radii, hardnesses, bonds, occupancies } = parameters;
    const count = charges.length;
    this.sum = chargeSumOf(workspace, parameters, options, [...charges.keys()], radii);
    this.reaction = new Reaction(workspace, count, options.continuum);
    this.capacitors = new Capacitors(parameters.capacitors, occupancies);
    this.molecules = findMolecules(count, bonds).members;
    this.reference = charges.map((charge, atom) => charge * (occupancies?.[atom] ?? 1));
    this.hardnesses = hardnesses.map((hardness, atom) => hardness / (occupancies?.[atom] ?? 1));
    this.potentials = workspace.array(Float64Array, count);
    this.multipoles = workspace.array(Float64Array, MULTIPOLE_SIZE * count);
    this.shares = new Float64Array(count);
    this.names = ['charge', ...this.reaction.names];
    this.predictor = guessOf(2 * count, options);
    this.history = this.predictor?.history;
  }

  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array {
    const { capacitors, reference, reaction } = this;
    const count = reference.length;
    this.sum.place(positions);
    reaction.place(positions);
    capacitors.place(positions);
    const unknowns = new Float64Array(2 * count);
    this.predictor?.predict(unknowns);
    this.iterations = 0;
    const charges = this.solveCharges(unknowns.subarray(0, count));
    const potentials = this.potentialsOf(charges);
    this.shares.set(charges.map((charge, atom) => (COULOMB * charge * potentials[atom]) / 2));
    const solvation =
      (COULOMB / 2) * sumOf(charges.map((charge, atom) => charge * reaction.potentials[MULTIPOLE_SIZE * atom]));
    if (gradient) this.addGradient(positions, charges, potentials, unknowns.subarray(count), gradient);
    this.asMultipoles(charges);
    this.predictor?.record(unknowns);
    return Float64Array.of(sumOf(this.shares) - solvation, solvation).subarray(0, this.names.length);
  }

  /** `transfers` holds a guess, and then Q − Q₀. Every vector of the iteration sums to 0 in each molecule, once the guess does. */
  private solveCharges(transfers: Float64Array): Float64Array {
    const { capacitors, reference } = this;
    for (const atoms of this.molecules) {
      const excess = atoms.reduce((sum, atom) => sum + transfers[atom], 0) / atoms.length;
      for (const atom of atoms) transfers[atom] -= excess;
    }
    const charges = plus(reference, transfers);
    const flows = capacitors.apply(this.parameters.electronegativities);
    const rhs = reference.map((charge, atom) => charge - flows[atom]);
    this.solve((q) => plus(q, capacitors.apply(this.withHardness(q, this.potentialsOf(q)))), rhs, charges);
    transfers.set(charges.map((charge, atom) => charge - reference[atom]));
    return charges;
  }

  /** Eqs. 18 and 19, where (I + J̃ C) λ = −J Q. With ω = C λ, the part through J is that of Q + ω less that of ω. */
  private addGradient(
    positions: Float64Array,
    charges: Float64Array,
    potentials: Float64Array,
    multipliers: Float64Array,
    gradient: Float64Array,
  ): void {
    const { capacitors, reaction } = this;
    const transposed = (lambda: Float64Array) => {
      const flows = capacitors.apply(lambda);
      return plus(lambda, this.withHardness(flows, this.potentialsOf(flows)));
    };
    this.solve(
      transposed,
      potentials.map((potential) => -potential),
      multipliers,
    );
    const idle = capacitors.apply(multipliers);
    const total = plus(charges, idle);
    this.sum.addGradient({ charges: total, idle }, COULOMB, gradient, this.potentials);
    reaction.addGradient(this.asMultipoles(total), COULOMB, gradient);
    reaction.addGradient(this.asMultipoles(idle), -COULOMB, gradient);
    const drives = plus(this.withHardness(charges, potentials), this.parameters.electronegativities);
    capacitors.addGradient(positions, multipliers, drives, COULOMB, gradient);
  }

  private solve(apply: (x: Float64Array) => Float64Array, rhs: Float64Array, solution: Float64Array): void {
    const { tolerance = 1e-6, maxIterations = 100 } = this.options;
    const rule = { tolerance: Math.max(1e-14, RESIDUAL_PER_DEBYE * tolerance), maxIterations };
    const steps = gmres({ apply, precondition: (residual) => residual }, rhs, solution, rule);
    try {
      while (!steps.next().done) this.iterations++;
    } catch (error) {
      if (!(error instanceof CalculationError)) throw error;
      throw new CalculationError(
        `the charges of the bond capacity model did not converge in ${maxIterations} iterations`,
      );
    }
  }

  /** J Q, with the reaction field. */
  private potentialsOf(charges: Float64Array): Float64Array {
    const { potentials, reaction } = this;
    this.workspace.clear(potentials);
    this.sum.addPotentials(charges, potentials);
    reaction.respond(this.asMultipoles(charges));
    return potentials.map((potential, atom) => potential + reaction.potentials[MULTIPOLE_SIZE * atom]);
  }

  /** J̃ Q, from J Q. */
  private withHardness(charges: Float64Array, potentials: Float64Array): Float64Array {
    return potentials.map((potential, atom) => potential + this.hardnesses[atom] * charges[atom]);
  }

  private asMultipoles(charges: Float64Array): Float64Array {
    for (let atom = 0; atom < charges.length; atom++) this.multipoles[MULTIPOLE_SIZE * atom] = charges[atom];
    return this.multipoles;
  }
}
