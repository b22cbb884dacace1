import { pointAt } from '../../grids/vector.js';
import { signed } from '../forcefield/report.js';
import type { Energy } from '../workflows/energy.js';
import { describeForces, forcesJson } from '../workflows/reports/forces.js';

function describeSurroundings({ settings }: Energy): string[] {
  const {
    method,
    solventDielectric,
    salt,
    cell,
    spaceGroup,
    operators = 1,
    ewaldCutoff,
    ewaldCoefficient,
    pmeGrid,
  } = settings;
  if (method !== 'pme')
    return [`Solvent   ${method}${method === 'vacuum' ? '' : `, dielectric ${solventDielectric}, salt ${salt} mol/L`}`];
  return [
    `Cell      ${[cell].flat().join(', ')}; ${spaceGroup}${operators > 1 ? `, energies of 1/${operators} of the cell` : ''}`,
    `Ewald     cutoff ${ewaldCutoff?.toFixed(1)} Å, β ${ewaldCoefficient?.toFixed(4)}/Å, mesh ${pmeGrid?.join(' × ')}`,
  ];
}

const rowsOf = (tensor: Float64Array) => [0, 1, 2].map((row) => pointAt(tensor, row));

function describeVirial(title: string, tensor: Float64Array | undefined): string[] {
  const rows = tensor && rowsOf(tensor).map((row) => row.map((value) => value.toFixed(4).padStart(15)).join(''));
  return rows ? ['', `${title}, kcal/mol`, ...rows] : [];
}

/** `notes` are further lines of the heading. */
export function describeEnergy(result: Energy, notes: readonly string[] = []): string {
  const lines = [
    `Solute    ${result.atoms} atoms, net charge ${signed(result.netCharge)} e; force field: ${result.settings.forcefield}`,
    ...describeSurroundings(result),
    ...notes,
    '',
    ...Object.entries(result.energy).map(
      ([name, value]) => `${name.padEnd(16)}${value.toFixed(4).padStart(14)} kcal/mol`,
    ),
    ...describeVirial('Virial', result.virial),
    ...describeVirial('Virial of rigid molecules', result.molecularVirial),
  ];
  return `${lines.join('\n')}\n${result.forces ? describeForces(result, result.forces) : ''}`;
}

export function energyJson({ atoms, netCharge, energy, forces, molecule: _, prepared, ...rest }: Energy): object {
  const tensors = {
    virial: rest.virial && rowsOf(rest.virial),
    molecularVirial: rest.molecularVirial && rowsOf(rest.molecularVirial),
  };
  return {
    atoms,
    netCharge,
    energy,
    ...(forces && forcesJson(forces, prepared)),
    ...rest,
    ...tensors,
    report: prepared?.report,
  };
}
