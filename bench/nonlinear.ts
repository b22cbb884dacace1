import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Prepared, type SolvateOptions, solvate, writeStructure } from '../src/index-node.js';
import { NUCLEIC_ACIDS, prepareNucleicAcid } from '../test/support/nucleic-acids.js';
import { solveWithApbs } from './apbs-deck.js';
import { measureProcess, printTable } from './measure.js';

/** The best of `runs` library calls. `seconds` leaves out Node's start and the preparation. */
async function timeCall(prepared: Prepared, options: SolvateOptions, runs = 2) {
  let best = { seconds: Number.POSITIVE_INFINITY, solve: 0, iterations: 0, energy: 0 };
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const { seconds: phases, convergence, energy } = await solvate(prepared, options);
    const seconds = (performance.now() - start) / 1000;
    if (seconds < best.seconds)
      best = { seconds, solve: phases.solve, iterations: convergence?.iterations ?? 0, energy: energy.polar };
  }
  return best;
}

async function besideLinear(): Promise<void> {
  const rows = [];
  for (const path of Object.keys(NUCLEIC_ACIDS)) {
    const prepared = await prepareNucleicAcid(path);
    const row = { File: basename(path), Charge: Math.round(prepared.netCharge) };
    for (const salt of [0.001, 0.15, 1]) {
      const [linear, newton] = [
        await timeCall(prepared, { salt }),
        await timeCall(prepared, { salt, nonlinear: true }),
      ];
      Object.assign(row, {
        [`${salt} mol/L`]: `${(newton.seconds / linear.seconds).toFixed(1)} (${newton.iterations})`,
      });
    }
    rows.push(row);
  }
  printTable(rows);
}

/** Whole processes from a PQR file. */
async function besideApbs(): Promise<void> {
  const rows = [];
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  const path = join(folder, 'in.pqr');
  for (const [file, salt] of [
    ['pb/dna/1d30-dna.pqr', 0.001],
    ['pb/dna/1d30-dna.pqr', 0.15],
    ['structures/1lcd.pdb', 0.15],
    ['structures/4p5j.pdb', 0.15],
  ] as const) {
    const { molecule } = await prepareNucleicAcid(file);
    writeFileSync(path, writeStructure(molecule, 'pqr'));
    const command = [
      process.execPath,
      'dist/cli.cjs',
      'solvate',
      path,
      '--solvent-dielectric',
      '80',
      '--salt',
      String(salt),
    ];
    const [linear, ours] = [[], ['--nonlinear']].map((flags) => measureProcess([...command, ...flags], 3).seconds);
    const { seconds } = await solveWithApbs(path, salt);
    rows.push({
      ...{ File: basename(file), Atoms: molecule.atoms.count, 'Salt, mol/L': salt },
      ...{ 'APBS, s': seconds.toFixed(1), 'Kirkwood, s': ours.toFixed(2) },
      ...{ 'Times faster': (seconds / ours).toFixed(1), 'Times the linear job': (ours / linear).toFixed(1) },
    });
  }
  rmSync(folder, { recursive: true });
  printTable(rows);
}

/** With the mean relative times of Cai et al. 2010, Table 1. */
const SOLVERS: readonly (readonly [string, SolvateOptions, number])[] = [
  ['Newton, multigrid', {}, 1],
  ['Newton, MICCG', { solver: 'miccg' }, 1.99],
  ['SOR', { nonlinearSolver: 'sor' }, 3.32],
  ['Adaptive SOR', { nonlinearSolver: 'adaptive-sor' }, 3.71],
  ['Damped SOR', { nonlinearSolver: 'damped-sor' }, 5.86],
  ['CG', { nonlinearSolver: 'cg' }, 21.35],
  ['Gauss-Seidel', { nonlinearSolver: 'gauss-seidel' }, 47.1],
];

async function sevenSolvers(): Promise<void> {
  const prepared = await prepareNucleicAcid('pb/dna/1d30-dna.pqr');
  const rows = [];
  let unit: number | undefined;
  for (const [name, options, published] of SOLVERS) {
    const { solve, iterations, energy } = await timeCall(
      prepared,
      { salt: 0.15, nonlinear: true, ...options },
      unit ? 1 : 3,
    );
    unit ??= solve;
    rows.push({
      Solver: name,
      Iterations: iterations,
      Energy: energy.toFixed(2),
      'Relative time': (solve / unit).toFixed(1),
      Cai: published,
    });
  }
  printTable(rows);
}

export async function run(): Promise<void> {
  await besideLinear();
  await besideApbs();
  await sevenSolvers();
}
