import type { Grid } from '../../../grids/grid.js';
import { length } from '../../../grids/vector.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { PoissonSettings } from '../../continuum/pb/options.js';
import { signed } from '../../forcefield/report.js';
import type { TableRow } from '../../formats/csv.js';
import type { Molecule } from '../../molecule/structure.js';
import type { Solvation } from '../solvate.js';
import { isPoisson } from '../system-options.js';
import { describeForces, forcesJson } from './forces.js';
import { describePoints, pointsJson } from './points.js';

const METHODS = {
  fd: 'Poisson-Boltzmann',
  mib: 'Poisson-Boltzmann, matched interface and boundary',
  iim: 'Poisson-Boltzmann, immersed interface',
  bem: 'Poisson-Boltzmann',
  geoflow: 'geometric flow',
  gk: 'Generalized Kirkwood',
  gb: 'generalized Born',
};

export const describeGrid = ({ shape, spacing }: Grid): string => `${shape.join(' × ')} nodes at ${spacing} Å`;

/** Labels and texts for what a plain solvent lacks. */
export function describeSurroundings(settings: Partial<PoissonSettings>): string[][] {
  const { ions, boundary = 'free', cell, membraneThickness, membraneCenter = 0, membraneProfile } = settings;
  const membrane = [
    membraneThickness && `${membraneThickness.toFixed(1)} Å thick`,
    `centred at z = ${membraneCenter.toFixed(1)} Å`,
    `dielectric ${membraneProfile ?? settings.membraneDielectric}`,
  ];
  return [
    ...(ions ? [['Ions', `${ions} (charge:mol/L)`]] : []),
    ...((membraneThickness ?? membraneProfile) ? [['Membrane', membrane.filter(Boolean).join(', ')]] : []),
    ...(boundary === 'free' ? [] : [['Boundary', cell ? `${boundary}; sides ${cell} Å` : boundary]]),
  ];
}

const POLARIZABLE: Readonly<Partial<Record<string, string>>> = {
  ...{ amoeba: 'AMOEBA multipoles', gaussian: 'Gaussian multipoles' },
  ...{ drude: 'Drude oscillators', capacity: 'bond capacities' },
};

export function describeSolvation(result: Solvation): string {
  const { atoms, netCharge, energy, area, grid, dipole, molecule, forces, settings } = result;
  const { method, soluteDielectric, solventDielectric, salt, temperature, forcefield, radii, gbModel } = settings;
  const amount = (value: number) => `${value.toFixed(2).padStart(10)} kcal/mol`;
  const parameters = POLARIZABLE[forcefield ?? ''] ?? `charges: ${forcefield}, radii: ${radii}`;
  const resolution = grid ? describeGrid(grid) : result.mesh && `${result.mesh.panels} boundary elements`;
  const { interfaceRows: rows, flow } = result;
  const lines = [
    ['Solute', `${atoms} atoms, net charge ${signed(netCharge)} e; ${parameters}`],
    ['Solvent', `dielectric ${solventDielectric} (solute ${soluteDielectric}), salt ${salt} mol/L, ${temperature} K`],
    ...describeSurroundings(settings),
    ['Method', [METHODS[method], settings.nonlinear && 'nonlinear', gbModel, resolution].filter(Boolean).join(', ')],
    ...(rows ? [['Interface', `${rows.lowerOrder} of ${rows.cutEdges} cut edges fell back to a lower order`]] : []),
    ...(flow
      ? [['Surface', `${flow.area.toFixed(1)} Å², ${flow.volume.toFixed(1)} Å³, after ${flow.cycles} cycles`]]
      : []),
    ...(result.fineGrid ? [['Focus', `${settings.focus}, ${describeGrid(result.fineGrid)}`]] : []),
    ...(dipole
      ? [['Dipole', `${length(dipole.solvent).toFixed(2)} e·Å (${length(dipole.vacuum).toFixed(2)} in vacuum)`]]
      : []),
    ['Polar', amount(energy.polar) + (isPoisson(method) ? `  ± ${energy.polarError.toFixed(2)}` : '')],
    ['Nonpolar', `${amount(energy.nonpolar)}  (accessible area ${area.toFixed(0)} Å²)`],
    ['Total', amount(energy.total)],
  ];
  const summary = lines.map(([label, value]) => `${label.padEnd(10)}${value}\n`).join('');
  const forceTable = forces && molecule ? describeForces({ ...result, molecule }, forces) : '';
  return summary + forceTable + (result.points ? describePoints(result.points) : '');
}

/** The result without its long columns and maps, but for the forces and points. */
export function solvationJson(result: Solvation): object {
  const { prepared, forces, points, ...rest } = result;
  const left = {
    perAtom: undefined,
    molecule: undefined,
    potential: undefined,
    dielectricMap: undefined,
    ionDensity: undefined,
    characteristic: undefined,
  };
  return {
    ...rest,
    ...left,
    ...(forces && forcesJson(forces, prepared)),
    points: points && pointsJson(points),
    report: prepared?.report,
  };
}

const residueCells = ({ residues }: Molecule, residue: number): TableRow => ({
  chain: residues.chains[residue],
  residue: residues.names[residue],
  number: residues.numbers[residue],
  insertionCode: residues.insertionCodes[residue],
});

function energyCells({ charges }: Molecule, { perAtom }: Solvation, first: number, end: number): TableRow {
  const [charge, area, polar, nonpolar] = [charges, perAtom.area, perAtom.polar, perAtom.nonpolar].map((column) =>
    sumOf(column.subarray(first, end)),
  );
  return { charge: Number(charge.toFixed(6)), area, polar, nonpolar, total: polar + nonpolar };
}

export function atomRows(molecule: Molecule, result: Solvation): TableRow[] {
  return molecule.atoms.names.map((atom, index) => ({
    ...residueCells(molecule, molecule.atoms.residues[index]),
    atom,
    radius: molecule.radii[index],
    ...(result.perAtom.bornRadius && { bornRadius: result.perAtom.bornRadius[index] }),
    ...energyCells(molecule, result, index, index + 1),
  }));
}

export function residueRows(molecule: Molecule, result: Solvation): TableRow[] {
  const { names, firstAtoms } = molecule.residues;
  return names.map((_, index) => ({
    ...residueCells(molecule, index),
    ...energyCells(molecule, result, firstAtoms[index], firstAtoms[index + 1]),
  }));
}
