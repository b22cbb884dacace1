import { InputError } from '../../core/errors.js';
import { selectAtoms } from '../molecule/selection.js';
import { describeResidue, type Structure } from '../molecule/structure.js';
import { atomsOf, subset } from '../molecule/subset.js';
import { type Change, shortList } from './report.js';
import { isWaterName } from './residue-names.js';

export interface SelectionSettings {
  readonly select: string | undefined;
  readonly drop: readonly string[];
  /** Whether water is dropped. Kept water loses its virtual sites where it is to get other charges. */
  readonly water: 'drop' | 'keep' | 'keep-atoms';
}

/** The part of an input that is to be prepared. */
export interface Selected {
  readonly input: Structure;
  readonly structure: Structure;
  /** The index in `input` of each atom of `structure`. */
  readonly inputAtoms: Int32Array;
  readonly watersDropped: number;
  readonly changes: readonly Change[];
  readonly warnings: readonly string[];
}

/** A few names of water are also the PDB's codes for organic ligands. */
function isWater({ atoms, residues }: Structure, residue: number): boolean {
  const elements = () => atoms.elements.slice(residues.firstAtoms[residue], residues.firstAtoms[residue + 1]);
  return isWaterName(residues.names[residue]) && !elements().includes('C');
}

function askedFor(input: Structure, { select, drop }: SelectionSettings, warnings: string[]): Uint8Array {
  const keep = select === undefined ? new Uint8Array(input.atoms.count).fill(1) : selectAtoms(input, select);
  for (const mask of drop) {
    const dropped = selectAtoms(input, mask);
    if (!dropped.includes(1)) warnings.push(`--drop ${mask} matches no atom`);
    dropped.forEach((flag, atom) => {
      if (flag) keep[atom] = 0;
    });
  }
  return keep;
}

/** Residues that follow each other in a chain and lose all of their atoms, or all some. */
interface DroppedRun {
  readonly first: number;
  last: number;
  readonly isWhole: boolean;
  readonly atoms: number[];
}

function describeDrops(input: Structure, keep: Uint8Array): Change[] {
  if (!keep.includes(0)) return [];
  const { chains, count } = input.residues;
  const runs: DroppedRun[] = [];
  for (let residue = 0; residue < count; residue++) {
    const all = atomsOf(input, residue);
    const atoms = all.filter((atom) => !keep[atom]);
    if (atoms.length === 0 || isWater(input, residue)) continue;
    const isWhole = atoms.length === all.length;
    const run = runs.at(-1);
    if (run?.last === residue - 1 && run.isWhole === isWhole && chains[run.last] === chains[residue]) {
      run.last = residue;
      for (const atom of atoms) run.atoms.push(atom);
    } else runs.push({ first: residue, last: residue, isWhole, atoms });
  }
  return runs.map(({ first, last, isWhole, atoms }) => {
    const names = (of: readonly string[]) => shortList([...new Set(of)]);
    const what = isWhole
      ? names(input.residues.names.slice(first, last + 1))
      : names(atoms.map((atom) => input.atoms.names[atom]));
    const span = last > first ? ` from here to ${describeResidue(input, last)}` : '';
    return {
      kind: 'dropped',
      residue: describeResidue(input, first),
      detail: `${atoms.length} atoms (${what})${span}, as asked`,
    };
  });
}

/** Applies the user's selection, and the rule for water. */
export function applySelection(input: Structure, settings: SelectionSettings): Selected {
  const warnings: string[] = [];
  const keep = askedFor(input, settings, warnings);
  const changes = describeDrops(input, keep);
  let watersDropped = 0;
  for (let residue = 0; residue < input.residues.count; residue++) {
    if (!isWater(input, residue)) continue;
    const atoms = atomsOf(input, residue);
    const isSite = (atom: number) => input.atoms.elements[atom] === '' || input.atoms.names[atom] === 'OM';
    for (const atom of atoms)
      if (settings.water === 'drop' || (settings.water === 'keep-atoms' && isSite(atom))) keep[atom] = 0;
    if (atoms.every((atom) => !keep[atom])) watersDropped++;
  }
  const inputAtoms = new Int32Array(keep.length).map((_, atom) => atom).filter((atom) => keep[atom]);
  if (inputAtoms.length === 0) {
    const cause =
      changes.length > 0 ? 'the selection leaves no atoms' : 'there is nothing but water; --keep-water keeps it';
    throw new InputError(cause, { file: input.source });
  }
  const structure = inputAtoms.length === keep.length ? input : subset(input, keep);
  return { input, structure, inputAtoms, watersDropped, changes, warnings };
}
