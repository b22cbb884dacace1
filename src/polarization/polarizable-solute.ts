import { type Vector, vectorOf } from '../../grids/vector.js';
import { sumOf } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import { type Continuum, dipoleSlot, MULTIPOLE_SIZE, type PairField } from '../molecule/continuum.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import { COULOMB } from '../molecule/units.js';
import { checkParameters, checkPositions } from './check-parameters.js';
import { chooseSolver } from './choose-solver.js';
import { type CoulombField, chooseSummation } from './choose-summation.js';
import { type DipoleSolver, type DipoleStoppingRule, PairOperator } from './dipole-operator.js';
import { EwaldField, type Periodicity } from './ewald-field.js';
import { type Orientation, orientationOf } from './frames.js';
import { Induction } from './induction.js';
import { addFieldsOf, energyOf } from './multipoles.js';
import { NearPairs } from './near-pairs.js';
import type { DipoleMethod, Prediction } from './options.js';
import type { PolarizableParameters } from './parameters.js';
import { choosePredictor, historyOf } from './predictors/choose-predictor.js';
import { Corrector } from './predictors/corrector.js';
import type { ResponsiveSolute } from './responsive-solute.js';
import { SoluteGradient } from './solute-gradient.js';
import { SolvatedField } from './solvated-field.js';
import { type TruncatedSolver, truncatedSolver } from './truncated/truncated-solver.js';

export interface PolarizableOptions extends Partial<DipoleStoppingRule>, DipoleMethod {
  readonly continuum?: Continuum;
  /** Makes the solute the asymmetric unit of a lattice. */
  readonly periodicity?: Periodicity;
  /**
   * Whether the dipoles in vacuum are solved for as well, which splits the energy as Tinker does. Without them
   * `polarization` is that of the solvated dipoles in the solute's own field; the total and the forces are the same.
   */
  readonly vacuumReference?: boolean;
  /** Whether each solve starts from the previous dipoles. Results then depend on the history, within the tolerance. */
  readonly warmStart?: boolean;
  /** Makes each evaluation the next step of a trajectory. */
  readonly prediction?: Prediction;
  /** Replaces the solver that `dipoleSolver` names. */
  readonly solver?: DipoleSolver;
}

interface Surroundings {
  readonly continuum: Continuum;
  readonly induction: Induction;
  readonly field: SolvatedField;
  /** The direct and polar fields with the reaction field of the permanent multipoles. */
  readonly fields: Float64Array;
}

