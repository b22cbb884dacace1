import { gzipSync } from 'node:zlib';
import { readStructure, type Structure, writeStructure } from '../src/index.js';
import { StructureBuilder } from '../src/molecule/builder.js';

const SIZES = [10_000, 100_000, 1_000_000];
const NAMES = ['N', 'H', 'CA', 'HA', 'CB', 'HB1', 'HB2', 'HB3', 'C', 'O'];

/** Alanines with scattered coordinates, in chains of 1,000 residues. */
function polyalanine(atomCount: number): Structure {
  const builder = new StructureBuilder();
  const scattered = (atom: number, stride: number) => (((atom * stride) % 199_999) - 99_999) / 1000;
  for (let atom = 0; atom < atomCount; atom++) {
    const residue = atom / NAMES.length;
    if (Number.isInteger(residue)) {
      const chain = String.fromCharCode(65 + (Math.floor(residue / 1000) % 26));
      builder.addResidue({ name: 'ALA', chain, number: (residue % 1000) + 1, insertionCode: '' });
    }
    const [x, y, z] = [7919, 104_729, 15_485].map((stride) => scattered(atom, stride));
    builder.addAtom({ name: NAMES[atom % NAMES.length], x, y, z, charge: atom % 2 ? 0.25 : -0.25, radius: 1.7 });
  }
  return builder.build({ source: 'polyalanine' });
}

function sphereFields({ positions, charges, radii }: Structure, atom: number): number[] {
  const [x, y, z] = [positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2]];
  return [x, y, z, charges?.[atom] ?? 0, radii?.[atom] ?? 0];
}

function asMol2(structure: Structure): string {
  const { names, elements, residues, count } = structure.atoms;
  const rows = names.map((name, atom) => {
    const [x, y, z, charge] = sphereFields(structure, atom);
    return [atom + 1, name, x, y, z, elements[atom], residues[atom] + 1, 'ALA', charge].join(' ');
  });
  return `@<TRIPOS>MOLECULE\npolyalanine\n${count} 0\nPROTEIN\nUSER_CHARGES\n@<TRIPOS>ATOM\n${rows.join('\n')}\n`;
}

function asXyzqr(structure: Structure): string {
  return structure.atoms.names.map((_, atom) => `${sphereFields(structure, atom).join(' ')}\n`).join('');
}

const FORMATS: Readonly<Record<string, (structure: Structure) => string | Uint8Array>> = {
  PDB: (structure) => writeStructure(structure, 'pdb'),
  PQR: (structure) => writeStructure(structure, 'pqr'),
  mmCIF: (structure) => writeStructure(structure, 'mmcif'),
  mol2: asMol2,
  'xyzqr, gzipped': (structure) => gzipSync(asXyzqr(structure), { level: 1 }),
};

/** The best of several readings, fewer for large files. */
function microsecondsPerAtom(content: string | Uint8Array, atomCount: number): number {
  const bytes = Buffer.from(content);
  const times = Array.from({ length: Math.ceil(Math.min(5, 100_000 / atomCount)) }, () => {
    const start = performance.now();
    const { atoms } = readStructure(bytes);
    if (atoms.count !== atomCount) throw new Error(`read ${atoms.count} of ${atomCount} atoms`);
    return performance.now() - start;
  });
  return (1000 * Math.min(...times)) / atomCount;
}

/** Prints the time to read each format at three sizes. Equal times for each atom mean linear growth. */
export async function run(): Promise<void> {
  const structures = SIZES.map(polyalanine);
  console.log(`| Reading, µs an atom | ${SIZES.map((size) => `${size.toLocaleString('en')} atoms`).join(' | ')} |`);
  console.log(`|---|${'---:|'.repeat(SIZES.length)}`);
  for (const [name, write] of Object.entries(FORMATS)) {
    const times = structures.map((structure) => microsecondsPerAtom(write(structure), structure.atoms.count));
    console.log(`| ${name} | ${times.map((time) => time.toFixed(1)).join(' | ')} |`);
  }
}
