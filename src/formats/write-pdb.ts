import { InputError } from '../../core/errors.js';
import { type Cell, describeAtom, type Structure } from '../molecule/structure.js';
import { encodeHybrid36 } from './hybrid36.js';

const serialOf = (atom: number) => encodeHybrid36(atom + 1, 5) ?? '*****';

function cellRecord(cell: Cell, group = 'P 1'): string {
  const fields = cell.map((value, index) => (index < 3 ? value.toFixed(3).padStart(9) : value.toFixed(2).padStart(7)));
  const symbol = group.length > 11 ? group.replaceAll(' ', '') : group;
  return `CRYST1${fields.join('')} ${symbol.slice(0, 11).padEnd(11)}${group === 'P 1' ? '   1' : ''}`;
}

/** The columns are fixed, so a value that outgrows one is refused rather than cut. */
class Columns {
  atom = 0;

  constructor(private readonly structure: Structure) {}

  right(text: string | undefined, width: number, what: string): string {
    if (text !== undefined && text.length <= width) return text.padStart(width);
    const cause = `the ${what} of ${describeAtom(this.structure, this.atom)} does not fit a PDB file; write mmCIF instead`;
    throw new InputError(cause, { file: this.structure.source });
  }

  left(text: string, width: number, what: string): string {
    return this.right(text.padEnd(width), width, what);
  }
}

/** Columns 18 to 27, and the segment id. A chain of several letters goes there, where the reader finds it again. */
function residueColumns({ residues }: Structure, residue: number, columns: Columns): [place: string, segment: string] {
  const segment = residues.segments?.[residue] ?? '';
  const chain = residues.chains[residue];
  const chainAsSegment = chain.length > 1 && segment === '';
  const place =
    columns.left(residues.names[residue].padStart(3), 4, 'residue name') +
    columns.left(chainAsSegment ? '' : chain, 1, 'chain') +
    columns.right(encodeHybrid36(residues.numbers[residue], 4), 4, 'residue number') +
    columns.left(residues.insertionCodes[residue], 1, 'insertion code');
  return [place, columns.left(chainAsSegment ? chain : segment, 4, 'chain or segment')];
}

/** Columns 31 to 66. */
function numberColumns({ atoms, positions }: Structure, atom: number, columns: Columns): string {
  const coordinate = (axis: number) => columns.right(positions[3 * atom + axis].toFixed(3), 8, 'position');
  const occupancy = columns.right((atoms.occupancies?.[atom] ?? 1).toFixed(2), 6, 'occupancy');
  const bFactor = atoms.bFactors?.[atom] ?? 0;
  const shortened = bFactor.toFixed(bFactor.toFixed(2).length > 6 ? 1 : 2);
  return coordinate(0) + coordinate(1) + coordinate(2) + occupancy + columns.right(shortened, 6, 'B factor');
}

/** Columns 77 to 80. */
function elementColumns({ atoms }: Structure, atom: number): string {
  const charge = atoms.formalCharges?.[atom] ?? 0;
  const element = (atoms.elements[atom] || 'X').toUpperCase().padStart(2);
  return charge === 0 ? `${element}  ` : `${element}${Math.abs(charge)}${charge > 0 ? '+' : '-'}`;
}

function* connectRecords({ bonds }: Structure): Iterable<string> {
  const partners = new Map<number, number[]>();
  bonds.forEach((atom, end) => {
    if (!partners.has(atom)) partners.set(atom, []);
    partners.get(atom)?.push(bonds[end ^ 1]);
  });
  for (const [atom, bonded] of [...partners].sort(([a], [b]) => a - b)) {
    for (let first = 0; first < bonded.length; first += 4) {
      yield `CONECT${[atom, ...bonded.slice(first, first + 4)].map(serialOf).join('')}`;
    }
  }
}

function atomRecords(structure: Structure): string[] {
  const { atoms, residues, cell } = structure;
  const columns = new Columns(structure);
  const lines = cell ? [cellRecord(cell, structure.spaceGroup)] : [];
  for (let residue = 0; residue < residues.count; residue++) {
    columns.atom = residues.firstAtoms[residue];
    const record = residues.hetero?.[residue] ? 'HETATM' : 'ATOM  ';
    const [place, segment] = residueColumns(structure, residue, columns);
    for (; columns.atom < residues.firstAtoms[residue + 1]; columns.atom++) {
      const { atom } = columns;
      // The element's symbol ends in column 14.
      const indented = atoms.names[atom].length < 4 && atoms.elements[atom].length < 2;
      const name = columns.left(`${indented ? ' ' : ''}${atoms.names[atom]}`, 4, 'name');
      const numbers = numberColumns(structure, atom, columns);
      lines.push(
        `${record}${serialOf(atom)} ${name} ${place}   ${numbers}      ${segment}${elementColumns(structure, atom)}`,
      );
    }
    if (residues.chainEnds?.[residue]) lines.push('TER');
  }
  return lines;
}

/** Serials past 99,999 and residue numbers past 9,999 are written in hybrid-36. */
export function writePdb(structure: Structure): string {
  return `${[...atomRecords(structure), ...connectRecords(structure), 'END'].join('\n')}\n`;
}

/** One model of a trajectory. They are counted from 1. */
export function writePdbModel(structure: Structure, model: number): string {
  return `${[`MODEL ${String(model).padStart(8)}`, ...atomRecords(structure), 'ENDMDL'].join('\n')}\n`;
}
