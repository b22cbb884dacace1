import { SINCE } from './tpr-cursor.js';

/** A function as a tpr file stores it. */
export interface TprFunction {
  /** As in functions.ts. */
  readonly name: string;
  readonly atomCount: number;
  /** Its parameters: `r` for a real and `i` for an integer. */
  readonly layout: string;
  /** The places among them of the values in a top file's order, where they are not the first. */
  readonly places?: readonly number[];
}

const r = (count: number) => 'r'.repeat(count);
const stored = (name: string, atomCount: number, layout: string, places?: number[]) => ({
  name,
  atomCount,
  layout,
  places,
});
/** Entries of the list that only hold energies during a run. */
const totals = (count: number): TprFunction[] => Array(count).fill(stored('total', 0, ''));

/** The functions of a version of the format, by the numbers that they have there. */
export function tprFunctions(version: number): TprFunction[] {
  const since = (first: number, ...functions: TprFunction[]) => (version >= first ? functions : []);
  /** The values of state A, followed from some version on by those of state B. */
  const states = (count: number, perturbedSince: number) => r(version >= perturbedSince ? 2 * count : count);
  const site = (atomCount: number, layout: string) => stored('virtual site', atomCount, layout);
  const born = stored('generalized Born pair', 2, version < SINCE.noImplicitSolvent ? r(5) : '');
  return [
    stored('bond', 2, r(4)),
    stored('GROMOS-96 bond', 2, r(4)),
    stored('Morse bond', 2, states(3, SINCE.perturbedBonds)),
    stored('cubic bond', 2, r(3)),
    stored('connection', 2, ''),
    stored('harmonic restraint', 2, r(4)),
    stored('FENE bond', 2, r(2)),
    stored('tabulated bond', 2, 'rir'),
    stored('tabulated bond without exclusions', 2, 'rir'),
    stored('flat-bottomed restraint', 2, r(8)),
    stored('angle', 3, r(4)),
    stored('GROMOS-96 angle', 3, r(4)),
    ...since(98, stored('restricted angle', 3, states(2, SINCE.perturbedBending))),
    ...since(76, stored('linear angle', 3, r(4))),
    stored('bond-bond cross term', 3, r(3)),
    stored('bond-angle cross term', 3, r(4)),
    stored('Urey-Bradley angle', 3, states(4, SINCE.perturbedBonds)),
    stored('quartic angle', 3, r(6)),
    stored('tabulated angle', 3, 'rir'),
    stored('proper dihedral', 4, 'rrrri', [0, 1, 4]),
    stored('Ryckaert-Bellemans dihedral', 4, r(12)),
    ...since(98, stored('restricted dihedral', 4, states(2, SINCE.perturbedBending))),
    ...since(98, stored('combined bending-torsion term', 4, states(6, SINCE.perturbedBending))),
    // Fourier dihedrals, which are stored in this form.
    stored('Ryckaert-Bellemans dihedral', 4, r(12)),
    stored('harmonic improper', 4, r(4)),
    stored('periodic improper', 4, 'rrrri', [0, 1, 4]),
    stored('tabulated dihedral', 4, 'rir'),
    stored('cmap', 5, 'ii'),
    ...[born, born, born, ...totals(2)],
    stored('pair', 2, r(4)),
    ...totals(1),
    stored('pair with charges', 2, r(5)),
    stored('pair of [ pairs_nb ]', 2, r(4)),
    stored('Lennard-Jones', 2, r(2)),
    stored('Buckingham', 2, r(3)),
    ...totals(version >= 93 ? 9 : 8),
    stored('polarization', 2, r(1)),
    stored('water polarization', 5, r(6)),
    stored('Thole polarization', 4, r(version >= SINCE.shortThole ? 3 : 4)),
    ...since(76, stored('anharmonic polarization', 2, r(3))),
    stored('position restraint', 1, r(12)),
    ...since(90, stored('position restraint', 1, `i${r(5)}`)),
    stored('distance restraint', 2, `ii${r(4)}`),
    ...totals(1),
    stored('orientation restraint', 2, `iii${r(3)}`),
    ...totals(1),
    stored('angle restraint', 4, 'rrrri'),
    stored('angle restraint', 2, 'rrrri'),
    stored('dihedral restraint', 4, version >= SINCE.perturbedDihedralRestraints ? r(6) : `ii${r(3)}`),
    ...totals(1),
    stored('constraint', 2, r(2)),
    stored('constraint without exclusions', 2, r(2)),
    stored('settle', version >= SINCE.settleAtoms ? 3 : 1, r(2)),
    ...since(121, site(2, '')),
    site(3, r(1)),
    ...since(118, site(3, r(1))),
    ...[site(4, r(2)), site(4, r(2)), site(4, r(2)), site(4, r(3)), site(5, r(3)), site(5, r(3)), site(2, 'ir')],
    ...totals(13),
    ...since(79, ...totals(5)),
    ...since(117, ...totals(1)),
    ...since(137, ...totals(1)),
  ];
}
