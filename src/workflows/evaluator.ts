import { CalculationError, InputError } from '../../core/errors.js';
import { type Options, refuseUnknownOptions, resolveOptions, switchOption } from '../../core/options.js';
import { Workspace } from '../../kernels/workspace.js';
import { Bodies, virialOf } from '../molecule/crystal/virial.js';
import { Lattice } from '../molecule/imaging/lattice.js';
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

/** dE/dε for the strain x → x (1 + ε), row by row, in kcal/mol. Over the volume, that is the stress without its kinetic part. */
export interface Virials {
  /** Where the strain carries each atom. */
  readonly virial: Float64Array;
  /** Where it carries each molecule's centre of mass, and leaves the molecule as it is. */
  readonly molecularVirial: Float64Array;
}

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
  /** Of the latest call, which must have asked for forces. */
  virials(): Virials;
  /** With `pme`: gives the cell three new edges for later calls. They must keep the space group's symmetry in the same axes. */
  setBox(edges: ArrayLike<number>): void;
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
  const { molecule, masses, terms, prepared, warnings, nameAtom, cell } = system;
  const names = terms.flatMap((term) => term.names);
  const energies = new Float64Array(names.length);
  const positions = workspace.array(Float64Array, molecule.positions.length);
  const gradient = workspace.array(Float64Array, positions.length);
  const refuseCoincidentAtoms = coincidenceCheck(system);
  let isReleased = false;
  let hasGradient = false;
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
    cell?.strainGradient.fill(0);
    hasGradient = false;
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
    hasGradient = forces !== undefined;
    return total;
  }

  function virials(): Virials {
    if (isReleased || !hasGradient) throw new InputError('virials follow an evaluation with forces');
    const centers = new Bodies(masses, molecule.bonds).centersOf(positions);
    return { virial: virialOf(positions, [gradient], cell), molecularVirial: virialOf(centers, [gradient], cell) };
  }

  function setBox(edges: ArrayLike<number>): void {
    if (isReleased || !cell)
      throw new InputError('only an evaluator with the method pme has a box, until it is released');
    if (edges?.length !== 9 || !Lattice.of(Float64Array.from(edges), 1) || !cell.fits(edges))
      throw new InputError("a box is three edges that span a cell with the space group's symmetry");
    cell.box.set(edges);
  }

  function release(): void {
    isReleased = true;
    workspace.release();
  }

  const settings = { ...system.settings, threads: workspace.threads };
  return { molecule, masses, names, energies, prepared, settings, warnings, evaluate, virials, setBox, release };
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
