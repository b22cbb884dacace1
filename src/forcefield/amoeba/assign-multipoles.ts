import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import type { TypedMolecule, Values } from './typed-molecule.js';

/** Å; records are in atomic units. */
const BOHR = 0.529177210544;

export type FrameKind = 'none' | 'zOnly' | 'zThenX' | 'bisector' | 'zBisect' | 'threeFold';

export interface LocalMultipoles {
  readonly multipoles: Float64Array;
  readonly charges: Float64Array;
  readonly frames: readonly FrameKind[];
  /** Z, X and Y of each atom in turn; −1 for none. */
  readonly frameAtoms: Int32Array;
}

/** The signs of a record's frame types give its kind. */
function frameKindOf([, z, x, y]: Values): FrameKind {
  if (z === 0) return 'none';
  if (x === 0) return 'zOnly';
  if (x < 0 && y < 0) return z < 0 ? 'threeFold' : 'zBisect';
  return z < 0 || x < 0 ? 'bisector' : 'zThenX';
}

/** Where the atoms of a frame are sought, in order of preference. */
const SEARCHES = ['bonded', 'beyondZ', 'zOnly', 'none'] as const;

function findFrame(molecule: TypedMolecule, atom: number, record: Values, search: (typeof SEARCHES)[number]) {
  const { neighbors, types } = molecule;
  const [zType, xType, yType] = record.slice(1, 4).map(Math.abs);
  if (search === 'none') return zType === 0 ? [] : undefined;
  if ((search === 'zOnly') !== (xType === 0)) return undefined;
  for (const z of neighbors[atom].filter((other) => types[other] === zType)) {
    if (search === 'zOnly') return [z];
    const isBeyond = (other: number) => other !== atom && !neighbors[atom].includes(other);
    const pool = search === 'bonded' ? neighbors[atom].filter((other) => other !== z) : neighbors[z].filter(isBeyond);
    const x = pool.find((other) => types[other] === xType);
    const y = pool.find((other) => types[other] === yType && other !== x);
    if (x !== undefined && yType === 0) return [z, x];
    if (x !== undefined && y !== undefined) return [z, x, y];
  }
  return undefined;
}

function matchRecord(molecule: TypedMolecule, atom: number, records: readonly Values[]) {
  for (const search of SEARCHES) {
    for (const record of records) {
      const frame = findFrame(molecule, atom, record, search);
      if (frame) return { record, frame };
    }
  }
  return undefined;
}

/** A record lists the lower triangle of three times the quadrupole. */
function multipoleOf(record: Values): number[] {
  const [charge, x, y, z, xx, xy, yy, xz, yz, zz] = record.slice(4);
  const quadrupole = [xx, xy, xz, yy, yz, zz].map((value) => (value * BOHR ** 2) / 3);
  return [charge, x * BOHR, y * BOHR, z * BOHR, ...quadrupole];
}

/** Gives each atom the first record of its type whose frame it has. */
export function assignMultipoles(molecule: TypedMolecule): LocalMultipoles {
  const byType = new Map<number, Values[]>();
  for (const record of molecule.records.multipole) byType.set(record[0], [...(byType.get(record[0]) ?? []), record]);
  const multipoles = new Float64Array(MULTIPOLE_SIZE * molecule.count);
  const frameAtoms = new Int32Array(3 * molecule.count).fill(-1);
  const frames = Array.from(molecule.types, (type, atom): FrameKind => {
    const match = matchRecord(molecule, atom, byType.get(type) ?? []);
    if (!match) {
      const bonded = molecule.neighbors[atom].map((other) => molecule.types[other]).join(' ');
      molecule.noteMissing(`multipole for type ${type}${bonded && ` bonded to types ${bonded}`}`, [atom]);
      return 'none';
    }
    multipoles.set(multipoleOf(match.record), MULTIPOLE_SIZE * atom);
    frameAtoms.set(match.frame, 3 * atom);
    return frameKindOf(match.record);
  });
  const charges = Float64Array.from(frames, (_, atom) => multipoles[MULTIPOLE_SIZE * atom]);
  return { multipoles, charges, frames, frameAtoms };
}
