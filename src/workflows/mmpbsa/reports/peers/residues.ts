// How the peers name residues.
import { STATE_NAMES } from '../../../../forcefield/residue-names.js';
import type { ResidueLabel, ShareRow, Table } from '../../result.js';
import type { Program } from '../../settings.js';
import { oneLine } from '../text.js';

const CODES = `A ALA, R ARG, N ASN, D ASP ASH, C CYS CYX CYM, Q GLN, E GLU GLH, G GLY, H HIS HID HIE HIP, I ILE,
  L LEU, K LYS LYN, M MET, F PHE, P PRO, S SER, T THR, W TRP, Y TYR, V VAL`
  .split(',')
  .map((entry) => entry.trim().split(' '));

/** A name that has no code stays whole. */
export const oneLetterCode = (name: string) =>
  CODES.find((names) => names.includes(STATE_NAMES.get(name) ?? name, 1))?.[0] ?? name;

const amberName = (name: string, position: number) => name.padEnd(3) + String(position).padStart(4);
const sideOf = ({ partner }: ResidueLabel) => (partner?.role === 'ligand' ? 'L' : 'R');

/** MMPBSA.py counts the residues of each species from 1. */
export const placeIn = (table: Table, { position, partner }: ResidueLabel) =>
  table === 'receptor' || table === 'ligand' ? (partner?.position ?? position) : position;

export function labelHeadings(program: Program, table: Table, pairs: boolean): string[] {
  if (pairs) return ['Resid 1', 'Resid 2'];
  return program === 'MMPBSA.py' && table === 'delta' ? ['Residue', 'Location'] : ['Residue'];
}

/** The cells under `labelHeadings`. There are none for the residues that are not listed, for which the peers have no row. */
export function labelCells(program: Program, table: Table, { residue, other }: ShareRow<unknown>): string[] {
  if (residue === null || other === null) return [];
  const nameOf = (label: ResidueLabel) =>
    program === 'MMPBSA.py'
      ? amberName(label.name, placeIn(table, label))
      : [sideOf(label), label.chain, label.name, label.number, ...label.insertionCode].join(':');
  const cells = [nameOf(residue)];
  if (other) cells.push(nameOf(other));
  else if (program === 'MMPBSA.py' && table === 'delta')
    cells.push(`${sideOf(residue)} ${amberName(residue.name, placeIn('ligand', residue))}`);
  return cells.map(oneLine);
}
