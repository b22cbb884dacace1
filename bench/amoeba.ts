import { execFileSync } from 'node:child_process';
import { createEvaluator, type EvaluatorOptions, readTinkerFiles } from '../src/index-node.js';
import { referencePath } from '../test/support/reference-data.js';
import { measureProcess, printTable } from './measure.js';

const CASES = ['trpcage', 'ubiquitin'];
/** D. */
const DIPOLE_TOLERANCE = 1e-5;
const WARM_UP_SECONDS = 0.6;
const RUNS = 11;

function timeOpenmm(stem: string): number {
  const command = ['bench/amoeba-openmm.py', `${stem}.pdb`, String(DIPOLE_TOLERANCE)];
  return JSON.parse(execFileSync('/usr/bin/python3', command, { encoding: 'utf8' })).seconds;
}

/** The median seconds for every term's energy and forces, from dipoles of zero, once the code is compiled. */
async function timeKirkwood(stem: string, options: EvaluatorOptions): Promise<number> {
  const input = await readTinkerFiles(`${stem}.xyz`, { key: stem.replace(/\w+$/, 'gk2023.key') });
  const evaluator = await createEvaluator(input, { ...options, dipoleTolerance: DIPOLE_TOLERANCE });
  const { positions } = evaluator.molecule;
  const forces = new Float64Array(positions.length);
  const evaluate = () => {
    const start = performance.now();
    evaluator.evaluate(positions, forces);
    return (performance.now() - start) / 1000;
  };
  for (let spent = 0; spent < WARM_UP_SECONDS; ) spent += evaluate();
  const seconds = Array.from({ length: RUNS }, evaluate).sort((a, b) => a - b);
  evaluator.release();
  return seconds[Math.floor(RUNS / 2)];
}

function measureLargeProtein() {
  const flags = ['--forcefield', 'amoeba', '--forces', '--json'];
  const usage = measureProcess([process.execPath, 'dist/cli.cjs', 'energy', 'examples/1tii.pdb', ...flags], 1);
  return {
    Protein: '1tii',
    Atoms: JSON.parse(usage.stdout).atoms,
    'Whole command, s': usage.seconds.toFixed(1),
    'Peak memory, MB': usage.megabytes.toFixed(0),
  };
}

/** AMOEBA in Generalized Kirkwood beside OpenMM, both free to use every core; then a large protein's memory. */
export async function run(): Promise<void> {
  const rows = [];
  for (const name of CASES) {
    const stem = referencePath(`amoeba/cases/${name}/${name}`);
    const peer = timeOpenmm(stem);
    const vacuum = await timeKirkwood(stem, { method: 'vacuum' });
    for (const vacuumReference of [true, false]) {
      const ours = await timeKirkwood(stem, { method: 'gk', vacuumReference });
      rows.push({
        Protein: name,
        Result: vacuumReference ? 'each term' : 'total',
        'OpenMM, ms': (1000 * peer).toFixed(0),
        'Kirkwood, ms': (1000 * ours).toFixed(1),
        'Times faster': (peer / ours).toFixed(1),
        'Cost over vacuum': (ours / vacuum).toFixed(2),
      });
    }
  }
  printTable(rows);
  printTable([measureLargeProtein()]);
}
