import type { Graph } from './graph.js';
import type { RadiusSet } from './presets.js';

type RadiusTable = Readonly<Record<string, number>>;

/** Amber's tables, with Bondi's own values for the heavy nonmetals that they leave out. Å. */
const BONDI: RadiusTable = {
  ...{ H: 1.2, C: 1.7, N: 1.55, O: 1.5, F: 1.5, Si: 2.1, P: 1.85, S: 1.8, Cl: 1.7 },
  ...{ As: 1.85, Se: 1.9, Br: 1.85, Kr: 2.02, Te: 2.06, I: 1.98, Xe: 2.16 },
};
const OTHER_ELEMENTS = 1.5;

/** The tables of charmm and parse serve for atoms that their residues lack. */
const RADII: Readonly<Record<RadiusSet, RadiusTable>> = {
  bondi: BONDI,
  mbondi: BONDI,
  mbondi2: BONDI,
  mbondi3: BONDI,
  parse: { ...BONDI, H: 1, N: 1.5, O: 1.4, S: 1.85, P: 1.9 },
  charmm: {
    ...{ ...BONDI, H: 0.2245, C: 2, N: 1.85, O: 1.7, S: 2, Se: 2, P: 2.15 },
    ...{ Li: 1.2975, Na: 1.41075, K: 1.76375, Rb: 1.9, Cs: 2.1, Mg: 1.185, Ca: 1.367, Ba: 1.89, Zn: 1.09, Cd: 1.357 },
    Cl: 2.27,
  },
};
/** Hydrogens that differ from the table above, by the element that they are bonded to. */
const HYDROGEN_RADII: Readonly<Record<RadiusSet, RadiusTable>> = {
  bondi: {},
  mbondi: { C: 1.3, N: 1.3, O: 0.8, S: 0.8 },
  mbondi2: { N: 1.3 },
  mbondi3: { N: 1.3 },
  parse: {},
  charmm: { C: 1.34 },
};
const MBONDI3_CARBOXYLATE_OXYGEN = 1.4;
const MBONDI3_GUANIDINIUM_HYDROGEN = 1.17;

export interface BondedAtoms {
  readonly elements: readonly string[];
  readonly neighbors: Graph;
}

function isCarboxylateOxygen({ elements, neighbors }: BondedAtoms, atom: number): boolean {
  const isTerminalOxygen = (other: number) => elements[other] === 'O' && neighbors[other].length === 1;
  if (!isTerminalOxygen(atom)) return false;
  const carbon = neighbors[atom][0];
  return elements[carbon] === 'C' && neighbors[carbon].filter(isTerminalOxygen).length === 2;
}

/** Whether `nitrogen` belongs to a guanidinium group such as arginine's. */
function isGuanidinium({ elements, neighbors }: BondedAtoms, nitrogen: number): boolean {
  const isSaturatedNitrogen = (atom: number) => elements[atom] === 'N' && neighbors[atom].length === 3;
  return neighbors[nitrogen].some((carbon) => neighbors[carbon].filter(isSaturatedNitrogen).length === 3);
}

/** The radius that a set gives an atom by its element and bonds, Å. A virtual site, which has no element, gets 0. */
export function radiusOf(set: RadiusSet, atoms: BondedAtoms, atom: number): number {
  const element = atoms.elements[atom];
  const table = RADII[set];
  if (element === '') return 0;
  if (element !== 'H') {
    if (set === 'mbondi3' && isCarboxylateOxygen(atoms, atom)) return MBONDI3_CARBOXYLATE_OXYGEN;
    return table[element] ?? OTHER_ELEMENTS;
  }
  const parent = atoms.neighbors[atom].find((other) => atoms.elements[other] !== 'H');
  if (parent === undefined) return table.H;
  if (set === 'mbondi3' && isGuanidinium(atoms, parent)) return MBONDI3_GUANIDINIUM_HYDROGEN;
  return HYDROGEN_RADII[set][atoms.elements[parent]] ?? table.H;
}
