// What reports call methods, terms and residues.
import type { Term } from '../model.js';
import type { Mmpbsa, Mutant, ResidueLabel, Table } from '../result.js';
import { METHODS, type Method } from '../settings.js';

export type Row = Term | 'gas' | 'solvation' | 'total';

export const TABLES = ['complex', 'receptor', 'ligand', 'delta'] as const;

export const METHOD_NAMES: Readonly<Record<Method, string>> = {
  gb: 'Generalized Born',
  pb: 'Poisson Boltzmann',
  gk: 'Generalized Kirkwood',
};

/** In the order of printing. */
export const ROW_NAMES: Readonly<Record<Row, string>> = {
  ...{ bond: 'Bonds', angle: 'Angles', dihedral: 'Dihedrals', ureyBradley: 'Urey-Bradley', improper: 'Impropers' },
  ...{ cmap: 'Torsion maps', vdw: 'van der Waals', electrostatic: 'Electrostatic', polarization: 'Polarization' },
  ...{ vdw14: '1-4 van der Waals', electrostatic14: '1-4 electrostatic', gas: 'Gas phase' },
  ...{ polar: 'Polar solvation', nonpolar: 'Nonpolar solvation', dispersion: 'Dispersion' },
  ...{ solvation: 'Solvation', total: 'Total' },
};

/** The terms within a molecule, which cancel on binding where the partners are cut from the complex. */
export const INTERNAL_TERMS: readonly Row[] = [
  ...(['bond', 'angle', 'dihedral', 'ureyBradley', 'improper', 'cmap'] as const),
  ...(['vdw14', 'electrostatic14'] as const),
];

export const methodsIn = ({ summary }: Mmpbsa): Method[] => METHODS.filter((method) => summary.methods[method]);

/** The table that a run is about. */
export const mainTable = ({ bodies }: Mmpbsa): Table => (bodies.ligand ? 'delta' : 'complex');

export const capitalized = (text: string) => text[0].toUpperCase() + text.slice(1);

export const residueName = ({ name, chain, number, insertionCode }: ResidueLabel) =>
  [name, chain, `${number}${insertionCode}`].filter(Boolean).join(' ');

export const mutantName = ({ residue, mutant, soluteDielectric }: Mutant) =>
  `${residueName(residue)} → ${mutant}${soluteDielectric === undefined ? '' : ` (solute dielectric ${soluteDielectric})`}`;

export const shareName = ({ residue, other }: { residue: ResidueLabel; other?: ResidueLabel }) =>
  other ? `${residueName(residue)} – ${residueName(other)}` : residueName(residue);