/** Permanent multipoles and induced dipoles, in vacuum, in a lattice, or self-consistent with a continuum. */
export class PolarizableSolute implements ResponsiveSolute {
  readonly names: readonly string[];
  readonly history: EnergyTerm['history'];
  /** The permanent multipoles in the laboratory frame, as of the latest evaluation. */
  readonly multipoles: Float64Array;
  private readonly count: number;
  private readonly needsVacuum: boolean;
  private readonly energies: Float64Array;
  private readonly positions: Float64Array;
  /** What `PairField.sumFields` gives for the permanent multipoles. */
  private readonly coulombSums: Float64Array;
  private readonly reactionSums: Float64Array;
  private readonly frames: Orientation;
  private readonly coulomb: CoulombField;
  private readonly near: NearPairs;
  private readonly operator: PairOperator;
  private readonly gradient: SoluteGradient;
  private readonly truncated: TruncatedSolver | undefined;
  private readonly vacuum: Induction;
  private readonly solvent: Surroundings | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: PolarizableParameters,
    private readonly options: PolarizableOptions,
  ) {
    checkParameters(parameters);
    const { continuum, periodicity, tolerance = 1e-6, maxIterations = 100 } = options;
    const count = parameters.polarizabilities.length;
    const doubles = (width: number) => workspace.array(Float64Array, width * count);
    this.count = count;
    this.names = ['multipole', 'polarization', ...(continuum ? [continuum.name] : [])];
    this.energies = new Float64Array(this.names.length);
    this.positions = doubles(3);
    this.multipoles = doubles(MULTIPOLE_SIZE);
    this.coulombSums = doubles(4);
    this.reactionSums = doubles(4);
    this.frames = orientationOf(workspace, parameters);
    this.near = new NearPairs(workspace, parameters, periodicity);
    const { lattice } = this.near.list;
    this.coulomb =
      lattice && periodicity
        ? new EwaldField(workspace, lattice, periodicity)
        : chooseSummation(workspace, parameters, options);
    const nameAtom = (atom: number) => parameters.nameAtom(atom);
    this.operator = new PairOperator(workspace, parameters.polarizabilities, this.near, this.coulomb, nameAtom);
    this.gradient = new SoluteGradient(workspace, this.multipoles, this.near, this.frames);
    this.truncated = options.solver ? undefined : truncatedSolver(workspace, parameters, this.near, options);
    const solver =
      options.solver ??
      this.truncated?.solve ??
      chooseSolver(workspace, parameters, { ...options, tolerance, maxIterations });
    const createInduction = (isSolved: boolean) => {
      const { polarization } = parameters;
      const isIterated = isSolved && polarization === 'mutual' && !this.truncated;
      const predictor = isIterated ? choosePredictor(6 * count, options) : undefined;
      const corrector = predictor && options.prediction ? new Corrector(workspace, parameters, this.near) : undefined;
      return new Induction(workspace, count, polarization, { solver, predictor, corrector });
    };
    this.needsVacuum = !continuum || options.vacuumReference !== false;
    this.vacuum = createInduction(this.needsVacuum);
    this.solvent = continuum && {
      continuum,
      induction: createInduction(true),
      field: new SolvatedField(workspace, count, this.coulomb, continuum.name),
      fields: doubles(6),
    };
    this.history = historyOf(this.induction.method.predictor, continuum && this.vacuum.method.predictor);
  }

  /** e·Å, in the continuum if there is one. The next evaluation overwrites them. */
  get inducedDipoles(): Float64Array {
    return this.induction.directDipoles;
  }

  /** e·Å; zeros where the vacuum reference is skipped. */
  get vacuumDipoles(): Float64Array {
    return this.vacuum.directDipoles;
  }

  /** How often T was applied for `inducedDipoles` and, where they are truncated, for their gradient. */
  get iterations(): number {
    return this.induction.iterations;
  }

  /** Of the charges and all dipoles about the origin, e·Å. */
  totalDipole(induced = this.inducedDipoles): Vector {
    const { multipoles, positions } = this;
    return vectorOf((axis) => {
      let sum = 0;
      for (let atom = 0; atom < this.count; atom++) {
        const at = MULTIPOLE_SIZE * atom;
        sum += multipoles[at] * positions[3 * atom + axis] + multipoles[at + 1 + axis] + induced[3 * atom + axis];
      }
      return sum;
    });
  }

  dipoles() {
    return { vacuum: this.totalDipole(this.vacuumDipoles), solvent: this.totalDipole() };
  }

  totalMultipoles(): Float64Array {
    const total = this.multipoles.slice();
    for (const [n, dipole] of this.inducedDipoles.entries()) total[dipoleSlot(n)] += dipole;
    return total;
  }

  solvationShares(): Float64Array {
    const { induction, vacuum } = this;
    return induction.energies.map(
      (energy, atom) => COULOMB * this.reactionSums[4 * atom] + energy - vacuum.energies[atom],
    );
  }

  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array {
    const { energies, vacuum, solvent, needsVacuum } = this;
    this.place(positions);
    const field = solvent ? this.prepareSolvent(solvent, gradient !== null) : this.coulomb;
    energies[0] = this.sumPermanent(field);
    if (needsVacuum) this.induce(vacuum, this.coulomb, vacuum.fields);
    // Only forces need the polar dipoles, which double the work of a continuum that takes one set at a time.
    const needsPolar = gradient !== null || this.options.prediction !== undefined;
    if (solvent) this.solvate(solvent, field, needsPolar || field !== solvent.field);
    if (!needsVacuum) vacuum.takeEnergiesOf(this.induction);
    energies[1] = sumOf(vacuum.energies);
    if (solvent) energies[2] = COULOMB * energyOf(this.reactionSums) + sumOf(this.induction.energies) - energies[1];
    if (gradient) this.addGradient(field, gradient);
    vacuum.endStep();
    solvent?.induction.endStep();
    return energies;
  }

  private get induction(): Induction {
    return this.solvent?.induction ?? this.vacuum;
  }

  private place(positions: Float64Array): void {
    checkPositions(this.parameters, positions);
    this.positions.set(positions);
    this.near.place(positions);
    this.frames.rotate(this.positions, this.multipoles);
    this.coulomb.place(positions);
  }

  private prepareSolvent({ continuum, field }: Surroundings, needsForces: boolean): PairField {
    field.reaction = continuum.prepare(this.positions);
    if (needsForces) field.checkForces();
    return field.reaction.withCoulomb ?? field;
  }

  /** Sets the direct and polar fields in vacuum, and returns the permanent multipoles' energy there. */
  private sumPermanent(field: PairField): number {
    const { multipoles, coulombSums } = this;
    const { fields } = this.vacuum;
    field.sumFields(multipoles, coulombSums, this.reactionSums);
    this.workspace.clear(fields);
    addFieldsOf(coulombSums, fields);
    return COULOMB * (energyOf(coulombSums) + this.near.correctPermanent(multipoles, fields));
  }

  private solvate({ induction, fields }: Surroundings, field: PairField, solvesPolar: boolean): void {
    fields.set(this.vacuum.fields);
    addFieldsOf(this.reactionSums, fields);
    induction.fields.set(fields);
    if (!solvesPolar) for (let n = 1; n < fields.length; n += 2) induction.fields[n] = 0;
    this.induce(induction, field, fields);
  }

  private induce(induction: Induction, field: PairField, energyFields: Float64Array): void {
    this.operator.allPairs = field;
    induction.solve(this.operator, energyFields);
  }

  /** Converged dipoles make the energy stationary, so that its gradient is the one at fixed dipoles. */
  private addGradient(field: PairField, gradient: Float64Array): void {
    const { induction, truncated } = this;
    if (truncated) induction.iterations += truncated.addGradient(this.operator, induction, gradient);
    this.gradient.add(field, induction.dipoles, this.parameters.polarization === 'mutual' && !truncated, gradient);
  }
}

export function createPolarizableSolute(
  workspace: Workspace,
  parameters: PolarizableParameters,
  options: PolarizableOptions = {},
): PolarizableSolute {
  return new PolarizableSolute(workspace, parameters, options);
}
