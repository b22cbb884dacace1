import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Command, Option as Flag } from 'commander';
import { InputError } from '../../core/errors.js';
import { signed } from '../forcefield/report.js';
import { formatTable } from '../formats/table.js';
import { writeStructure } from '../formats/write-structure.js';
import { checkWritable, makeFolder, readStructureFile } from '../node/files.js';
import { type Prepared, prepare } from '../workflows/prepare.js';
import { runBatch } from './batch.js';
import { structureFormatOf, writeTextFile } from './coordinates.js';
import { addStructureInputs } from './inputs.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';

interface Flags {
  readonly output?: string;
  readonly json?: boolean;
  readonly csv?: boolean;
}

type Result = Prepared & { readonly output: string | undefined };

const statOf = (path: string) => (path !== '-' && existsSync(path) ? statSync(path) : undefined);
const canonicalPath = (path: string) => (statOf(path)?.isFile() ? realpathSync(path) : undefined);

/** Names that promise a format or a compression which is not written. Any other name gets PQR. */
const OTHER_EXTENSIONS = /\.(mol2?|sdf|gro|xyzq?r?|pdbqt|psf|prmtop|parm7|crd|json|csv|bz2|xz|zip|zst)(\.gz)?$/i;

const formatOf = (path: string) => structureFormatOf(path) ?? 'pqr';

/** Where each input is written. Every fault is found here, before any work. */
function planOutputs(paths: readonly string[], { output, json, csv }: Flags): ReadonlyMap<string, string> {
  if (output === undefined) return new Map();
  if (output === '-' && (json || csv || paths.length > 1)) {
    throw new InputError('-o - prints one structure, and cannot be combined with --json, --csv or several inputs');
  }
  const isFolder = paths.length > 1 || output.endsWith('/') || statOf(output)?.isDirectory();
  if (isFolder && !statOf(output)?.isDirectory() && (statOf(output) || /\.(pqr|pdb|cif)$/i.test(output))) {
    throw new InputError(`-o must name a folder when there are several inputs, not the file ${output}`);
  }
  if (!isFolder && OTHER_EXTENSIONS.test(output)) {
    throw new InputError(`-o writes .pqr, .pdb or .cif files, and cannot write the format of ${output}`);
  }
  const stem = (path: string) => (path === '-' ? 'stdin' : basename(path).replace(/(\.\w+)?(\.gz)?$/i, ''));
  const outputs = new Map(paths.map((path) => [path, isFolder ? join(output, `${stem(path)}.pqr`) : output]));
  const inputs = new Set(paths.flatMap((path) => canonicalPath(path) ?? []));
  const writers = new Map<string, string>();
  for (const [path, target] of outputs) {
    if (inputs.has(canonicalPath(target) ?? ''))
      throw new InputError(`${target} is an input, and would be overwritten`);
    if (writers.has(target))
      throw new InputError(`${writers.get(target)} and ${path} would both be written to ${target}`);
    writers.set(target, path);
  }
  if (isFolder) makeFolder(output);
  for (const target of outputs.values()) checkWritable(target);
  return outputs;
}

function describe({ molecule, netCharge, report, settings, output }: Result): string {
  const { forcefield, radii, ph } = settings;
  const caveat = output && formatOf(output) === 'pdb' ? ' (PDB holds no charges or radii; PQR and mmCIF do)' : '';
  const summary = [
    ['Atoms', `${molecule.atoms.count} in ${molecule.residues.count} residues`],
    ['Net charge', `${signed(netCharge)} e`],
    ['Parameters', `charges: ${forcefield}; radii: ${radii}`],
    ...(forcefield !== 'file' ? [['Protonation', `as the input shows, else by model pKa values at pH ${ph}`]] : []),
    ['Read', `${report.atomsRead} atoms`],
    ['Dropped', `${report.atomsDropped} atoms, among them ${report.watersDropped} water molecules`],
    ['Added', `${report.hydrogensAdded} hydrogens, ${report.heavyAtomsAdded} other atoms`],
    ['Written to', output ? output + caveat : 'no file; give one with -o'],
  ];
  const changes = report.changes.map(({ kind, residue, detail }) => ({ change: kind, residue, detail }));
  const lines = summary.map(([label, value]) => `${label.padEnd(13)}${value}\n`);
  return lines.join('') + (changes.length > 0 ? `\n${formatTable(changes)}` : '');
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const options = await preparationFromFlags(flags);
  const outputs = planOutputs(paths, flags);
  await runBatch<Result>(paths, flags, {
    async compute(path) {
      const prepared = await prepare(await readStructureFile(path, options.read), options.prepare);
      const output = outputs.get(path);
      if (output !== undefined) await writeTextFile(output, writeStructure(prepared.molecule, formatOf(output)));
      return { ...prepared, output };
    },
    text: (result) => (result.output === '-' ? '' : describe(result)),
    row: ({ molecule, netCharge, report: { changes: _, ...counts }, output }) => ({
      atoms: molecule.atoms.count,
      netCharge,
      ...counts,
      ...(output === undefined ? {} : { output }),
    }),
    json: ({ molecule, netCharge, output, report, nonpolar, settings, warnings }) => ({
      ...{ atoms: molecule.atoms.count, residues: molecule.residues.count, netCharge },
      ...{ output, report, nonpolar, settings, warnings },
    }),
  });
}

export function define(command: Command): void {
  const help = 'write a .pqr, .pdb or .cif file, or with several inputs a folder of PQR files; - is standard output';
  addStructureInputs(command).addOption(new Flag('-o, --output <path>', help).helpGroup('Output:'));
  addPreparationFlags(command).action(run);
  // Every command takes --threads. Preparation needs only one.
  command.addOption(new Flag('--threads <number>').hideHelp());
}
