import { InputError } from '../../../core/errors.js';
import { isPrmtop } from '../../formats/amber/prmtop-sections.js';
import { decodeText } from '../../formats/text.js';
import { topologyFromPrmtop } from '../prmtop/topology-from-prmtop.js';
import type { TopologyFile } from './topology.js';

export interface NamedContent {
  /** The file's name, for messages. */
  readonly name: string;
  readonly content: Uint8Array | string;
}

export interface TopologyOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** For a psf: CHARMM's prm, str and rtf files. A later file overrides an earlier one. */
  readonly parameters?: readonly NamedContent[];
  /** For a GROMACS top: the file that `from` includes as `path`, or undefined if there is none. */
  readonly include?: (path: string, from: string) => NamedContent | undefined;
}

/** Reads a topology of any supported format, gzipped or not. The content tells the format. */
export function readTopology(content: Uint8Array | string, { name = 'topology' }: TopologyOptions = {}): TopologyFile {
  const text = decodeText(content, name);
  if (isPrmtop(text)) return topologyFromPrmtop(text, name);
  throw new InputError('the file is not an Amber prmtop', { file: name });
}
