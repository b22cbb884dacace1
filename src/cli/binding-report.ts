import { signed } from '../forcefield/report.js';
import { formatTable } from '../formats/table.js';
import type { Binding } from '../workflows/bind.js';
import { describeGrid, describeSurroundings } from '../workflows/reports/solvation.js';

/** Residues in the report; the CSV file and the JSON have all. */
const LISTED = 10;

const FREE_LIGAND = {
  membrane: 'the free ligand stays at its place in the membrane (see --free-ligand)',
  water: 'the free ligand is in bulk water',
};

function describeResidues({ perResidue = [] }: Binding): string {
  const largest = perResidue.toSorted((a, b) => Math.abs(b.electrostatic) - Math.abs(a.electrostatic)).slice(0, LISTED);
  const rows = largest.map(({ partner, residue, chain, number, insertionCode, coulomb, polar, electrostatic }) => ({
    ...{ partner, residue: [residue, chain, `${number}${insertionCode}`].filter(Boolean).join(' ') },
    ...{ coulomb, polar, electrostatic },
  }));
  return `\nLargest terms by residue, kcal/mol\n${formatTable(rows)}`;
}

function describeScan({ saltScan }: Binding): string {
  if (!saltScan) return '';
  const rows = saltScan.points.map((point) => ({ ...point, salt: String(point.salt) }));
  const slope = `${saltScan.slope.toFixed(2)} kcal/mol per decade of salt (${saltScan.ionsReleased.toFixed(2)} ions released)`;
  return `\nSalt scan, mol/L and kcal/mol\n${formatTable(rows)}Slope ${slope}\n`;
}

export function describeBinding(result: Binding): string {
  const { species, energy, buriedArea, grid, fineGrid, settings } = result;
  const { soluteDielectric, solventDielectric, salt, temperature, freeLigand } = settings;
  const amount = (value: number) => `${value.toFixed(2).padStart(10)} kcal/mol`;
  const partner = ({ atoms, netCharge }: typeof species.ligand) => `${atoms} atoms, net charge ${signed(netCharge)} e`;
  const lines = [
    ['Receptor', partner(species.receptor)],
    ['Ligand', partner(species.ligand)],
    ['Solvent', `dielectric ${solventDielectric} (solute ${soluteDielectric}), salt ${salt} mol/L, ${temperature} K`],
    ...describeSurroundings(settings),
    ...(freeLigand ? [['', FREE_LIGAND[freeLigand]]] : []),
    ['Method', `Poisson-Boltzmann, ${settings.nonlinear ? 'nonlinear, ' : ''}${describeGrid(grid)}`],
    ...(fineGrid ? [['Focus', `${settings.focus}, ${describeGrid(fineGrid)}`]] : []),
    ['Coulomb', amount(energy.coulomb)],
    ['Polar', amount(energy.polar)],
    ['Electrostatic', `${amount(energy.electrostatic)}  ± ${energy.polarError.toFixed(2)}`],
    ['Nonpolar', `${amount(energy.nonpolar)}  (buried area ${buriedArea.toFixed(0)} Å²)`],
    ['Total', amount(energy.total)],
  ];
  return (
    lines.map(([label, value]) => `${label.padEnd(15)}${value}\n`).join('') +
    describeScan(result) +
    describeResidues(result)
  );
}

/** The result without its columns of atoms. */
export const bindingJson = ({ perAtom: _, molecule: __, ...rest }: Binding): object => rest;
