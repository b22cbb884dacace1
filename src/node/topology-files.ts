import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type NamedContent, readTopology } from '../forcefield/topology/read-topology.js';
import type { TopologyFile } from '../forcefield/topology/topology.js';
import { checkInputSize } from '../formats/limits.js';
import { explaining, inputName, readInputFile, readStructureFile } from './files.js';
import { gromacsIncludes } from './gromacs-includes.js';

export interface TopologyFileOptions {
  /** For a psf: CHARMM's prm, str and rtf files, or folders of them. A later file overrides an earlier one. */
  readonly parameters?: readonly string[];
}

const PARAMETER_FILE = /(?:\.(?:prm|par|str|rtf)|^(?:par|top)\w*\.inp)(?:\.gz)?$/i;

const STRUCTURE_FILE = /\.(?:pdb|cif|mmcif)(?:\.gz)?$/i;

const statsOf = (path: string) => explaining('read', path, () => statSync(path, { throwIfNoEntry: false }));

/** In the order in which CHARMM reads them: stream files add to the others, so they come last. */
function parametersIn(folder: string): string[] {
  if (!statsOf(folder)?.isDirectory()) return [];
  const isStream = (name: string) => Number(/\.str(?:\.gz)?$/i.test(name));
  return explaining('read the folder', folder, () => readdirSync(folder))
    .filter((name) => PARAMETER_FILE.test(name) && !name.startsWith('.'))
    .sort()
    .sort((a, b) => isStream(a) - isStream(b))
    .map((name) => join(folder, name))
    .filter((path) => statsOf(path)?.size && statsOf(path)?.isFile());
}

/** CHARMM-GUI keeps `toppar` one level above the folder of each program. */
function parametersNear(psf: string): string[] {
  const folder = dirname(psf);
  const own = parametersIn(join(folder, 'toppar'));
  return [...(own.length > 0 ? own : parametersIn(join(folder, '..', 'toppar'))), ...parametersIn(folder)];
}

/** A generator, so that the disk is touched only if the topology turns out to be a psf. */
function* parameterFiles(psf: string, given: readonly string[]): Iterable<NamedContent> {
  const expand = (path: string) => (statsOf(path)?.isDirectory() ? parametersIn(path) : [path]);
  for (const name of given.length > 0 ? given.flatMap(expand) : parametersNear(psf)) {
    checkInputSize(statsOf(name)?.size ?? 0, name);
    yield { name, content: explaining('read the file', name, () => readFileSync(name)) };
  }
}

/**
 * Reads a topology of any supported format, with the files that it needs. Unless they are given, the parameters of a
 * psf are those beside it and in `toppar`.
 */
export async function readTopologyFile(
  path: string,
  { parameters = [] }: TopologyFileOptions = {},
): Promise<TopologyFile> {
  if (STRUCTURE_FILE.test(path))
    return (await import('../workflows/structure-topology.js')).topologyOf(await readStructureFile(path));
  const options = { name: inputName(path), parameters: parameterFiles(path, parameters), include: gromacsIncludes() };
  return readTopology(await readInputFile(path), options);
}
