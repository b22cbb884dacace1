import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolveOptions } from '../core/options.js';
import { sumOf } from '../kernels/tasks.js';
import { Workspace } from '../kernels/workspace.js';
import { type Prepared, prepare, readStructure } from '../src/index-node.js';
import { solventOptions } from '../src/molecule/solvent.js';
import { type AmberSettings, amberTerms } from '../src/workflows/amber-terms.js';
import { referencePath } from '../test/support/reference-data.js';

const CASES = ['crambin', 'ubiquitin'];
const WARM_UP_SECONDS = 0.3;
const RUNS = 15;
const ROUNDS = 3;

interface Timing {
  readonly seconds: number;
  readonly energy: number;
}

function timeOpenmm(path: string, threads: number): Timing {
  const command = ['bench/amber-openmm.py', 'time', path, String(threads)];
  return JSON.parse(execFileSync('/usr/bin/python3', command, { encoding: 'utf8' }));
}

/** The median time of one evaluation of energy and forces, once the code is compiled. */
function timeKirkwood(prepared: Prepared, precision: AmberSettings['precision'], threads: number): Promise<Timing> {
  return Workspace.use(threads, async (workspace) => {
    const solvent = resolveOptions(solventOptions, { solventDielectric: 78.5 });
    const terms = await amberTerms(workspace, prepared, { ...solvent, method: 'gb', gbModel: 'obc2', precision });
    const positions = workspace.array(Float64Array, prepared.molecule.positions);
    const gradient = workspace.array(Float64Array, positions.length);
    const evaluate = (): Timing => {
      const start = performance.now();
      workspace.clear(gradient);
      const energy = sumOf(terms.map((term) => sumOf(term.evaluate(positions, gradient))));
      return { energy, seconds: (performance.now() - start) / 1000 };
    };
    for (let spent = 0; spent < WARM_UP_SECONDS; ) spent += evaluate().seconds;
    return Array.from({ length: RUNS }, evaluate).sort((a, b) => a.seconds - b.seconds)[Math.floor(RUNS / 2)];
  });
}

/** OpenMM, single and double precision take turns, and each keeps its best round, as other load only adds time. */
async function timeAll(path: string, prepared: Prepared, threads: number): Promise<Timing[]> {
  let best: Timing[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const timings = [timeOpenmm(path, threads)];
    for (const precision of ['single', 'double'] as const)
      timings.push(await timeKirkwood(prepared, precision, threads));
    best = timings.map((timing, index) => (best[index]?.seconds < timing.seconds ? best[index] : timing));
  }
  return best;
}

/** ff14SB with OBC2 and ACE, beside OpenMM's GBSAOBCForce on its CPU platform. */
export async function run(): Promise<void> {
  console.log('| Protein | Threads | OpenMM, ms | Single, ms | Ratio | Double, ms | Ratio | Energy gap, kcal/mol |');
  console.log('|---|---|---|---|---|---|---|---|');
  for (const name of CASES) {
    const path = referencePath(`amoeba/cases/${name}/${name}.pdb`);
    const prepared = await prepare(readStructure(readFileSync(path), { name }), { flips: false });
    for (const threads of new Set([1, availableParallelism()])) {
      const [peer, ...ours] = await timeAll(path, prepared, threads);
      const times = ours.flatMap(({ seconds }) => [(1000 * seconds).toFixed(2), (peer.seconds / seconds).toFixed(1)]);
      const gap = Math.abs(ours[0].energy - peer.energy).toFixed(3);
      const protein = `${name}, ${prepared.molecule.atoms.count} atoms`;
      console.log(`| ${[protein, threads, (1000 * peer.seconds).toFixed(1), ...times, gap].join(' | ')} |`);
    }
  }
}
