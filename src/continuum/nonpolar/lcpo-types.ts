// The atom types of Weiser, Shenkin and Still 1999, with the numbers and the rules of cpptraj's `surf`.
import { graphOf } from '../../forcefield/graph.js';
import type { Structure } from '../../molecule/structure.js';

/** The van der Waals radius in Å, which depends on the element alone, and P₁ to P₄. */
export type LcpoType = readonly [radius: number, number, number, number, number];

/** For one, two, ... heavy neighbours. */
const SATURATED_CARBON: readonly LcpoType[] = [
  [1.7, 0.77887, -0.28063, -0.0012968, 0.00039328],
  [1.7, 0.56482, -0.19608, -0.0010219, 0.0002658],
  [1.7, 0.23348, -0.072627, -0.00020079, 0.00007967],
  [1.7, 0, 0, 0, 0],
];
const UNSATURATED_CARBON: readonly LcpoType[] = [
  SATURATED_CARBON[0],
  [1.7, 0.51245, -0.15966, -0.00019781, 0.00016392],
  [1.7, 0.070344, -0.019015, -0.000022009, 0.000016875],
  SATURATED_CARBON[3],
];
const NITROGEN: readonly LcpoType[] = [
  [1.65, 0.73511, -0.22116, -0.00089148, 0.0002523],
  [1.65, 0.41102, -0.12254, -0.000075448, 0.00011804],
  [1.65, 0.062577, -0.017874, -0.00008312, 0.000019849],
  [1.65, 0, 0, 0, 0],
];
const AMINE: readonly LcpoType[] = [
  // Amber's P₁, which gives a lysine's nitrogen a negative area. Users' numbers depend on it.
  [1.65, 0.078602, -0.29198, -0.0006537, 0.00036247],
  [1.65, 0.22599, -0.036648, -0.0012297, 0.000080038],
  [1.65, 0.051481, -0.012603, -0.00032006, 0.000024774],
  NITROGEN[3],
];
const OXYGEN: readonly LcpoType[] = [
  [1.6, 0.77914, -0.25262, -0.0016056, 0.00035071],
  [1.6, 0.49392, -0.16038, -0.00015512, 0.00016453],
];
const CARBONYL: LcpoType = [1.6, 0.68563, -0.1868, -0.00135573, 0.00023743];
const CARBOXYLATE: LcpoType = [1.6, 0.88857, -0.33421, -0.0018683, 0.00049372];
const THIOL: LcpoType = [1.9, 0.7722, -0.26393, 0.0010629, 0.0002179];
const SULFUR: LcpoType = [1.9, 0.54581, -0.19477, -0.0012873, 0.00029247];
const PHOSPHINE: LcpoType = [1.9, 0.3865, -0.18249, -0.0036598, 0.0004264];
const PHOSPHATE: LcpoType = [1.9, 0.03873, -0.0089339, 0.0000083582, 0.0000030381];
const FLUORINE: LcpoType = [1.47, CARBONYL[1], CARBONYL[2], CARBONYL[3], CARBONYL[4]];
const MAGNESIUM: LcpoType = [1.18, OXYGEN[1][1], OXYGEN[1][2], OXYGEN[1][3], OXYGEN[1][4]];

/** Amber's type names refine the choice; element and bonds decide for any other name. */
function typeOf(element: string, name: string, bonds: number, heavyBonds: number): LcpoType | undefined {
  const byNeighbors = (types: readonly LcpoType[]) => types[Math.min(Math.max(heavyBonds, 1), types.length) - 1];
  switch (element) {
    case '':
    case 'H':
    case 'Zn':
      return undefined;
    case 'C':
      return byNeighbors(bonds === 4 ? SATURATED_CARBON : UNSATURATED_CARBON);
    case 'N':
      return byNeighbors(name === 'N3' ? AMINE : NITROGEN);
    case 'O':
      if (name === 'O') return CARBONYL;
      return name.startsWith('O2') ? CARBOXYLATE : byNeighbors(OXYGEN);
    case 'S':
      return name.startsWith('SH') ? THIOL : SULFUR;
    case 'P':
      return heavyBonds >= 4 ? PHOSPHATE : PHOSPHINE;
    case 'F':
      return FLUORINE;
    case 'Mg':
      return MAGNESIUM;
    default:
      return UNSATURATED_CARBON[1];
  }
}

/** Hydrogens, virtual sites and zinc have none: they neither show nor cover any area. */
export function lcpoTypes({ atoms, bonds }: Pick<Structure, 'atoms' | 'bonds'>): (LcpoType | undefined)[] {
  const { elements, types } = atoms;
  return graphOf(atoms.count, bonds).map((listed, atom) => {
    const neighbors = listed.filter((other, place) => elements[other] !== '' && listed.indexOf(other) === place);
    const heavy = neighbors.filter((other) => elements[other] !== 'H');
    return typeOf(elements[atom], types?.[atom].toUpperCase() ?? '', neighbors.length, heavy.length);
  });
}
