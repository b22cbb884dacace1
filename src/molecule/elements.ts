export interface Element {
  readonly symbol: string;
  readonly atomicNumber: number;
  /** Da. */
  readonly mass: number;
  /** Å. */
  readonly covalentRadius: number;
}

/** Symbol, atomic weight (as in OpenMM) and covalent radius (Cordero 2008: sp³ carbon, low-spin metals), H to Cm. */
const TABLE = `
H 1.0079 0.31, He 4.003 0.28, Li 6.9412 1.28, Be 9.0122 0.96, B 10.812 0.84, C 12.011 0.76,
N 14.007 0.71, O 15.999 0.66, F 18.998 0.57, Ne 20.18 0.58, Na 22.99 1.66, Mg 24.305 1.41,
Al 26.982 1.21, Si 28.086 1.11, P 30.974 1.07, S 32.066 1.05, Cl 35.453 1.02, Ar 39.948 1.06,
K 39.098 2.03, Ca 40.078 1.76, Sc 44.956 1.70, Ti 47.867 1.60, V 50.942 1.53, Cr 51.996 1.39,
Mn 54.938 1.39, Fe 55.845 1.32, Co 58.933 1.26, Ni 58.693 1.24, Cu 63.546 1.32, Zn 65.409 1.22,
Ga 69.723 1.22, Ge 72.641 1.20, As 74.922 1.19, Se 78.963 1.20, Br 79.904 1.20, Kr 83.798 1.16,
Rb 85.468 2.20, Sr 87.621 1.95, Y 88.906 1.90, Zr 91.224 1.75, Nb 92.906 1.64, Mo 95.942 1.54,
Tc 98 1.47, Ru 101.07 1.46, Rh 102.91 1.42, Pd 106.42 1.39, Ag 107.87 1.45, Cd 112.41 1.44,
In 114.82 1.42, Sn 118.71 1.39, Sb 121.76 1.39, Te 127.6 1.38, I 126.9 1.39, Xe 131.29 1.40,
Cs 132.91 2.44, Ba 137.33 2.15, La 138.91 2.07, Ce 140.12 2.04, Pr 140.91 2.03, Nd 144.24 2.01,
Pm 145 1.99, Sm 150.36 1.98, Eu 151.96 1.98, Gd 157.25 1.96, Tb 158.93 1.94, Dy 162.5 1.92,
Ho 164.93 1.92, Er 167.26 1.89, Tm 168.93 1.90, Yb 173.04 1.87, Lu 174.97 1.87, Hf 178.49 1.75,
Ta 180.95 1.70, W 183.84 1.62, Re 186.21 1.51, Os 190.23 1.44, Ir 192.22 1.41, Pt 195.08 1.36,
Au 196.97 1.36, Hg 200.59 1.32, Tl 204.38 1.45, Pb 207.21 1.46, Bi 208.98 1.48, Po 209 1.40,
At 210 1.50, Rn 222.02 1.50, Fr 223 2.60, Ra 226 2.21, Ac 227 2.15, Th 232.04 2.06,
Pa 231.04 2.00, U 238.03 1.96, Np 237 1.90, Pu 244 1.87, Am 243 1.80, Cm 247 1.69`;

const known = new Map<string, Element>();
let parsedRows: string[] | undefined;

function tableRows(): string[] {
  parsedRows ??= TABLE.trim().split(/,\s/);
  return parsedRows;
}

/** Empty for a site that is no element. */
export const elementSymbol = (atomicNumber: number): string => tableRows()[atomicNumber - 1]?.split(' ')[0] ?? '';

/** The element with this symbol, in any case. Deuterium counts as hydrogen. */
export function findElement(symbol: string): Element | undefined {
  const seen = known.get(symbol);
  if (seen || !/^[a-z]{1,2}$/i.test(symbol)) return seen;
  const proper = /^d$/i.test(symbol) ? 'H' : symbol[0].toUpperCase() + symbol.slice(1).toLowerCase();
  const rows = tableRows();
  const index = rows.findIndex((row) => row.startsWith(`${proper} `));
  if (index < 0) return undefined;
  const [, mass, covalentRadius] = rows[index].split(' ').map(Number);
  const element = { symbol: proper, atomicNumber: index + 1, mass, covalentRadius };
  known.set(symbol, element);
  return element;
}
