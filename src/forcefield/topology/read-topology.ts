import { InputError } from '../../../core/errors.js';
import { isPrmtop } from '../../formats/amber/prmtop-sections.js';
import { readCharmmParameters } from '../../formats/charmm/read-parameters.js';
import { isPsf } from '../../formats/charmm/read-psf.js';
import type { Include } from '../../formats/gromacs/preprocess.js';
import { isTpr } from '../../formats/gromacs/tpr-cursor.js';
import { gunzip, isGzip } from '../../formats/gzip.js';
import { checkInputSize } from '../../formats/limits.js';
import { decodeText } from '../../formats/text.js';
import { topologyFromTop } from '../gromacs/topology-from-top.js';
import { topologyFromTpr } from '../gromacs/topology-from-tpr.js';
import { topologyFromPrmtop } from '../prmtop/topology-from-prmtop.js';
import { topologyFromPsf } from '../psf/topology-from-psf.js';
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
  readonly parameters?: Iterable<NamedContent>;
  /** For a GROMACS top: the file that `from` includes as `path`, or undefined if there is none. */
  readonly include?: Include;
}

/** A section, or the include that brings the first. */
const GROMACS_TOP = /^[ \t]*(?:\[[ \t]*\w+[ \t]*\]|#[ \t]*include\b)/m;

function* decoded(files: Iterable<NamedContent>) {
  for (const { name, content } of files) yield { name, text: decodeText(content, name) };
}

/** Reads a topology of any supported format, gzipped or not. The content tells the format. */
export function readTopology(content: Uint8Array | string, options: TopologyOptions = {}): TopologyFile {
  const { name = 'topology', parameters = [], include } = options;
  checkInputSize(content.length, name);
  const unpacked = typeof content !== 'string' && isGzip(content) ? gunzip(content, name) : content;
  if (typeof unpacked !== 'string' && isTpr(unpacked)) return topologyFromTpr(unpacked, name);
  const text = decodeText(unpacked, name);
  if (isPsf(text)) return topologyFromPsf(text, name, readCharmmParameters(decoded(parameters)));
  if (isPrmtop(text)) return topologyFromPrmtop(text, name);
  if (GROMACS_TOP.test(text)) return topologyFromTop(text, { name, include });
  const cause = 'the file is not a topology: an Amber prmtop with %FLAG lines, a GROMACS top or tpr, or a CHARMM psf';
  throw new InputError(cause, { file: name });
}
