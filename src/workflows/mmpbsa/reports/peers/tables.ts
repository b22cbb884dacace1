// The energy tables of MMPBSA.py and gmx_MMPBSA: which rows they have, and under which names.
import { GAS_TERMS, ROLES, SOLVATION_TERMS } from '../../model.js';
import type { Energies, Estimate, FrameEnergies, Mmpbsa, Mutant, Table, Terms } from '../../result.js';
import type { Method, Program } from '../../settings.js';
import { differenceOfIndependent, estimate } from '../../statistics.js';
import { seriesOf } from '../../summary/energies.js';
import { isCancelled } from '../digest.js';
import { INTERNAL_TERMS, METHOD_NAMES, type Row, TABLES } from '../names.js';
import { oneLine } from '../text.js';
import { oneLetterCode } from './residues.js';

/** The wild type, or a mutant. */
export interface Variant {
  readonly frames: readonly FrameEnergies[];
  readonly summary: Energies<Estimate>;
}

export interface PeerRow {
  readonly row: Row;
  readonly name: string;
  readonly estimate: Estimate;
  readonly valueIn: (terms: Terms<number>) => number;
}

export interface PeerTable {
  readonly table: Table;
  readonly rows: readonly PeerRow[];
}

const GAS_NAMES = {
  ...{ bond: 'BOND', angle: 'ANGLE', dihedral: 'DIHED', ureyBradley: 'UB', improper: 'IMP', cmap: 'CMAP' },
  ...{ vdw: 'VDWAALS', electrostatic: 'EEL', polarization: 'EPOLZ', vdw14: '1-4 VDW', electrostatic14: '1-4 EEL' },
};
const SOLVATION_NAMES = {
  gb: { polar: 'EGB', nonpolar: 'ESURF' },
  pb: { polar: 'EPB', nonpolar: 'ENPOLAR', dispersion: 'EDISPER' },
  gk: { polar: 'EGK', nonpolar: 'ENPOLAR', dispersion: 'EDISPER' },
};
const SUM_NAMES = {
  'MMPBSA.py': { gas: 'G gas', solvation: 'G solv', total: 'TOTAL' },
  gmx_MMPBSA: { gas: 'GGAS', solvation: 'GSOLV', total: 'TOTAL' },
};

const NOTHING: Estimate = { mean: 0, deviation: 0, error: 0, correlatedError: 0 };

const isSum = (row: Row) => row === 'gas' || row === 'solvation' || row === 'total';
export const methodHeading = (method: Method) => `${METHOD_NAMES[method].toUpperCase()}:`;

export const hasOneTrajectory = ({ bodies }: Mmpbsa) =>
  bodies.receptor?.trajectories.length === 0 && bodies.ligand?.trajectories.length === 0;

export function mutantLabel({ residue, mutant }: Mutant, program: Program): string {
  const { name, chain, number, insertionCode, position } = residue;
  if (program === 'MMPBSA.py') return oneLine(`${oneLetterCode(name)}${position}${mutant[0]}`);
  return oneLine(`${chain}/${number}${insertionCode && `:${insertionCode}`} - ${name}x${mutant}`);
}

/** Below `verbose=2`, MMPBSA.py leaves the terms that cancel out of its tables, and out of their sums too. */
function hiddenTerms(result: Mmpbsa, delta: Terms<Estimate> | undefined): readonly Row[] {
  const { program, verbosity } = result.settings;
  const cancel = delta && INTERNAL_TERMS.every((term) => isCancelled(delta[term] ?? NOTHING));
  return program === 'MMPBSA.py' && verbosity < 2 && hasOneTrajectory(result) && cancel ? INTERNAL_TERMS : [];
}

export function peerTables(result: Mmpbsa, { frames, summary }: Variant, method: Method): PeerTable[] {
  const { program, verbosity } = result.settings;
  const means = summary.methods[method] ?? {};
  const hidden = hiddenTerms(result, means.delta);
  const names: Partial<Record<Row, string>> = { ...GAS_NAMES, ...SOLVATION_NAMES[method], ...SUM_NAMES[program] };
  const rows: Row[] = [
    ...GAS_TERMS.filter((term) => !hidden.includes(term) && ROLES.some((role) => means[role]?.[term])),
    ...SOLVATION_TERMS.filter((term) => names[term]),
    ...(['gas', 'solvation', 'total'] as const),
  ];
  // MMPBSA.py adds the variances of separate trajectories, even if their frames could be paired.
  const addsVariances = program === 'MMPBSA.py' && !hasOneTrajectory(result);
  const meanOf = (table: Table, row: Row) => {
    const [complex, receptor, ligand] = ROLES.map((role) => means[role]?.[row] ?? NOTHING);
    return table === 'delta' && addsVariances
      ? differenceOfIndependent(complex, receptor, ligand)
      : means[table]?.[row];
  };
  const rowOf = (table: Table, row: Row): PeerRow => {
    const without = row === 'gas' || row === 'total' ? hidden : [];
    const valueIn = (terms: Terms<number>) => without.reduce((sum, term) => sum - (terms[term] ?? 0), terms[row] ?? 0);
    const mean = without.length > 0 ? estimate(seriesOf(frames, method, table).map(valueIn)) : meanOf(table, row);
    const prefix = program === 'MMPBSA.py' && table === 'delta' && isSum(row) ? 'DELTA ' : '';
    return { row, name: prefix + names[row], estimate: mean ?? NOTHING, valueIn };
  };
  const isBrief = program === 'MMPBSA.py' && verbosity === 0 && means.delta;
  return TABLES.filter((table) => means[table] && (table === 'delta' || !isBrief)).map((table) => ({
    table,
    rows: rows.map((row) => rowOf(table, row)),
  }));
}
