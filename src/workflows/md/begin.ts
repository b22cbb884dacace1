// The state from which a run goes on: the input's, the end of another run, or its own checkpoint.
import { CalculationError, InputError } from '../../../core/errors.js';
import type { Integrator } from '../../dynamics/integrator.js';
import { checkAtoms, checkForceField, checkIdentity, type Identity, type Saved } from './identity.js';
import { describeFailure, type Origin } from './run.js';

/** A run that is built, but has no positions yet. */
export interface Setup {
  readonly integrator: Integrator;
  readonly identity: Identity;
  readonly masses: Float64Array;
  nameAtom(atom: number): string;
}

export function beginAt(setup: Setup, positions: Float64Array, velocities?: Float64Array): Origin {
  const { integrator, identity, masses, nameAtom } = setup;
  try {
    integrator.begin(positions, velocities);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new CalculationError(`the run cannot begin: ${describeFailure(error, nameAtom)}`);
  }
  const { names, energies, iterations = 0, cell } = integrator;
  const first = {
    energies: Object.fromEntries(names.map((name, index) => [name, energies[index]])),
    total: integrator.potentialEnergy + integrator.kineticEnergy,
    iterations,
    degreesOfFreedom: integrator.countDegreesOfFreedom(),
  };
  return {
    ...identity,
    first,
    arrays: { masses, firstPositions: integrator.positions.slice(), ...(cell && { firstBox: cell.box.slice() }) },
  };
}

/** Each atom keeps its kinetic energy, also where its mass has changed. */
export function beginAfter(setup: Setup, saved: Saved): Origin {
  checkAtoms(saved, setup.identity);
  const { positions, velocities, masses, box } = saved.arrays;
  const { cell } = setup.integrator;
  if (box && cell && !cell.fits(box)) throw new InputError("its cell lacks this run's symmetry", { file: saved.file });
  if (box) cell?.box.set(box);
  const scaleOf = (atom: number) => Math.sqrt(masses[atom] / setup.masses[atom]);
  const scaled = velocities.map((velocity, n) => velocity * scaleOf(Math.floor(n / 3)));
  return beginAt(setup, positions, scaled);
}

export function resumeFrom({ integrator, identity, masses }: Setup, saved: Saved, steps: number): Origin {
  checkIdentity(saved, identity);
  if (steps < saved.tally.step) {
    const cause = `the run is at step ${saved.tally.step}, past the ${steps} asked for; give the length of the whole run`;
    throw new InputError(cause, { file: saved.file });
  }
  checkForceField(saved, integrator, masses);
  integrator.restore(saved.arrays);
  const { firstPositions, firstBox } = saved.arrays;
  return { ...identity, first: saved.first, arrays: { masses, firstPositions, ...(firstBox && { firstBox }) } };
}
