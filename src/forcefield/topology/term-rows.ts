import type { BondedParameters, Column } from '../bonded/parameters.js';

/** Terms as columns: `atoms` has several entries a row, and the other columns one. */
export interface Rows {
  readonly atoms: Column;
}

export const ATOMS_IN_ROW: Readonly<Record<keyof BondedParameters, number>> = {
  bond: 2,
  angle: 3,
  inPlaneAngle: 4,
  fourierAngle: 3,
  stretchBend: 3,
  ureyBradley: 2,
  outOfPlaneBend: 4,
  torsion: 4,
  improperTorsion: 4,
  harmonicImproper: 4,
  piTorsion: 6,
  stretchTorsion: 4,
  angleTorsion: 4,
  torsionTorsion: 5,
};

const COMMON_TO_ALL_ROWS = ['atoms', 'anharmonic', 'plane', 'grids'];

/** The columns with one number a row. */
export const valueColumns = (table: Rows): [name: string, column: Column][] =>
  Object.entries(table).filter(([name]) => !COMMON_TO_ALL_ROWS.includes(name));

/** The rows of `table` whose atoms all have a new index, renumbered. Other atoms have −1 in `newIndices`. */
export function renumberRows<Table extends Rows>(table: Table, width: number, newIndices: Int32Array): Table {
  const rows: number[] = [];
  const atoms = new Int32Array(table.atoms.length);
  for (let row = 0; row * width < atoms.length; row++) {
    let lowest = 0;
    for (let place = 0; place < width; place++) {
      const atom = newIndices[table.atoms[row * width + place]];
      atoms[rows.length * width + place] = atom;
      lowest = Math.min(lowest, atom);
    }
    if (lowest === 0) rows.push(row);
  }
  const columns = valueColumns(table).map(([name, column]) => {
    const values = pick(column, rows);
    return [name, name === 'chiralAtom' ? values.map((atom) => newIndices[atom] ?? -1) : values];
  });
  return { ...table, ...Object.fromEntries(columns), atoms: atoms.slice(0, rows.length * width) };
}

export function pick(column: Column, rows: Column): Float64Array {
  const values = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) values[row] = column[rows[row]];
  return values;
}

/** Changes each kind of term that is present. `change` must keep a table's columns. */
export function mapTerms(
  bonded: BondedParameters,
  change: (table: Rows, kind: keyof BondedParameters) => Rows,
): BondedParameters {
  const kinds = Object.keys(ATOMS_IN_ROW) as (keyof BondedParameters)[];
  return Object.fromEntries(kinds.flatMap((kind) => (bonded[kind] ? [[kind, change(bonded[kind], kind)]] : [])));
}
