import type { BondedParameters, TorsionGrid } from '../bonded/parameters.js';
import { DEGREE } from '../geometry.js';
import { Columns, extendRow, type Row } from './rows.js';
import type { Rules } from './rules.js';
import type { TypedMolecule, Values } from './typed-molecule.js';

/** The points of a record may come in any order. Undefined unless they fill a grid. */
function gridOf([rows, columns, ...points]: Values, unit: number): TorsionGrid | undefined {
  const axisOf = (axis: number) => [...new Set(points.filter((_, at) => at % 3 === axis))].sort((a, b) => a - b);
  const [first, second] = [axisOf(0), axisOf(1)];
  if (first.length * second.length !== rows * columns) return undefined;
  const energies = new Float64Array(rows * columns).fill(Number.NaN);
  for (let at = 0; at < points.length; at += 3) {
    energies[first.indexOf(points[at]) * second.length + second.indexOf(points[at + 1])] = unit * points[at + 2];
  }
  const inRadians = (angles: number[]) => angles.map((angle) => angle * DEGREE);
  if (energies.includes(Number.NaN)) return undefined;
  return { firstAngles: inRadians(first), secondAngles: inRadians(second), energies };
}

/** Of the two side atoms on a tetrahedral centre, the heavier, or else that of the higher type; −1 if they are alike. */
function chiralAtomOf({ neighbors, atomicNumbers, types }: TypedMolecule, atoms: Row): number {
  if (neighbors[atoms[2]].length !== 4) return -1;
  const [one, other] = neighbors[atoms[2]].filter((atom) => atom !== atoms[1] && atom !== atoms[3]);
  const order = atomicNumbers[one] - atomicNumbers[other] || types[one] - types[other];
  return order === 0 ? -1 : order > 0 ? one : other;
}

export function assignTorsionPairs(molecule: TypedMolecule, rules: Rules, angles: readonly Row[]): BondedParameters {
  const centers = new Set(molecule.records.tortors.map((record) => record[2]));
  const candidates = angles.filter((angle) => centers.has(molecule.classes[angle[1]]));
  const terms = new Columns(['grid', 'chiralAtom']);
  const used: Values[] = [];
  const grids: TorsionGrid[] = [];
  for (const row of candidates.flatMap((angle) => extendRow(molecule.neighbors, angle))) {
    const found = molecule.findRow('tortors', molecule.classesOf(row));
    if (!found) continue;
    const atoms = found.reversed ? row.toReversed() : row;
    if (!used.includes(found.values)) {
      const grid = gridOf(found.values, rules.units.torsionTorsion);
      const classes = molecule.classesOf(atoms).join(' ');
      if (!grid) throw molecule.error(`the points of tortors ${classes} do not form a grid`, atoms[2]);
      used.push(found.values);
      grids.push(grid);
    }
    terms.add(atoms, { grid: used.indexOf(found.values), chiralAtom: chiralAtomOf(molecule, atoms) });
  }
  return { torsionTorsion: { ...terms.columns, grids } };
}
