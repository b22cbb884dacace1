import { CalculationError, InputError } from '../../core/errors.js';
import { type Options, refuseUnknownOptions, resolveOptions, switchOption } from '../../core/options.js';
import { Workspace } from '../../kernels/workspace.js';
import type { Molecule } from '../molecule/structure.js';
import type { Prepared } from './prepare.js';
import { PREPARATION_KEYS } from './solute-input.js';
import { buildSystem, type System, type SystemInput, type SystemSettings } from './system.js';
import { coincidenceCheck } from './system-coincidence.js';
import { type SystemOptions, systemOptions } from './system-options.js';

const evaluatorOptions = {
  ...systemOptions,
  vacuumReference: switchOption('in GK, also solve for the dipoles in vacuum, which the split into terms needs', true),
  warmStart: switchOption('start each solve for the dipoles or the potential from the previous call'),
};

export type EvaluatorOptions = SystemOptions & Options<typeof evaluatorOptions>;

/** The potential energy of one molecule as a function of its coordinates. */
export interface Evaluator {
  /** Its atoms are those of `positions` and `forces`, and its own positions are the input's. */
  readonly molecule: Molecule;
  /** Da. */
  readonly masses: Float64Array;
  /** The names of the terms. */
  readonly names: readonly string[];
  /** The energy of each term in the latest call, kcal/mol. */
  readonly energies: Float64Array;
  /** Absent for Tinker input. */
  readonly prepared?: Prepared;
  readonly settings: SystemSettings;
  readonly warnings: readonly string[];
  /** Returns the energy in kcal/mol, and overwrites `forces`, in kcal/mol/Å. Both hold x, y, z of each atom in turn. */
  evaluate(positions: ArrayLike<number>, forces?: Float64Array): number;
  /** Frees the memory. The evaluator cannot be used afterwards. */
  release(): void;
}

const holdsIntegers = (array: object) => Symbol.toStringTag in array && /int/i.test(String(array[Symbol.toStringTag]));

function firstNotFinite(values: Float64Array): number {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return index;
  return -1;
}

/** Sums the terms of a system. Releasing it releases `workspace`. */
export function evaluatorOf(workspace: Workspace, system: System): Evaluator {
  const { molecule, masses, terms, prepared, warnings, nameAtom } = system;
  const names = terms.flatMap((term) => term.names);
  const energies = new Float64Array(names.length);
  const positions = workspace.array(Float64Array, molecule.positions.length);
  const gradient = workspace.array(Float64Array, positions.length);
  const refuseCoincidentAtoms = coincidenceCheck(system);
  let isReleased = false;
  refuseCoincidentAtoms(molecule.positions);

  function take(given: ArrayLike<number>, forces: Float64Array | undefined): void {
    if (isReleased) throw new InputError('the evaluator has been released');
    if (given?.length !== positions.length || (forces && forces.length !== positions.length)) {
      throw new InputError(`positions and forces must each hold ${positions.length} numbers, three for each atom`);
    }
    if (forces && holdsIntegers(forces))
      throw new InputError('an array of integers cannot hold forces; use a Float64Array');
    positions.set(given);
    const bad = firstNotFinite(positions);
    if (bad >= 0) throw new InputError(`a coordinate of ${nameAtom(Math.floor(bad / 3))} is ${positions[bad]}`);
    refuseCoincidentAtoms(positions);
  }

  function evaluate(given: ArrayLike<number>, forces?: Float64Array): number {
    take(given, forces);
    workspace.clear(gradient);
    let total = 0;
    for (let term = 0, at = 0; term < terms.length; term++) {
      const values = terms[term].evaluate(positions, forces ? gradient : null);
      for (let index = 0; index < values.length; index++) total += values[index];
      energies.set(values, at);
      at += values.length;
    }
    const bad = firstNotFinite(gradient);
    if (bad >= 0) throw new CalculationError(`the force on ${nameAtom(Math.floor(bad / 3))} is not finite`);
    if (!Number.isFinite(total))
      throw new CalculationError(`the ${names[firstNotFinite(energies)]} energy is not finite`);
    if (forces) for (let index = 0; index < forces.length; index++) forces[index] = 0 - gradient[index];
    return total;
  }

  function release(): void {
    isReleased = true;
    workspace.release();
  }

  const settings = { ...system.settings, threads: workspace.threads };
  return { molecule, masses, names, energies, prepared, settings, warnings, evaluate, release };
}

/** Assigns the force field once, for any number of geometries. */
export async function createEvaluator(input: SystemInput, options: EvaluatorOptions = {}): Promise<Evaluator> {
  refuseUnknownOptions(evaluatorOptions, options, PREPARATION_KEYS);
  const { threads, vacuumReference, warmStart } = resolveOptions(evaluatorOptions, options);
  const workspace = await Workspace.open(threads);
  try {
    const system = await buildSystem(workspace, input, options, { vacuumReference, warmStart });
    return evaluatorOf(workspace, system);
  } catch (error) {
    workspace.release();
    throw error;
  }
}
