import { readFileSync } from 'node:fs';
import { addScaled, pointAt, type Vector } from '../../grids/vector.js';
import { DEGREE, distance, frameAt } from '../../src/forcefield/geometry.js';
import { identify } from '../../src/forcefield/templates.js';
import { readStructure } from '../../src/formats/read-structure.js';
import { StructureBuilder } from '../../src/molecule/builder.js';
import type { Structure } from '../../src/molecule/structure.js';
import type { Prepared } from '../../src/workflows/prepare.js';
import { projectPath } from './command.js';

/** An atom as a test edits it. */
export interface Row {
  name: string;
  residue: string;
  chain: string;
  number: number;
  position: Vector;
  element?: string;
  charge?: number;
  radius?: number;
}

export function rowsOf({ atoms, residues, positions }: Structure): Row[] {
  return atoms.names.map((name, atom) => ({
    name,
    element: atoms.elements[atom],
    residue: residues.names[atoms.residues[atom]],
    chain: residues.chains[atoms.residues[atom]],
    number: residues.numbers[atoms.residues[atom]],
    position: pointAt(positions, atom),
  }));
}

/** Row n stands on line n. */
export function structureOf(rows: readonly Row[], source = 'test.pdb'): Structure {
  const builder = new StructureBuilder();
  rows.forEach(({ residue, chain, number, position: [x, y, z], ...atom }, index) => {
    const before = rows[index - 1];
    if (before?.number !== number || before.chain !== chain) {
      builder.addResidue({ name: residue, chain, number, insertionCode: '' });
    }
    builder.addAtom({ ...atom, x, y, z, line: index + 1 });
  });
  return builder.build({ source });
}

export const toxin = readStructure(readFileSync(projectPath('examples/1tii.pdb')), { name: '1tii.pdb' });

/** Residues of the bundled toxin, without water. Chain D has 98 residues, and a disulfide from 10 to 81. */
export const fragment = (chain: string, first = -Infinity, last = Infinity) =>
  rowsOf(toxin).filter(
    (row) => row.chain === chain && row.residue !== 'HOH' && row.number >= first && row.number <= last,
  );

/** The first residue of this name in chain A, or else D, with its two neighbours. */
export function around(name: string) {
  const { chain, number } = [...fragment('A', 3), ...fragment('D', 3)].find((row) => row.residue === name);
  return { rows: fragment(chain, number - 1, number + 1), chain, number };
}

/** A residue at its template's coordinates. */
export function modelRows(residue: string, number = 1, shift: Vector = [0, 0, 0]): Row[] {
  const { names, positions } = identify(residue).template;
  return names.flatMap((name, slot) =>
    positions[slot] ? [{ name, residue, chain: 'A', number, position: addScaled(positions[slot], shift, 1) }] : [],
  );
}

export const positionOf = (rows: readonly Row[], number: number, name: string) =>
  rows.find((row) => row.number === number && row.name === name).position;

/** The point at a length from c, an angle at c to b, and a dihedral to a; in Å and degrees. */
export const extend = ([a, b, c]: readonly Vector[], length: number, angle: number, torsion: number) =>
  frameAt(a, b, c)({ length, angle: angle * DEGREE, torsion: torsion * DEGREE });

/**
 * A ligand from lines such as `O1 C2 1.25 C1 118 X 0`: name, then length, angle and dihedral, each after its atom.
 * X, Y and Z are points to start from, by default (0, 0, 0), (1.5, 0, 0) and (2, 1.4, 0).
 */
export function ligandRows(
  residue: string,
  zMatrix: string,
  [X, Y, Z] = [
    [0, 0, 0],
    [1.5, 0, 0],
    [2, 1.4, 0],
  ],
): Row[] {
  const points = { X, Y, Z };
  return zMatrix.split(',').map((line) => {
    const [name, c, length, b, angle, a, torsion] = line.trim().split(' ');
    points[name] = extend([points[a], points[b], points[c]], Number(length), Number(angle), Number(torsion));
    return { name, residue, chain: 'L', number: 1, position: points[name] };
  });
}

/** The prepared atoms of the residues with this number, by name. */
export function residueAtoms({ molecule }: Prepared, number: number, chain?: string) {
  const rows = rowsOf(molecule).map((row, atom) => ({
    ...row,
    charge: molecule.charges[atom],
    radius: molecule.radii[atom],
  }));
  return Object.fromEntries(
    rows.filter((row) => row.number === number && (chain ?? row.chain) === row.chain).map((row) => [row.name, row]),
  );
}

export const chargeOf = (atoms: Record<string, Row>) =>
  Object.values(atoms).reduce((sum, { charge }) => sum + charge, 0);

export const changesOf = ({ report }: Prepared, kind: string) =>
  report.changes.filter((change) => change.kind === kind).map(({ residue, detail }) => `${residue}: ${detail}`);

/** The shortest distance between an atom that `isMeant` and any other that is more than two bonds from it. */
export function closestContact(
  { atoms, positions, bonds }: Structure,
  isMeant: (atom: number) => boolean,
  isOther = (_: number) => true,
) {
  const neighbors = atoms.names.map(() => []);
  bonds.forEach((atom, index) => {
    neighbors[atom].push(bonds[index ^ 1]);
  });
  const points = atoms.names.map((_, atom) => pointAt(positions, atom));
  let closest = Infinity;
  for (const atom of [...points.keys()].filter(isMeant)) {
    const bonded = new Set(neighbors[atom].flatMap((other) => [other, ...neighbors[other]]));
    points.forEach((point, other) => {
      if (other !== atom && !bonded.has(other) && isOther(other))
        closest = Math.min(closest, distance(point, points[atom]));
    });
  }
  return closest;
}

/** The options that a way on in an error message stands for. */
export function suggestedOptions(message: string, way: string) {
  const line = message.split('\n').find((text) => text.trim().startsWith(way));
  return {
    estimateCharges: line.includes('--estimate-charges'),
    drop: [...line.matchAll(/--drop (\S+)/g)].map((match) => match[1]),
  };
}
