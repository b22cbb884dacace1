import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { prepare, readStructure, type Structure } from '../src/index.js';
import { atomFields, residueFields, StructureBuilder } from '../src/molecule/builder.js';
import { atomsOf } from '../src/molecule/subset.js';
import { measureProcess, printTable } from './measure.js';

const EXAMPLE = 'examples/1tii.pdb';
const ENTRIES = ['1ubi.pdb', '1aki.pdb', '1dix.pdb'];
const BATCH = 10;
const COPIES = [2, 18, 176];
/** Å between copies of the example. */
const PITCH = 120;

const secondsOf = (command: readonly string[], runs: number) => measureProcess(command, runs).seconds;

function compareWithPdb2pqr(folder: string): void {
  const shared = ENTRIES.map((name) => join(process.env.KIRKWOOD_DATA ?? '', 'structures', name)).filter(existsSync);
  const kirkwood = (paths: string[], runs: number) =>
    secondsOf([process.execPath, 'dist/cli.cjs', 'prepare', ...paths, '--forcefield', 'parse', '-o', folder], runs);
  const rows = [...shared, EXAMPLE].map((path) => {
    const theirs = secondsOf(['pdb2pqr', '--ff=PARSE', '--drop-water', path, join(folder, 'out.pqr')], 3);
    const [alone, batched] = [kirkwood([path], 7), kirkwood(Array(BATCH).fill(path), 1) / BATCH];
    return {
      Entry: basename(path, '.pdb'),
      'PDB2PQR, s': theirs.toFixed(2),
      'Kirkwood, s': alone.toFixed(3),
      Ratio: (theirs / alone).toFixed(1),
      [`Ratio with ${BATCH} files in one call`]: (theirs / batched).toFixed(0),
    };
  });
  printTable(rows);
  console.log(`Node alone starts in ${secondsOf([process.execPath, '-e', ''], 7).toFixed(3)} s.\n`);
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
  const rows = [];
  for (const copies of COPIES) {
    const structure = lattice(example, copies);
    const start = performance.now();
    const { count } = (await prepare(structure)).molecule.atoms;
    const seconds = (performance.now() - start) / 1000;
    rows.push({
      'Atoms read': structure.atoms.count,
      'Atoms prepared': count,
      s: seconds.toFixed(2),
      'µs for each prepared atom': ((1e6 * seconds) / count).toFixed(1),
    });
  }
  printTable(rows);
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
