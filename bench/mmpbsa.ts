// One frame of Ras-Raf with PB at 0.5 Å on one thread, beside APBS on the same three species.
import { openTrajectory } from '../src/formats/trajectory/open-trajectory.js';
import { type MmpbsaOptions, mmpbsa, writeStructure } from '../src/index-node.js';
import { subset } from '../src/molecule/subset.js';
import { solvatePqrs } from './apbs-deck.js';
import { printTable } from './measure.js';
import { openRasRaf, RAS_RESIDUES } from './ras-raf.js';

const SALT = 0.15;

/** Å beyond the atoms' centres. It gives APBS the smallest grid that holds the ions' layer. */
const APBS_MARGIN = 4;

export async function run(): Promise<void> {
  const { topology, trajectory: source } = await openRasRaf();
  const { structure } = topology;
  const { positions } = await (await openTrajectory(source, { atomCount: structure.atoms.count })).read(0);
  const complex = { ...structure, positions };
  const partners = [true, false].map((isRas) =>
    subset(
      complex,
      Array.from(structure.atoms.residues, (residue) => residue < RAS_RESIDUES === isRas),
    ),
  );
  const pqrs = [complex, ...partners].map((species) => writeStructure(species, 'pqr'));
  const problem = { positions, margin: APBS_MARGIN, salt: SALT, equation: 'lpbe', surface: 'smol' } as const;
  const apbs = solvatePqrs(pqrs, problem, ['env', 'OMP_NUM_THREADS=1', 'apbs']);

  /** The whole call over all frames, with its reading and the gas-phase terms. */
  async function timeRun(name: string, options: MmpbsaOptions) {
    const start = performance.now();
    const { frames } = await mmpbsa(
      { topology, trajectories: [source] },
      { receptor: `:1-${RAS_RESIDUES}`, method: 'pb', radii: 'topology', salt: SALT, threads: 1, ...options },
    );
    const seconds = (performance.now() - start) / 1000 / frames.length;
    return row(name, seconds, frames[0].delta?.pb);
  }
  const row = (name: string, seconds: number, energy = Number.NaN) => ({
    ...{ Run: name, 's a frame': seconds.toFixed(2), 'Times faster': (apbs.seconds / seconds).toFixed(1) },
    'ΔEPB of frame 1': energy.toFixed(1),
  });
  printTable([
    row('APBS, polar term alone', apbs.seconds, apbs.energy),
    await timeRun('All terms, inp=2', { nonpolar: 'volume' }),
    await timeRun('All terms, inp=1', { nonpolar: 'area' }),
    await timeRun('All terms, inp=2, by residue', { nonpolar: 'volume', decomposition: 'residue' }),
    await timeRun('All terms, inp=1, nonlinear', { nonpolar: 'area', nonlinear: true }),
  ]);
}
