import { InputError } from '../../../core/errors.js';
import { decodeText } from '../text.js';
import { bytesSource } from './bytes-source.js';
import type { Expectation, Frames } from './frames.js';
import { openInpcrd } from './inpcrd.js';
import { openMdcrd } from './mdcrd.js';
import { isNumberLine } from './mdcrd-layout.js';
import type { ByteSource } from './trajectory.js';

type Opener = (source: ByteSource, expectation: Expectation) => Promise<Frames>;

const HEAD_BYTES = 2 ** 16;
const FORMATS = 'Amber NetCDF, mdcrd, inpcrd, xtc, trr, dcd, PDB or gro';

function textOpener(text: string): Opener | undefined {
  const [, second = '', third = ''] = text.split('\n', 3);
  if (/^\s*\d+(?:\s+[-+.\dEe]+)*\s*$/.test(second)) return openInpcrd;
  if (isNumberLine(second) || isNumberLine(third)) return openMdcrd;
  return undefined;
}

/** Text that cannot be read as bytes: UTF-16, a byte-order mark, old line ends, or typographic blanks and dashes. */
const needsDecoding = (head: string) => /^\xef\xbb\xbf|\0|\r[^\r\n]|\n.*[\x80-\xff]/.test(head);

/** Opens the frames with the reader that the content calls for. */
export async function openFrames(source: ByteSource, expectation: Expectation): Promise<Frames> {
  const file = source.name;
  const head = await source.read(0, HEAD_BYTES);
  const start = Array.from(head, (byte) => String.fromCharCode(byte)).join('');

  const open = textOpener(decodeText(head, file));
  if (!open) throw new InputError(`the content is no trajectory in a known format (${FORMATS})`, { file });
  if (!needsDecoding(start)) return open(source, expectation);
  const text = decodeText(await source.read(0, source.size), file);
  return open(bytesSource(file, new TextEncoder().encode(text)), expectation);
}
