import { sumOf } from '../../kernels/tasks.js';
import { signed } from '../forcefield/report.js';
import type { TableRow } from '../formats/csv.js';
import type { Molecule } from '../molecule/structure.js';
import type { Solvation } from '../workflows/solvate.js';

export function describeSolvation({ atoms, netCharge, energy, area, grid, settings }: Solvation): string {
  const { soluteDielectric, solventDielectric, salt, temperature, forcefield, radii } = settings;
  const amount = (value: number) => `${value.toFixed(2).padStart(10)} kcal/mol`;
  const lines = [
    ['Solute', `${atoms} atoms, net charge ${signed(netCharge)} e; charges: ${forcefield}, radii: ${radii}`],
    ['Solvent', `dielectric ${solventDielectric} (solute ${soluteDielectric}), salt ${salt} mol/L, ${temperature} K`],
    ...(grid ? [['Grid', `${grid.shape.join(' × ')} nodes at ${grid.spacing} Å`]] : []),
    ['Polar', `${amount(energy.polar)}  ± ${energy.polarError.toFixed(2)}`],
    ['Nonpolar', `${amount(energy.nonpolar)}  for ${area.toFixed(0)} Å²`],
    ['Total', amount(energy.total)],
  ];
  return lines.map(([label, value]) => `${label.padEnd(10)}${value}\n`).join('');
}

/** The result without its long columns. */
export function solvationJson({ perAtom: _, potential: __, prepared, ...rest }: Solvation): object {
  return { ...rest, report: prepared?.report };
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
