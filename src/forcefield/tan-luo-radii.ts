// The cavity radii of Tan, Yang and Luo 2006 by Amber atom type, with the values that Amber's PBSA uses for radiopt=1.
import type { Molecule } from '../molecule/structure.js';
import { graphOf } from './graph.js';

/** Å. */
export const LARGEST_TAN_LUO_RADIUS = 2.712;

/** What the radius of a heavy atom depends on. */
interface Site {
  readonly type: string;
  readonly element: string;
  readonly name: string;
  readonly residue: string;
  readonly hydrogens: number;
  /** Of the atom and its heavy neighbours, each with its hydrogens, e. */
  readonly groupCharge: number;
}

/** The types that later force fields split off from those of ff94, for which the radii were fitted. */
const PARENT_TYPES = new Map(
  Object.entries({ CT: 'CX XC CI CJ C7 C8 2C 3C', C: 'CO', CK: 'CP C5 C1', CM: 'CS C4' }).flatMap(([parent, types]) =>
    types.split(' ').map((type) => [type, parent] as const),
  ),
);

const AROMATIC_CARBONS = new Set('CA CB CC CK CM CN CQ CR CV CW C*'.split(' '));

const BY_ELEMENT = new Map(
  Object.entries({
    ...{ P: 1.95, Li: 1.481, Na: 1.875, K: 2.288, Rb: 2.448, Cs: LARGEST_TAN_LUO_RADIUS },
    ...{ Mg: 1.515, Ca: 2.126, Zn: 1.469, F: 1.223, Cl: 1.516, Br: 1.745, I: 1.87 },
  }),
);

function carbonRadius({ type, residue, hydrogens, groupCharge }: Site): number | undefined {
  if (type === 'C') return groupCharge < -0.5 ? 1.65 : 2;
  if (type === 'CT') return hydrogens === 0 ? 2 : groupCharge > 0.9 ? 2.5 : groupCharge < -0.9 ? 2.1 : 2.25;
  if (!AROMATIC_CARBONS.has(type)) return undefined;
  if (residue === 'HIP' && (type === 'CW' || type === 'CR')) return 2.65;
  return hydrogens > 0 ? 2.15 : groupCharge > 0.5 ? 1.85 : 1.75;
}

function nitrogenRadius({ type, residue, hydrogens, groupCharge }: Site): number | undefined {
  if (['NB', 'NC', 'N*'].includes(type)) return groupCharge > 0.5 ? 1.8 : 1.7;
  if (type === 'NA') return residue === 'HIP' ? 2.65 : groupCharge > 0.5 ? 2.15 : 2.1;
  if (hydrogens === 0) return type === 'N' ? 1.7 : undefined;
  if (!['N', 'N2', 'N3'].includes(type)) return undefined;
  return groupCharge < 0 ? 1.8 : groupCharge > 0.8 ? 2.5 : hydrogens > 1 ? 2.1 : 1.95;
}

function oxygenRadius({ type, name, residue }: Site): number | undefined {
  if (type === 'OH') return residue === 'SER' || residue === 'THR' || name.startsWith('O5') ? 1.79 : 1.925;
  if (type === 'OS') return name.startsWith('O4') ? 1.25 : 1.3;
  return type === 'O' ? 1.57 : type === 'O2' ? 1.25 : type === 'OW' ? 1.85 : undefined;
}

function heavyRadius(site: Site): number | undefined {
  const { type, element, hydrogens, groupCharge } = site;
  if (element === 'C') return carbonRadius(site);
  if (element === 'N') return nitrogenRadius(site);
  if (element === 'O') return oxygenRadius(site);
  if (element === 'S') return type === 'SH' && hydrogens > 0 ? 2.3 : groupCharge < -0.5 ? 1.45 : 2;
  return type === 'IM' ? 1.815 : BY_ELEMENT.get(element);
}

/** GAFF's types are short and in lower case. */
const isGaff = (type: string) => /^[a-z].?$/.test(type);

export interface TanLuoRadii {
  /** Å. */
  readonly radii: Float64Array;
  /** The types, GAFF's apart, that the set lacks. */
  readonly unknownTypes: readonly string[];
}

/**
 * The radius of a heavy atom holds its hydrogens, which get 0. An atom of GAFF or of an unknown type keeps its radius, and
 * so do its hydrogens.
 */
export function tanLuoRadii({ atoms, residues, bonds, charges, radii: given }: Molecule): TanLuoRadii {
  const { elements, names, types = [] } = atoms;
  const neighbors = graphOf(atoms.count, bonds);
  const isHeavy = (atom: number) => elements[atom] !== 'H' && elements[atom] !== '';
  const hydrogensOf = (atom: number) => neighbors[atom].filter((other) => elements[other] === 'H');
  const united = charges.map((charge, atom) => hydrogensOf(atom).reduce((sum, other) => sum + charges[other], charge));
  const radii = given.slice();
  const unknownTypes = new Set<string>();
  for (let atom = 0; atom < atoms.count; atom++) {
    const type = types[atom] ?? '';
    if (!isHeavy(atom) || isGaff(type)) continue;
    const hydrogens = hydrogensOf(atom);
    const radius = /^[a-z]/.test(type)
      ? undefined
      : heavyRadius({
          ...{ type: PARENT_TYPES.get(type) ?? type, element: elements[atom], name: names[atom] },
          ...{ residue: residues.names[atoms.residues[atom]], hydrogens: hydrogens.length },
          groupCharge: neighbors[atom].filter(isHeavy).reduce((sum, other) => sum + united[other], united[atom]),
        });
    if (radius === undefined) unknownTypes.add(type);
    else {
      radii[atom] = radius;
      for (const hydrogen of hydrogens) radii[hydrogen] = 0;
    }
  }
  return { radii, unknownTypes: [...unknownTypes] };
}
