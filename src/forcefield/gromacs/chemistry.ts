import { CHEMICAL_BONDS } from '../../formats/gromacs/functions.js';
import type { Interaction, MoleculeType } from '../../formats/gromacs/system.js';
import { StructureBuilder } from '../../molecule/builder.js';
import { elementSymbol } from '../../molecule/elements.js';
import { elementsFromMasses } from '../topology/elements-from-masses.js';
import { type Chains, chainsOf } from './chains.js';

/** The bonds, elements and chains of a molecule type. */
export interface Chemistry {
  /** The two atoms of each bond in turn. */
  readonly bonds: readonly number[];
  readonly elements: readonly string[];
  readonly chains: Chains;
}

/** The masses that carry a methyl or amine group whose hydrogens are virtual sites, and those of a tryptophan. */
const DUMMY_MASS = /^(?:MCH3|MNH[23]|MW)/;

/** nm. */
const LONGEST_BOND_TO_HYDROGEN = 0.17;

/** Whether a constraint fixes the angle at a hydrogen's neighbour, as in rigid water and with `constraints = h-angles`. */
function spansAngle({ atoms }: MoleculeType, { atoms: pair, length = 0 }: Interaction): boolean {
  const hydrogens = pair.filter((atom) => atoms[atom].atomicNumber <= 1 && /^\d*H/i.test(atoms[atom].name)).length;
  return hydrogens === 2 ? atoms.length > 2 : hydrogens === 1 && length > LONGEST_BOND_TO_HYDROGEN;
}

class BondList {
  readonly atoms: number[] = [];
  readonly bonded = new Set<number>();
  private readonly keys = new Set<string>();

  add(first: number, second: number): void {
    const key = `${Math.min(first, second)} ${Math.max(first, second)}`;
    if (first === second || this.keys.has(key)) return;
    this.keys.add(key);
    this.atoms.push(first, second);
    this.bonded.add(first).add(second);
  }
}

function chemicalBonds(molecule: MoleculeType): BondList {
  const bonds = new BondList();
  for (const term of molecule.interactions) {
    const { function: name, atoms } = term;
    if (name === 'settle') for (const hydrogen of atoms.slice(1)) bonds.add(atoms[0], hydrogen);
    else if (CHEMICAL_BONDS.has(name) && !spansAngle(molecule, term)) bonds.add(atoms[0], atoms[1]);
  }
  return bonds;
}

function guessElements({ atoms, residues }: MoleculeType, bonds: readonly number[]): string[] {
  const builder = new StructureBuilder();
  for (const [index, { name, residue }] of atoms.entries()) {
    if (residue !== atoms[index - 1]?.residue) builder.addResidue({ ...residues[residue], chain: '' });
    builder.addAtom({ name, x: 0, y: 0, z: 0 });
  }
  const structure = { ...builder.build({ source: '' }), bonds: Int32Array.from(bonds) };
  return elementsFromMasses(
    structure,
    Float64Array.from(atoms, ({ mass }) => mass),
  );
}

/** An atom that is built as a virtual site but has bonds, as with `pdb2gmx -vsite`, keeps its element. */
export function chemistryOf(molecule: MoleculeType): Chemistry {
  const bonds = chemicalBonds(molecule);
  let guesses: string[] | undefined;
  const elements = molecule.atoms.map(({ atomicNumber, mass, type }, atom) => {
    if ((mass === 0 && !bonds.bonded.has(atom)) || DUMMY_MASS.test(type)) return '';
    if (atomicNumber > 0) return elementSymbol(atomicNumber);
    guesses ??= guessElements(molecule, bonds.atoms);
    return guesses[atom];
  });
  for (const { function: name, atoms } of molecule.interactions) {
    const isTie = name === 'virtual site' || name.startsWith('constraint');
    if (isTie && !(bonds.bonded.has(atoms[0]) && bonds.bonded.has(atoms[1]))) bonds.add(atoms[0], atoms[1]);
  }
  return { bonds: bonds.atoms, elements, chains: chainsOf(molecule, bonds.atoms) };
}
