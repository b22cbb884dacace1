import type { Row } from '../../formats/gromacs/row.js';

/** The atoms in a row of a directive, and its functions by number from 1. */
interface Directive {
  readonly atomCount: number;
  readonly functions: readonly string[];
}

const directive = (atomCount: number, functions: string): Directive => ({
  atomCount,
  functions: functions.split(/,\s+/),
});

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  bonds: directive(
    2,
    `bond, GROMOS-96 bond, Morse bond, cubic bond, connection, harmonic restraint, FENE bond, tabulated bond,
    tabulated bond without exclusions, flat-bottomed restraint`,
  ),
  pairs: directive(2, 'pair, pair with charges'),
  pairsnb: directive(2, 'pair of [ pairs_nb ]'),
  angles: directive(
    3,
    `angle, GROMOS-96 angle, bond-bond cross term, bond-angle cross term, Urey-Bradley angle, quartic angle, -,
    tabulated angle, linear angle, restricted angle`,
  ),
  dihedrals: directive(
    4,
    `proper dihedral, harmonic improper, Ryckaert-Bellemans dihedral, periodic improper, Fourier dihedral, -, -,
    tabulated dihedral, proper dihedral, restricted dihedral, combined bending-torsion term`,
  ),
  cmap: directive(5, 'cmap'),
  constraints: directive(2, 'constraint, constraint without exclusions'),
  settles: directive(1, 'settle'),
  virtualsites1: directive(2, 'virtual site'),
  virtualsites2: directive(3, 'virtual site, virtual site'),
  virtualsites3: directive(4, 'virtual site, virtual site, virtual site, virtual site'),
  virtualsites4: directive(5, 'virtual site, virtual site'),
  virtualsitesn: directive(1, 'virtual site, virtual site, virtual site'),
  polarization: directive(2, 'polarization, anharmonic polarization'),
  waterpolarization: directive(5, 'water polarization'),
  tholepolarization: directive(4, 'Thole polarization'),
  distancerestraints: directive(2, 'distance restraint, distance restraint'),
  dihedralrestraints: directive(4, 'dihedral restraint'),
  orientationrestraints: directive(2, 'orientation restraint'),
  anglerestraints: directive(4, 'angle restraint'),
  anglerestraintsz: directive(2, 'angle restraint'),
};

/** The function whose number is the field at `index`. A row that ends before it has function 1. */
export function functionOf(row: Row, index: number, { functions }: Directive): string {
  // pdb2gmx marks the mirror image of a virtual site by a minus sign.
  const number = index < row.fields.length ? Math.abs(row.number(index, 'the function type')) : 1;
  const name = functions[number - 1] ?? '-';
  if (name === '-') throw row.error(`this directive has no function type ${number}`);
  return name;
}
