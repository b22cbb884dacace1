// Turns the shares of groups of atoms into the rows of a decomposition.
import { type BodyEnergy, type ByRole, ROLES, type Term } from './model.js';
import { COLUMNS, type Part, type Table } from './result.js';

/**
 * The rows of a decomposition. The listed residues take the slots from 0, and all others the next. A slot is one group of
 * atoms, or with `parts` two: the backbone, then the side chain.
 */
export interface ShareLayout {
  readonly slotCount: number;
  readonly pairs: boolean;
  readonly parts: boolean;
  readonly internal14: boolean;
  /** The slots that have atoms in each table. */
  readonly tables: readonly { readonly table: Table; readonly slots: readonly number[] }[];
}

export const groupsPerSlot = ({ parts }: Pick<ShareLayout, 'parts'>) => (parts ? 2 : 1);
export const partsOf = ({ parts }: ShareLayout): Part[] => (parts ? ['total', 'sidechain', 'backbone'] : ['total']);
export const rowCount = ({ pairs }: ShareLayout, slots: readonly number[]) => slots.length ** (pairs ? 2 : 1);

function columnOf(term: Term, { internal14 }: ShareLayout): (typeof COLUMNS)[number] {
  if (term === 'vdw' || (term === 'vdw14' && !internal14)) return 'vdw';
  if (term === 'electrostatic' || term === 'polarization' || (term === 'electrostatic14' && !internal14))
    return 'electrostatic';
  if (term === 'nonpolar' || term === 'dispersion') return 'nonpolar';
  return term === 'polar' ? term : 'internal';
}

interface Rows {
  readonly layout: ShareLayout;
  readonly slots: readonly number[];
  readonly part: Part;
}

/** Calls `visit` for each share that belongs to a row. A pair's part is that of its first residue. */
function forEachShare({ layout, slots, part }: Rows, visit: (row: number, share: number) => void): void {
  const width = groupsPerSlot(layout);
  const [first, end] = part === 'total' ? [0, width] : part === 'backbone' ? [0, 1] : [1, 2];
  slots.forEach((slot, row) => {
    for (let group = width * slot + first; group < width * slot + end; group++) {
      if (!layout.pairs) visit(row, group);
      else
        for (let other = 0; other < width * slots.length; other++) {
          const column = Math.floor(other / width);
          visit(row * slots.length + column, width * (group * layout.slotCount + slots[column]) + (other % width));
        }
    }
  });
}

/** One table, row by row, with the `COLUMNS` of each in turn. */
export function tabulateShares(energies: ByRole<BodyEnergy>, table: Table, rows: Rows): Float64Array {
  const values = new Float64Array(COLUMNS.length * rowCount(rows.layout, rows.slots));
  const total = COLUMNS.indexOf('total');
  for (const role of table === 'delta' ? ROLES : [table]) {
    const sign = table === 'delta' && role !== 'complex' ? -1 : 1;
    for (const [term, shares] of Object.entries(energies[role]?.shares ?? {})) {
      const column = COLUMNS.indexOf(columnOf(term as Term, rows.layout));
      forEachShare(rows, (row, share) => {
        values[COLUMNS.length * row + column] += sign * shares[share];
        values[COLUMNS.length * row + total] += sign * shares[share];
      });
    }
  }
  return values;
}
