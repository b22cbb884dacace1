import { isMetal } from './covalent.js';

export interface Ion {
  readonly element: string;
  readonly charge: number;
  /** Whether it is likely the remains of a larger group, as the iron of a heme or the tungsten of a tungstate. */
  readonly isDoubtful?: boolean;
}

/** No ion of a higher charge exists on its own. */
const HIGHEST_BARE_CHARGE = 4;

/** The usual charge of each element as an ion. A metal that is not listed is taken as +2. */
const ELEMENTS_BY_CHARGE: readonly (readonly [number, string])[] = [
  [-1, 'F Cl Br I'],
  [0, 'He Ne Ar Kr Xe'],
  [1, 'Li Na K Rb Cs Ag Tl Au'],
  [2, 'Be Mg Ca Sr Ba Ra Mn Fe Co Ni Cu Zn Cd Hg Pb Pd Pt Sn'],
  [3, 'Al Ga In Sc Y Cr Ru Rh Ir Os Sb Bi La Ce Pr Nd Sm Eu Gd Tb Dy Ho Er Tm Yb Lu'],
  [4, 'Zr Hf Th Pu'],
  [5, 'V'],
  [6, 'Mo W U'],
];
const CHARGES = new Map(
  ELEMENTS_BY_CHARGE.flatMap(([charge, elements]) => elements.split(' ').map((element) => [element, charge] as const)),
);

/** Residue names of the PDB, Amber and CHARMM that are not the element's symbol, or that fix another charge. */
const NAMED_IONS: Readonly<Record<string, readonly [string, number]>> = {
  ...{ LIT: ['Li', 1], SOD: ['Na', 1], POT: ['K', 1], RUB: ['Rb', 1], CES: ['Cs', 1], CAL: ['Ca', 2], BAR: ['Ba', 2] },
  ...{ CLA: ['Cl', -1], IOD: ['I', -1], FE: ['Fe', 3], EU: ['Eu', 2], V: ['V', 3], '3CO': ['Co', 3], '3NI': ['Ni', 3] },
} as const;

export const usualIonCharge = (element: string): number => CHARGES.get(element) ?? (isMetal(element) ? 2 : 0);

/** The ion that a residue of one atom is, by its name (ZN, SOD, FE2, Na+, MG2+) or else by its element. */
export function ionOf(residueName: string, element: string): Ion | undefined {
  const name = residueName.toUpperCase();
  const named = NAMED_IONS[name];
  if (named) return { element: named[0], charge: named[1] };
  const [, letters = '', digit] = name.match(/^([A-Z]{1,2})([1-4])?[+-]?$/) ?? [];
  const symbol = letters.slice(0, 1) + letters.slice(1).toLowerCase();
  const usual = CHARGES.get(symbol);
  if (usual === undefined) {
    return CHARGES.has(element) ? { element, charge: usualIonCharge(element), isDoubtful: name !== 'ION' } : undefined;
  }
  return {
    element: symbol,
    charge: digit && usual > 0 ? Number(digit) : usual,
    isDoubtful: usual > HIGHEST_BARE_CHARGE,
  };
}
