import { InputError } from '../../core/errors.js';
import { gunzip, isGzip } from './gzip.js';
import { checkInputSize } from './limits.js';

/** The first bytes of files that users mistake for text. */
const SIGNATURES: readonly (readonly [start: string, advice: string])[] = [
  ['PK\x03\x04', 'a zip archive or an office document; unpack it or save it as plain text'],
  ['\x1f\x8b', 'compressed twice; unpack it once first'],
  ['BZh9', 'compressed with bzip2; unpack it first'],
  ['\xfd7zXZ', 'compressed with xz; unpack it first'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd; unpack it first'],
  ['\x1f\x9d', 'compressed with compress (.Z); unpack it first'],
  ['{\\rtf', 'rich text; save it as plain text'],
  ['\xff\xfe\0\0', 'in UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32; save it as UTF-8'],
];

function refuseKnownBinary(bytes: Uint8Array, file: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) throw new InputError(`the file is ${known[1]}`, { file });
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return 'utf-8';
}

function decodeBytes(content: Uint8Array, file: string): string {
  const bytes = isGzip(content) ? gunzip(content, file) : content;
  refuseKnownBinary(bytes, file);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    // A legacy code page. One character a byte keeps the columns, and only remarks hold such letters.
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** Undoes what editors, word processors and the joining of files leave behind. */
function normalize(text: string): string {
  const unified = text.replace(/\r\r\n|\r\n?/g, '\n').replace(/[\ufeff\u200b]/g, '');
  const plain = unified.replace(/[\f\v\u00a0\u2007\u2009\u202f]/g, ' ').replace(/[\u2212\u2013]/g, '-');
  return plain.endsWith('\x1a') ? plain.slice(0, -1) : plain;
}

/** The one place where input becomes text: any usual encoding in, gzipped or not, lines that end in `\n` out. */
export function decodeText(content: string | Uint8Array, file: string): string {
  checkInputSize(content.length, file);
  let text = typeof content === 'string' ? content : decodeBytes(content, file);
  if (/[^\n\t -~]/.test(text)) {
    text = normalize(text);
    const control = text.search(/[^\n\t -\uffff]/);
    if (control >= 0) {
      const cause = `the file holds binary data, not text (control character ${text.charCodeAt(control)})`;
      throw new InputError(cause, { file, line: lineAt(text, control) });
    }
  }
  if (!/\S/.test(text)) throw new InputError('the file is empty', { file });
  return text;
}
