import type { MoleculeType } from '../../formats/gromacs/system.js';
import { isWaterName } from '../residue-names.js';

/** A to Z, then AA, AB and so on. */
export const chainName = (index: number): string =>
  (index < 26 ? '' : chainName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

export interface Chains {
  readonly count: number;
  /** For each residue, its chain from 0, or −1 for water and ions of at most one charge. */
  readonly ofResidue: readonly number[];
}

/**
 * The chains of a molecule type, which may hold a whole complex. One starts at a residue without a bond to an earlier
 * one, unless it repeats a lone residue.
 */
export function chainsOf({ atoms, residues }: MoleculeType, bonds: readonly number[]): Chains {
  const continues = new Uint8Array(residues.length);
  const isBonded = new Uint8Array(atoms.length);
  for (let end = 0; end < bonds.length; end++) {
    const [own, other] = [atoms[bonds[end]].residue, atoms[bonds[end ^ 1]].residue];
    if (other < own) continues[own] = 1;
    isBonded[bonds[end]] = 1;
  }
  const ions = new Set(
    atoms.filter(({ charge }, atom) => !isBonded[atom] && Math.abs(charge) < 1.1).map(({ residue }) => residue),
  );
  for (const [atom, { residue }] of atoms.entries()) if (isBonded[atom]) ions.delete(residue);
  let count = 0;
  const ofResidue = residues.map(({ name }, residue) => {
    if (isWaterName(name) || ions.has(residue)) return -1;
    const isRepeat = residue > 0 && !continues[residue - 1] && residues[residue - 1].name === name;
    if (count === 0 || !(continues[residue] || isRepeat)) count++;
    return count - 1;
  });
  return { count, ofResidue };
}
