import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { projectPath } from './command.js';

const RESIDUES = 4;
export const ATOMS = 2 * RESIDUES;

const times = <Item>(count: number, make: (index: number) => Item) => Array.from({ length: count }, (_, n) => make(n));

const rowsOf = (fields: string[], perRow: number) =>
  times(
    Math.ceil(fields.length / perRow),
    (row) => `${fields.slice(row * perRow, (row + 1) * perRow).join('')}\n`,
  ).join('');

const section =
  (format: string, perRow: number, field: (value: never) => string) => (name: string, values: unknown[]) =>
    `%FLAG ${name}\n%FORMAT(${format})\n${rowsOf(values.map(field), perRow) || '\n'}`;

const texts = section('20a4', 20, (text: string) => text.padEnd(4));
const integers = section('10I8', 10, (value: number) => String(value).padStart(8));
const reals = section('5E16.8', 5, (value: number) => value.toExponential(8).padStart(16));

/** Four polar molecules of two carbon atoms. */
export function dumbbellTopology(charge = 0.3): string {
  const counts = { 0: ATOMS, 1: 1, 3: RESIDUES, 10: ATOMS, 11: RESIDUES, 12: RESIDUES, 15: 1 };
  const each = <Item>(first: Item, second = first) => times(ATOMS, (atom) => (atom % 2 ? second : first));
  const absent = [
    'ANGLE_FORCE_CONSTANT',
    'ANGLE_EQUIL_VALUE',
    'DIHEDRAL_FORCE_CONSTANT',
    'DIHEDRAL_PERIODICITY',
    'DIHEDRAL_PHASE',
  ];
  return [
    '%VERSION  VERSION_STAMP = V0001.000\n',
    integers(
      'POINTERS',
      times(31, (at) => counts[at] ?? 0),
    ),
    texts('ATOM_NAME', each('C1', 'C2')),
    texts('AMBER_ATOM_TYPE', each('CT')),
    reals('CHARGE', each(18.2223 * charge, -18.2223 * charge)),
    reals('MASS', each(12.01)),
    reals('RADII', each(1.7)),
    reals('SCREEN', each(0.72)),
    integers('ATOM_TYPE_INDEX', each(1)),
    integers('NONBONDED_PARM_INDEX', [1]),
    reals('LENNARD_JONES_ACOEF', [1.04e6]),
    reals('LENNARD_JONES_BCOEF', [675]),
    integers('NUMBER_EXCLUDED_ATOMS', each(1)),
    integers(
      'EXCLUDED_ATOMS_LIST',
      times(ATOMS, (atom) => (atom % 2 ? 0 : atom + 2)),
    ),
    texts(
      'RESIDUE_LABEL',
      times(RESIDUES, () => 'DUM'),
    ),
    integers(
      'RESIDUE_POINTER',
      times(RESIDUES, (residue) => 2 * residue + 1),
    ),
    reals('BOND_FORCE_CONSTANT', [310]),
    reals('BOND_EQUIL_VALUE', [1.526]),
    integers('BONDS_WITHOUT_HYDROGEN', times(RESIDUES, (residue) => [6 * residue, 6 * residue + 3, 1]).flat()),
    ...absent.map((name) => reals(name, [])),
  ].join('');
}

/** The molecules stand on the corners of a square, and tremble. No two frames are alike. */
export function dumbbellFrame(frame: number): number[] {
  const corners = times(ATOMS, (atom) => [4.2 * ((atom >> 1) & 1), 4.2 * (atom >> 2), 1.526 * (atom % 2)]);
  return corners.flat().map((value, at) => value + 0.08 * Math.sin(1.7 * frame * (1 + at / 7) + at));
}

export const mdcrdOf = (frames: number[][]) =>
  `dumbbells\n${frames
    .map((frame) =>
      rowsOf(
        frame.map((value) => value.toFixed(3).padStart(8)),
        10,
      ),
    )
    .join('')}`;

export const dumbbellFrames = (count: number) => times(count, dumbbellFrame);

/** Writes a complex and its frames into `folder`. */
export function writeDumbbells(folder: string, frames: number, stem = 'complex') {
  const [topology, trajectory] = [join(folder, `${stem}.prmtop`), join(folder, `${stem}.mdcrd`)];
  writeFileSync(topology, dumbbellTopology());
  writeFileSync(trajectory, mdcrdOf(dumbbellFrames(frames)));
  return { topology, trajectory };
}

export const PARTNER_MASKS = { receptor: ':1-3', ligand: ':4' };

/** The arguments of a run on the files of `writeDumbbells`. */
export function mmpbsaArguments(values: Record<string, string | number>): string[] {
  const flags = Object.entries({ ...PARTNER_MASKS, method: 'gb', ...values });
  return ['mmpbsa', ...flags.map(([name, value]) => `--${name}=${value}`)];
}

export function savedFrameFiles(output: string): string[] {
  const folder = join(output, 'frames');
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return names.filter((name) => name.endsWith('.frame')).map((name) => join(folder, name));
}

/** The content of each report, by name. */
export function reportsIn(output: string): Record<string, string> {
  const files = readdirSync(output, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(output, name), 'latin1')]));
}

/** Starts the built command. It is killed when the test ends. */
export function startKirkwood(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const child = spawn(process.execPath, [projectPath('dist/cli.cjs'), ...args], options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status, signal]) => ({ status: status ?? signal, ...printed }));
  async function until(isDue: () => unknown, pause = 2) {
    while (!isDue()) {
      if (child.exitCode !== null) throw new Error(`the command ended too early: ${printed.stderr}`);
      await sleep(pause);
    }
  }
  return { child, printed, ended, until };
}
