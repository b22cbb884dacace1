// What the models that polarize by charges alone have in common.

import { InputError } from '../../../core/errors.js';
import { vectorOf } from '../../../grids/vector.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { ChargeSum } from '../../../solvers/periodic/charge-sum.js';
import { graphOf } from '../../forcefield/graph.js';
import { checkPairCount } from '../../forcefield/nonbonded/pair-loop.js';
import { scaledPoints } from '../../forcefield/nonbonded/scaled-pairs.js';
import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import type { PolarizableOptions } from '../polarizable-solute.js';
import { choosePredictor } from '../predictors/choose-predictor.js';
import type { Predictor } from '../predictors/predictor.js';
import type { ResponsiveSolute } from '../responsive-solute.js';

export interface ChargeParameters {
  /** e. */
  readonly charges: Float64Array;
  readonly bonds: Int32Array;
  /** On the pairs of atoms 1, 2 and 3 bonds apart. */
  readonly scales: readonly number[];
  /** Below 1 on special positions. */
  readonly occupancies?: Float64Array;
  nameAtom(atom: number): string;
}

export type ChargeOptions = Omit<PolarizableOptions, 'solver'>;

/** A model in one environment. With a continuum, its last energy is that in its own reaction field. */
export interface ChargeModel extends EnergyTerm {
  /** Each atom's part of all its energies, kcal/mol. */
  readonly shares: Float64Array;
  /** The model's charges as multipoles at the atoms, in the arena. */
  readonly multipoles: Float64Array;
}

/** Coulomb's law among points of which each belongs to an atom. */
export function chargeSumOf(
  workspace: Workspace,
  parameters: ChargeParameters,
  { periodicity }: ChargeOptions,
  owners: readonly number[],
  radii?: Float64Array,
): ChargeSum {
  if (!periodicity) checkPairCount(owners.length);
  const scaled = scaledPoints(
    workspace,
    graphOf(parameters.charges.length, parameters.bonds),
    owners,
    parameters.scales,
  );
  return new ChargeSum(workspace, { ...periodicity, points: owners.length, owners, scaled, radii });
}

/** These models converge every step. */
export function guessOf(size: number, options: ChargeOptions): Predictor | undefined {
  if (options.prediction?.predictor === 'aspc-corrector')
    throw new InputError('--predictor aspc-corrector is for induced point dipoles; choose aspc');
  return choosePredictor(size, options);
}

/** With a continuum, a second model in vacuum splits the energy, unless `vacuumReference` is off. */
export function chargeSolute(
  create: (options: ChargeOptions) => ChargeModel,
  options: ChargeOptions,
): ResponsiveSolute {
  const model = create(options);
  const vacuum =
    options.continuum && options.vacuumReference !== false ? create({ ...options, continuum: undefined }) : model;
  let positions: Float64Array = new Float64Array(0);
  const dipoleOf = ({ multipoles }: ChargeModel) =>
    vectorOf((axis) =>
      sumOf(
        model.shares.map(
          (_, atom) =>
            multipoles[MULTIPOLE_SIZE * atom] * positions[3 * atom + axis] +
            multipoles[MULTIPOLE_SIZE * atom + 1 + axis],
        ),
      ),
    );
  return {
    names: model.names,
    history: model.history,
    get iterations() {
      return model.iterations;
    },
    get readings() {
      return model.readings;
    },
    evaluate(given, gradient) {
      positions = given;
      const energies = model.evaluate(positions, gradient);
      if (vacuum === model) return energies;
      const [total, alone] = [sumOf(energies), vacuum.evaluate(positions, null)];
      energies.set([...alone, total - sumOf(alone)]);
      return energies;
    },
    solvationShares: () => model.shares.map((share, atom) => share - vacuum.shares[atom]),
    dipoles: () => ({ vacuum: dipoleOf(vacuum), solvent: dipoleOf(model) }),
    totalMultipoles: () => model.multipoles.slice(),
  };
}
