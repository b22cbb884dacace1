import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { prepare, readStructure, type Structure } from '../src/index.js';
import { atomFields, residueFields, StructureBuilder } from '../src/molecule/builder.js';
import { atomsOf } from '../src/molecule/subset.js';

const EXAMPLE = 'examples/1tii.pdb';
const ENTRIES = ['1ubi.pdb', '1aki.pdb', '1dix.pdb'];
const BATCH = 10;
const COPIES = [2, 18, 176];
/** Å between copies of the example. */
const PITCH = 120;

// Node parses every certificate that this variable names before it runs any program, which is no part of either tool.
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;

/** The median wall time of a whole process, in seconds. */
function secondsOf(command: string, args: string[], runs: number): number {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, error } = spawnSync(command, args, { env: environment, stdio: 'ignore' });
    if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? `status ${status}`}`);
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)];
}

function compareWithPdb2pqr(folder: string): void {
  const shared = ENTRIES.map((name) => join(process.env.KIRKWOOD_DATA ?? '', 'structures', name)).filter(existsSync);
  const output = join(folder, 'out.pqr');
  const kirkwood = (paths: string[], runs: number) =>
    secondsOf(process.execPath, ['dist/cli.js', 'prepare', ...paths, '--forcefield', 'parse', '-o', folder], runs);
  console.log(
    `| Entry | PDB2PQR, s | Kirkwood, s | Ratio | Ratio with ${BATCH} files in one call |\n|---|---|---|---|---|`,
  );
  for (const path of [...shared, EXAMPLE]) {
    const theirs = secondsOf('pdb2pqr', ['--ff=PARSE', '--drop-water', path, output], 3);
    const [alone, batched] = [kirkwood([path], 7), kirkwood(Array(BATCH).fill(path), 1) / BATCH];
    const cells = [theirs.toFixed(2), alone.toFixed(2), (theirs / alone).toFixed(1), (theirs / batched).toFixed(0)];
    console.log(`| ${basename(path)} | ${cells.join(' | ')} |`);
  }
  console.log(`\nNode alone starts in ${secondsOf(process.execPath, ['-e', ''], 7).toFixed(3)} s.\n`);
}

/** Copies of a structure on a cubic lattice. */
function lattice(structure: Structure, copies: number): Structure {
  const builder = new StructureBuilder();
  const side = Math.ceil(Math.cbrt(copies));
  for (let copy = 0; copy < copies; copy++) {
    const [dx, dy, dz] = [1, side, side * side].map((stride) => PITCH * (Math.floor(copy / stride) % side));
    for (let residue = 0; residue < structure.residues.count; residue++) {
      builder.addResidue(residueFields(structure, residue));
      for (const atom of atomsOf(structure, residue)) {
        const { name, element, x, y, z } = atomFields(structure, atom);
        builder.addAtom({ name, element, x: x + dx, y: y + dy, z: z + dz });
      }
    }
  }
  return builder.build({ source: 'lattice' });
}

async function showScaling(): Promise<void> {
  const example = readStructure(readFileSync(EXAMPLE));
  await prepare(example);
  console.log('| Atoms read | Atoms prepared | s | µs for each prepared atom |\n|---|---|---|---|');
  for (const copies of COPIES) {
    const structure = lattice(example, copies);
    const start = performance.now();
    const { count } = (await prepare(structure)).molecule.atoms;
    const seconds = (performance.now() - start) / 1000;
    console.log(
      `| ${structure.atoms.count} | ${count} | ${seconds.toFixed(2)} | ${((1e6 * seconds) / count).toFixed(1)} |`,
    );
  }
}

/** `kirkwood prepare` beside Debian's PDB2PQR, as whole processes; then the library's time as the input grows. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  try {
    compareWithPdb2pqr(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  await showScaling();
}
