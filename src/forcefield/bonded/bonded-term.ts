import type { SerialKernels } from '../../../kernels/generated/module.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import type { BondedParameters, Column, Cosines, CoupledTorsions, Springs, TorsionTorsions } from './parameters.js';
import { packGrid } from './torsion-grid.js';

type BondedKernel = {
  [Name in keyof SerialKernels]: SerialKernels[Name] extends SerialKernels['sumStretches'] ? Name : never;
}[keyof SerialKernels];

/** One kind of term, with its columns in the order in which its kernel reads them. */
interface Table {
  readonly kernel: BondedKernel;
  readonly atoms: Column;
  readonly columns: readonly Column[];
  readonly constants?: readonly number[];
}

/** Eight arms of two vectors each. */
const SCRATCH_LENGTH = 48;

const springs = (kernel: BondedKernel, { atoms, stiffness, ideal, anharmonic = [] }: Springs): Table => ({
  kernel,
  atoms,
  columns: [stiffness, ideal],
  constants: [0, 1, 2, 3].map((power) => anharmonic[power] ?? 0),
});

const torsions = (kernel: BondedKernel, rows: Cosines, ...more: Column[]): Table => ({
  kernel,
  atoms: rows.atoms,
  columns: [
    rows.amplitude,
    rows.periodicity,
    Array.from(rows.phase, Math.cos),
    Array.from(rows.phase, Math.sin),
    ...more,
  ],
});

const coupled = (kernel: BondedKernel, rows: CoupledTorsions) => torsions(kernel, rows, rows.part, rows.ideal);

function gridTable({ atoms, grid, chiralAtom, grids }: TorsionTorsions): Table {
  const packed = grids.map(packGrid);
  const starts = packed.map((_, index) => packed.slice(0, index).reduce((sum, { length }) => sum + length, 0));
  const atomsOf = (row: number) => [0, 1, 2, 3, 4].map((place) => atoms[5 * row + place]);
  const gridOfRow = Array.from(grid);
  return {
    kernel: 'sumTorsionTorsions',
    atoms: Array.from(chiralAtom).flatMap((chiral, row) => [...atomsOf(row), chiral < 0 ? atoms[5 * row + 2] : chiral]),
    columns: [
      gridOfRow.map((index) => starts[index]),
      gridOfRow.map((index) => grids[index].firstAngles.length),
      gridOfRow.map((index) => grids[index].secondAngles.length),
    ],
    constants: packed.flat(),
  };
}

type Kinds = Required<BondedParameters>;

const TABLES: { readonly [Kind in keyof Kinds]: (rows: Kinds[Kind]) => Table } = {
  bond: (rows) => springs('sumStretches', rows),
  angle: (rows) => springs('sumBends', rows),
  inPlaneAngle: (rows) => springs('sumInPlaneBends', rows),
  fourierAngle: ({ atoms, amplitude, periodicity, phase }) => ({
    kernel: 'sumFourierBends',
    atoms,
    columns: [amplitude, periodicity, phase],
  }),
  stretchBend: (rows) => ({
    kernel: 'sumStretchBends',
    atoms: rows.atoms,
    columns: [rows.firstStiffness, rows.secondStiffness, rows.firstLength, rows.secondLength, rows.angle],
  }),
  ureyBradley: (rows) => springs('sumStretches', rows),
  outOfPlaneBend: (rows) => {
    const thirdOfPlane = Array.from(rows.stiffness, () => (rows.plane === 'allinger' ? 3 : 1));
    return springs('sumOutOfPlaneBends', { ...rows, ideal: thirdOfPlane });
  },
  torsion: (rows) => torsions('sumTorsions', rows),
  improperTorsion: (rows) => torsions('sumTorsions', rows),
  harmonicImproper: ({ atoms, stiffness, ideal }) => ({
    kernel: 'sumHarmonicTorsions',
    atoms,
    columns: [stiffness, Array.from(ideal, Math.cos), Array.from(ideal, Math.sin)],
  }),
  piTorsion: ({ atoms, amplitude }) => ({ kernel: 'sumPiTorsions', atoms, columns: [amplitude] }),
  stretchTorsion: (rows) => coupled('sumStretchTorsions', rows),
  angleTorsion: (rows) => coupled('sumAngleTorsions', rows),
  torsionTorsion: gridTable,
};

function tableOf<Kind extends keyof Kinds>(parameters: Partial<Kinds>, kind: Kind): Table | undefined {
  const rows: Kinds[Kind] | undefined = parameters[kind];
  return rows && TABLES[kind](rows);
}

function recordOf(
  workspace: Workspace,
  { atoms, columns, constants = [] }: Table,
  energies: Float64Array | null = null,
) {
  const rows = columns[0].length;
  const values = workspace.array(Float64Array, rows * columns.length);
  columns.forEach((column, place) => {
    for (let row = 0; row < rows; row++) values[row * columns.length + place] = column[row];
  });
  return workspace.record('BondedTable', {
    rows,
    atomsInRow: atoms.length / Math.max(rows, 1),
    valuesInRow: columns.length,
    atoms: workspace.array(Int32Array, atoms),
    values,
    constants: workspace.array(Float64Array, constants),
    arms: workspace.array(Float64Array, SCRATCH_LENGTH),
    energies,
  });
}

/** The rows of one kind of term, if there are any: their atoms, and each one's energy until the next call. */
export function bondedRows(workspace: Workspace, parameters: BondedParameters, kind: keyof BondedParameters) {
  const table = tableOf(parameters, kind);
  if (!table) return undefined;
  const energies = workspace.array(Float64Array, table.columns[0].length);
  const record = recordOf(workspace, table, energies);
  return {
    atoms: (parameters[kind] ?? table).atoms,
    energies(positions: Float64Array): Float64Array {
      workspace.call(table.kernel, record, positions, null);
      return energies;
    },
  };
}

export interface BondedTerm extends EnergyTerm {
  readonly bonded: BondedParameters;
}

export const isBonded = (term: EnergyTerm): term is BondedTerm => 'bonded' in term;

/** All bonded terms of a molecule, in double precision. */
export function bondedTerm(workspace: Workspace, parameters: BondedParameters): BondedTerm {
  const names: string[] = [];
  const parts = (Object.keys(TABLES) as (keyof Kinds)[]).flatMap((kind) => {
    const table = tableOf(parameters, kind);
    if (!table) return [];
    const name = kind === 'inPlaneAngle' || kind === 'fourierAngle' ? 'angle' : kind;
    if (!names.includes(name)) names.push(name);
    return [{ kernel: table.kernel, record: recordOf(workspace, table), slot: names.indexOf(name) }];
  });
  const energies = new Float64Array(names.length);
  return {
    names,
    bonded: parameters,
    evaluate(positions, gradient) {
      energies.fill(0);
      for (const { kernel, record, slot } of parts)
        energies[slot] += workspace.call(kernel, record, positions, gradient);
      return energies;
    },
  };
}
