import { addScaled, scale, subtract, vectorOf } from '../../../grids/vector.js';
import { HALF_SHELL, isNoShift, type Lattice, NO_SHIFT, type Shift } from './lattice.js';
import type { Molecules } from './molecules.js';

/** Atoms nearer than this touch, Å. */
export const CONTACT_DISTANCE = 4.5;
/** Atoms of different molecules never come this near in a simulation, Å. */
const CLASH_DISTANCE = 1;
const NONE = -1;
const MIXED = -2;
const OFFSETS = [NO_SHIFT, ...HALF_SHELL];

/** Where a molecule touches `other`, or an image of itself, once that is moved by `shift`. */
export interface Contact {
  readonly other: number;
  readonly shift: Shift;
  /** Pairs of atoms. The pairs of one interface may be spread over several contacts. */
  readonly pairs: number;
  readonly clashes: boolean;
}

/** The atoms of one molecule that lie in one copy of the cell. */
interface Piece {
  readonly molecule: number;
  readonly copy: Shift;
}

/** Wraps the atoms into the cell, and links those of each bin of a grid along its edges. */
function binAtoms({ moleculeOf }: Molecules, positions: Float64Array, lattice: Lattice) {
  const count = moleculeOf.length;
  // Bins grow in a box that is nearly empty.
  const most = Math.max(32, Math.cbrt(8 * count));
  const shape = vectorOf((axis) => Math.floor(Math.min(lattice.heights[axis] / CONTACT_DISTANCE, most)));
  const heads = new Int32Array(shape[0] * shape[1] * shape[2]).fill(NONE);
  // The piece that all atoms of a bin belong to.
  const owners = heads.slice();
  const [next, pieceOf] = [new Int32Array(count), new Int32Array(count)];
  const wrapped = new Float64Array(3 * count);
  const pieces: Piece[] = [];
  const known = new Map<string, number>();
  const copy: [number, number, number] = [0, 0, 0];
  let [piece, translation] = [NONE, NO_SHIFT];
  for (let atom = 0; atom < count; atom++) {
    let bin = 0;
    let isNew = atom === 0 || moleculeOf[atom] !== moleculeOf[atom - 1];
    for (let axis = 2; axis >= 0; axis--) {
      const normal = lattice.reciprocal[axis];
      const fraction =
        normal[0] * positions[3 * atom] + normal[1] * positions[3 * atom + 1] + normal[2] * positions[3 * atom + 2];
      const whole = Math.floor(fraction) | 0;
      isNew ||= whole !== copy[axis];
      copy[axis] = whole;
      bin = bin * shape[axis] + Math.min(shape[axis] - 1, ((fraction - whole) * shape[axis]) | 0);
    }
    if (isNew) {
      const key = `${moleculeOf[atom]} ${copy}`;
      piece = known.get(key) ?? pieces.push({ molecule: moleculeOf[atom], copy: [...copy] }) - 1;
      known.set(key, piece);
      translation = lattice.translation(copy);
    }
    for (let axis = 0; axis < 3; axis++) wrapped[3 * atom + axis] = positions[3 * atom + axis] - translation[axis];
    pieceOf[atom] = piece;
    owners[bin] = owners[bin] === NONE || owners[bin] === piece ? piece : MIXED;
    next[atom] = heads[bin];
    heads[bin] = atom;
  }
  return { shape, heads, next, owners, wrapped, pieces, pieceOf };
}

/** One of the 27 shifts by at most a cell along each edge. */
const shiftOfCode = (code: number): Shift => vectorOf((axis) => (Math.floor(code / 3 ** axis) % 3) - 1);
const UNSHIFTED = 13;

/** Counts the touching atoms by their two pieces and the shift between them. */
function countPairs(bins: ReturnType<typeof binAtoms>, lattice: Lattice) {
  const { shape, heads, next, owners, wrapped, pieces, pieceOf } = bins;
  const translations = Array.from({ length: 27 }, (_, code) => lattice.translation(shiftOfCode(code)));
  const tallies = new Map<number, { pairs: number; clashes: boolean }>();

  function compareBins(bin: number, other: number, code: number) {
    const translation = translations[code];
    const isOwnBin = bin === other && code === UNSHIFTED;
    for (let a = heads[bin]; a !== NONE; a = next[a]) {
      const x = wrapped[3 * a] - translation[0];
      const y = wrapped[3 * a + 1] - translation[1];
      const z = wrapped[3 * a + 2] - translation[2];
      const skipped = code === UNSHIFTED ? pieceOf[a] : NONE;
      for (let b = isOwnBin ? next[a] : heads[other]; b !== NONE; b = next[b]) {
        if (pieceOf[b] === skipped) continue;
        const square = (wrapped[3 * b] - x) ** 2 + (wrapped[3 * b + 1] - y) ** 2 + (wrapped[3 * b + 2] - z) ** 2;
        if (!(square < CONTACT_DISTANCE ** 2)) continue;
        const key = 27 * (pieceOf[a] * pieces.length + pieceOf[b]) + code;
        const tally = tallies.get(key) ?? { pairs: 0, clashes: false };
        if (tally.pairs++ === 0) tallies.set(key, tally);
        tally.clashes ||= square < CLASH_DISTANCE ** 2;
      }
    }
  }

  const [nx, ny, nz] = shape;
  const wrap = (index: number, size: number) => (index < 0 ? -1 : index < size ? 0 : 1);
  for (let bin = 0; bin < heads.length; bin++) {
    if (heads[bin] === NONE) continue;
    for (const offset of OFFSETS) {
      const i = (bin % nx) + offset[0];
      const j = (((bin / nx) | 0) % ny) + offset[1];
      const k = ((bin / (nx * ny)) | 0) + offset[2];
      const u = wrap(i, nx);
      const v = wrap(j, ny);
      const w = wrap(k, nz);
      const other = i - u * nx + nx * (j - v * ny + ny * (k - w * nz));
      const code = UNSHIFTED + u + 3 * v + 9 * w;
      const isInterior = code === UNSHIFTED && owners[bin] === owners[other] && owners[bin] !== MIXED;
      if (heads[other] !== NONE && !isInterior) compareBins(bin, other, code);
    }
  }
  return tallies;
}

/** The contacts of each whole molecule with all periodic images of all molecules. */
export function findContacts(molecules: Molecules, positions: Float64Array, lattice: Lattice): Contact[][] {
  const bins = binAtoms(molecules, positions, lattice);
  const { pieces } = bins;
  const contacts = molecules.members.map((): Contact[] => []);
  for (const [key, tally] of countPairs(bins, lattice)) {
    const pair = Math.floor(key / 27);
    const [a, b] = [pieces[Math.floor(pair / pieces.length)], pieces[pair % pieces.length]];
    const shift = addScaled(shiftOfCode(key % 27), subtract(a.copy, b.copy), 1);
    if (a.molecule === b.molecule && isNoShift(shift)) continue;
    contacts[a.molecule].push({ other: b.molecule, shift, ...tally });
    contacts[b.molecule].push({ other: a.molecule, shift: scale(shift, -1), ...tally });
  }
  return contacts;
}
