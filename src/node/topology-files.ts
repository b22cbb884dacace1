import { readTopology } from '../forcefield/topology/read-topology.js';
import type { TopologyFile } from '../forcefield/topology/topology.js';
import { inputName, readInputFile } from './files.js';

export interface TopologyFileOptions {
  /** For a psf: the paths of CHARMM's prm, str and rtf files. */
  readonly parameters?: readonly string[];
}

/** Reads a topology of any supported format, with the files that it needs. */
export async function readTopologyFile(path: string, options: TopologyFileOptions = {}): Promise<TopologyFile> {
  const read = async (file: string) => ({ name: inputName(file), content: await readInputFile(file) });
  const { name, content } = await read(path);
  return readTopology(content, { name, parameters: await Promise.all((options.parameters ?? []).map(read)) });
}
