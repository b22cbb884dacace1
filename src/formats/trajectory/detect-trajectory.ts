import { InputError } from '../../../core/errors.js';
import { checkInputSize } from '../limits.js';
import { decodeText } from '../text.js';
import { XdrCursor } from '../xdr.js';
import { bytesSource } from './bytes-source.js';
import { dcdDialect, openDcd } from './dcd.js';
import type { Expectation, Frames } from './frames.js';
import { openGro } from './gro.js';
import { openInpcrd } from './inpcrd.js';
import { openMdcrd } from './mdcrd.js';
import { isNumberLine } from './mdcrd-layout.js';
import { openNetcdf } from './netcdf.js';
import { openPdbModels } from './pdb-models.js';
import type { ByteSource } from './trajectory.js';
import { openTrr, TRR_MAGIC } from './trr.js';
import { openXtc, XTC_MAGICS } from './xtc.js';

type Opener = (source: ByteSource, expectation: Expectation) => Promise<Frames>;

const HEAD_BYTES = 2 ** 14;
const UNKNOWN = 'no trajectory in a known format (Amber NetCDF, mdcrd, inpcrd, xtc, trr, dcd, PDB or gro)';

/** What users give in place of a trajectory that can be read. */
const MISTAKES: readonly (readonly [sign: RegExp, what: string])[] = [
  [/^\x89HDF/, 'NetCDF-4 or another HDF5 file; convert it with "nccopy -k 64-bit-offset", or save it as xtc or dcd'],
  [/^.{16}GENERAL INFO/s, 'a TNG trajectory; convert it to xtc or trr with "gmx trjconv"'],
  [/^.{8}VERSION /s, 'a GROMACS run input, not a trajectory'],
  [/^(?:%VERSION|%FLAG|PSF\b)/, 'a topology, not a trajectory'],
];

function binaryOpener(head: Uint8Array, file: string): Opener | undefined {
  if (head.length < 4) return undefined;
  const magic = new XdrCursor(head, file).int32();
  if (XTC_MAGICS.includes(magic)) return openXtc;
  if (magic === TRR_MAGIC) return openTrr;
  if (String.fromCharCode(...head.subarray(0, 3)) === 'CDF' && [1, 2, 5].includes(head[3])) return openNetcdf;
  const dialect = dcdDialect(head);
  return dialect && ((source) => openDcd(source, dialect));
}

function textOpener(text: string): Opener | undefined {
  const [first, second = '', third = ''] = text.split('\n', 3);
  if (/^\s*\d+(?:\s+[-+.\dEe]+)*\s*$/.test(second))
    return /^\s*-?\d+\s*[A-Za-z]|^\s*\d+\s*\d[A-Za-z]/.test(third) ? openGro : openInpcrd;
  if ([first, second, third].some(isNumberLine)) return openMdcrd;
  if (/^(?:data_|loop_)/m.test(text)) return undefined;
  return /^(?:ATOM|HETATM|MODEL |CRYST1|HEADER|REMARK)/m.test(text) ? openPdbModels : undefined;
}

/** Text that cannot be read as bytes: UTF-16, a byte-order mark, old line ends, or typographic blanks and dashes. */
const needsDecoding = (head: string) => /^\xef\xbb\xbf|\0|\r[^\r\n]|\xa0|\xe2[\x80\x88]/.test(head);

/** Opens the frames with the reader that the content calls for. */
export async function openFrames(source: ByteSource, expectation: Expectation): Promise<Frames> {
  const file = source.name;
  const head = await source.read(0, HEAD_BYTES);
  const openBinary = binaryOpener(head, file);
  if (openBinary) return openBinary(source, expectation);

  const start = String.fromCharCode(...head);
  const mistake = MISTAKES.find(([sign]) => sign.test(start));
  if (mistake) throw new InputError(`the file is ${mistake[1]}`, { file });
  let open: Opener | undefined;
  try {
    open = textOpener(decodeText(head, file));
  } catch (error) {
    // Only binary data are placed at a line. Other causes, such as an archive, say more than we could.
    if (!(error instanceof InputError && error.line)) throw error;
  }
  if (!open) throw new InputError(source.truncation ?? `the content is ${UNKNOWN}`, { file });
  if (!needsDecoding(start)) return open(source, expectation);
  checkInputSize(source.size, file);
  const text = decodeText(await source.read(0, source.size), file);
  return open(bytesSource(file, new TextEncoder().encode(text)), expectation);
}
