import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { type Options, resolveOptions } from '../../core/options.js';
import { signed } from '../forcefield/report.js';
import { describeResidue } from '../molecule/structure.js';
import { type Energy, energy, energyOptions, forceOptions } from '../workflows/energy.js';
import { reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { preparationFromFlags } from './preparation-flags.js';
import { addSystemFlags, readSystemFile, type tinkerOptions } from './system-flags.js';
import { formatTable } from './table.js';

type Flags = Options<typeof energyOptions & typeof tinkerOptions & typeof reportOptions>;

const triples = (values: Float64Array) =>
  Array.from({ length: values.length / 3 }, (_, atom) => Array.from(values.subarray(3 * atom, 3 * atom + 3)));

function describeForces({ molecule, prepared }: Energy, forces: Float64Array): string {
  const { names, residues } = molecule.atoms;
  const fixed = (value: number) => value.toFixed(4).padStart(10);
  const rows = triples(forces).map(([x, y, z], atom) => ({
    atom: atom + 1,
    name: names[atom],
    ...(prepared && { residue: describeResidue(molecule, residues[atom]) }),
    ...{ '         x': fixed(x), '         y': fixed(y), '         z': fixed(z) },
  }));
  return `\nForces, kcal/mol/Å\n${formatTable(rows)}`;
}

function describeEnergy(result: Energy): string {
  const { forcefield, method, solventDielectric, salt } = result.settings;
  const solvent = method === 'vacuum' ? method : `${method}, dielectric ${solventDielectric}, salt ${salt} mol/L`;
  const lines = [
    `Solute    ${result.atoms} atoms, net charge ${signed(result.netCharge)} e; force field: ${forcefield}`,
    `Solvent   ${solvent}`,
    '',
    ...Object.entries(result.energy).map(
      ([name, value]) => `${name.padEnd(16)}${value.toFixed(4).padStart(14)} kcal/mol`,
    ),
  ];
  return `${lines.join('\n')}\n${result.forces ? describeForces(result, result.forces) : ''}`;
}

/** `inputAtoms` ties the forces to the file, since preparation adds and drops atoms. */
function energyJson({ molecule: _, prepared, forces, ...rest }: Energy): object {
  const { atoms, netCharge, energy } = rest;
  const perAtom = forces && { forces: triples(forces), inputAtoms: prepared?.inputAtoms };
  return Object.assign({ atoms, netCharge, energy }, perAtom, rest, { report: prepared?.report });
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const settings = resolveOptions(energyOptions, flags);
  if (settings.forces && !flags.json && (flags.csv || paths.length > 1)) {
    throw new InputError('a table of files has no place for --forces; add --json');
  }
  await startThreads(settings.threads);
  const { prepare } = await preparationFromFlags(flags);
  await runBatch<Energy>(paths, flags, {
    async compute(path) {
      const input = await readSystemFile(path, flags);
      return withProgress((control) => energy(input, { ...settings, ...prepare, ...control }));
    },
    text: describeEnergy,
    row: ({ atoms, netCharge, energy }) => ({ atoms, netCharge, ...energy }),
    json: energyJson,
  });
}

export function define(command: Command): void {
  command.argument('<files...>', 'Tinker xyz, PDB or mmCIF files, gzipped or not; - is standard input');
  addFlags(command, 'Output', { ...forceOptions, ...reportOptions });
  addSystemFlags(command).action(run);
}
