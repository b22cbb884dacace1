import type { Residues, Structure } from '../molecule/structure.js';
import { CELL_ITEMS } from './cif.js';
import { columnFormatter } from './decimals.js';

/** An item's name, and its value in each row. An item without values is left out. */
type Column = readonly [item: string, value: ((row: number) => string | number) | undefined];

const BARE = /^(?!(?:data|loop|save|stop)_|global_$|[.?]$)[^\s_#$'"[\];][^\s'"]*$/i;

/** A text as one CIF value. */
function cifValue(text: string): string {
  if (text === '') return '?';
  if (BARE.test(text)) return text;
  if (!/"\s|\n/.test(text)) return `"${text}"`;
  return /'\s|\n/.test(text) ? `\n;${text}\n;\n` : `'${text}'`;
}

function loop(category: string, rowCount: number, columns: readonly Column[]): string {
  if (rowCount === 0) return '';
  const present = columns.flatMap(([item, value]) => (value ? [{ item, value }] : []));
  const rows = Array.from({ length: rowCount }, (_, row) => present.map(({ value }) => value(row)).join(' '));
  return `loop_\n${present.map(({ item }) => `${category}.${item}\n`).join('')}${rows.join('\n')}\n#\n`;
}

/** A, B, …, Z, AA, AB, … */
const letters = (index: number): string =>
  (index < 26 ? '' : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/**
 * The label_asym_id and label_seq_id of each residue. mmCIF has no TER: a chain ends where a polymer does, so only the
 * runs of residues that close with a chain end are numbered as polymers.
 */
function labelResidues({ count, chains, chainEnds }: Residues): { molecule: string; place: number | '.' }[] {
  const labels: { molecule: string; place: number | '.' }[] = [];
  for (let last = 0, runs = 0; last < count; last++) {
    if (!chainEnds?.[last] && chains[last + 1] === chains[last]) continue;
    const molecule = letters(runs++);
    for (let place = 1; labels.length <= last; place++)
      labels.push({ molecule, place: chainEnds?.[last] ? place : '.' });
  }
  return labels;
}

function atomColumns({ atoms, residues, positions, charges, radii }: Structure): Column[] {
  const labels = labelResidues(residues);
  const ofResidue = (texts: readonly string[]) => {
    const values = texts.map(cifValue);
    return (atom: number) => values[atoms.residues[atom]];
  };
  const numbers = (values: Float64Array | undefined, least: number, most: number) => {
    const format = values && columnFormatter(values, least, most);
    return format && ((index: number) => format(values[index]));
  };
  const coordinate = columnFormatter(positions, 3, 6);
  return [
    ['group_PDB', (atom) => (residues.hetero?.[atoms.residues[atom]] ? 'HETATM' : 'ATOM')],
    ['id', (atom) => atom + 1],
    ['type_symbol', (atom) => atoms.elements[atom].toUpperCase() || 'X'],
    ['label_atom_id', (atom) => cifValue(atoms.names[atom])],
    ['label_alt_id', () => '.'],
    ['label_comp_id', ofResidue(residues.names)],
    ['label_asym_id', (atom) => labels[atoms.residues[atom]].molecule],
    ['label_entity_id', () => '?'],
    ['label_seq_id', (atom) => labels[atoms.residues[atom]].place],
    ['pdbx_PDB_ins_code', ofResidue(residues.insertionCodes)],
    ...['x', 'y', 'z'].map((name, axis): Column => [`Cartn_${name}`, (atom) => coordinate(positions[3 * atom + axis])]),
    ['occupancy', numbers(atoms.occupancies, 2, 6) ?? (() => '1.00')],
    ['B_iso_or_equiv', numbers(atoms.bFactors, 2, 6) ?? (() => '0.00')],
    ['pdbx_formal_charge', (atom) => atoms.formalCharges?.[atom] || '?'],
    ['auth_seq_id', (atom) => residues.numbers[atoms.residues[atom]]],
    ['auth_asym_id', ofResidue(residues.chains)],
    ['pdbx_PDB_model_num', () => 1],
    ['pqr_partial_charge', numbers(charges, 4, 8)],
    ['pqr_radius', numbers(radii, 4, 6)],
    ['kirkwood_segment', residues.segments && ofResidue(residues.segments)],
  ];
}

export function writeMmcif(structure: Structure): string {
  const { atoms, bonds, cell, spaceGroup } = structure;
  const cellItems = CELL_ITEMS.map((item, index) => `_cell.${item} ${cell?.[index]}\n`);
  return [
    'data_structure\n#\n',
    cell ? `${cellItems.join('')}#\n` : '',
    cell && spaceGroup ? loop('_symmetry', 1, [['space_group_name_H-M', () => cifValue(spaceGroup)]]) : '',
    loop('_atom_site', atoms.count, atomColumns(structure)),
    loop('_geom_bond', bonds.length / 2, [
      ['atom_site_id_1', (bond) => bonds[2 * bond] + 1],
      ['atom_site_id_2', (bond) => bonds[2 * bond + 1] + 1],
    ]),
  ].join('');
}
