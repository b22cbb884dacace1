// One frame of Ras-Raf with GB on one thread, beside OpenMM's CPU platform on the same model and three species.
import { execFileSync } from 'node:child_process';
import { mmpbsa } from '../src/index-node.js';
import { printTable } from './measure.js';
import { openRasRaf, RAS_RAF, RAS_RESIDUES } from './ras-raf.js';

/** Amber's, in 1/Å. */
const kappaOf = (salt: number) => 0.73 * Math.sqrt(0.10806 * salt);

const REPEATS = 20;

export async function run(): Promise<void> {
  const { topology, trajectory } = await openRasRaf();
  const rows = [];
  for (const [gbModel, salt] of [
    ['obc1', 0.1],
    ['obc2', 0.15],
    ['obc2', 0],
  ] as const) {
    const command = ['bench/mmgbsa-openmm.py', ...RAS_RAF, RAS_RESIDUES, gbModel.toUpperCase(), kappaOf(salt)];
    const openmm: { seconds: number; polar: number } = JSON.parse(
      execFileSync('/usr/bin/python3', command.map(String), { encoding: 'utf8' }),
    );
    const start = process.cpuUsage();
    const { frames } = await mmpbsa(
      { topology, trajectories: Array.from({ length: REPEATS }, () => trajectory) },
      { receptor: `:1-${RAS_RESIDUES}`, method: 'gb', gbModel, salt, solventDielectric: 78.5, threads: 1 },
    );
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6 / frames.length;
    rows.push({
      ...{ Model: gbModel, 'Salt, mol/L': salt, 'OpenMM, ms': (1000 * openmm.seconds).toFixed(0) },
      ...{ 'Kirkwood, ms': (1000 * seconds).toFixed(0), 'Times faster': (openmm.seconds / seconds).toFixed(1) },
      ...{ 'ΔEGB, OpenMM': openmm.polar.toFixed(1), 'ΔEGB, 25 Å cutoff': frames[0].delta?.gb?.toFixed(1) ?? '' },
    });
  }
  printTable(rows);
}
