import { LineCursor, splitFields } from '../lines.js';
import { type ParameterRecords, RECORD_KINDS, readRecord, recordKindOf, withoutComment } from './records.js';

/** A line that is no parameter record. */
export interface KeywordLine {
  readonly file: string;
  readonly line: number;
  /** In lower case. */
  readonly keyword: string;
  /** The rest of the line, without its comment. */
  readonly text: string;
  readonly values: readonly string[];
}

/** A key or parameter file; the two share their syntax. */
export interface KeywordFile {
  readonly kind: 'key' | 'parameters';
  readonly lines: readonly KeywordLine[];
  /** In the order of the file. */
  readonly records: ParameterRecords;
}

const recordsBy = <List>(listOf: (kind: keyof ParameterRecords) => List) =>
  Object.fromEntries(RECORD_KINDS.map((kind) => [kind, listOf(kind)])) as Record<keyof ParameterRecords, List>;

export const noRecords = () => recordsBy((): number[][] => []);

export function readKeywordFile(text: string, file: string, kind: KeywordFile['kind']): KeywordFile {
  const cursor = new LineCursor(text, file);
  const lines: KeywordLine[] = [];
  const records = noRecords();
  for (let line = cursor.next(); line !== undefined; line = cursor.next()) {
    const [, word, rest] = /^\s*([a-z]\S*)(.*)/i.exec(line) ?? [];
    if (word === undefined) continue;
    const keyword = word.toLowerCase();
    const recordKind = recordKindOf(keyword);
    // Parameter files hold prose without comment marks, and a sentence may begin with "torsion".
    if (recordKind && (kind === 'key' || /^\s+[+-]?\d/.test(rest))) {
      records[recordKind].push(readRecord(cursor, recordKind, rest));
    } else {
      const content = withoutComment(rest).trim();
      lines.push({ keyword, text: content, values: splitFields(content), file, line: cursor.line });
    }
  }
  return { kind, lines, records };
}

/** Kinds that Tinker stores by number, so that a later record replaces an earlier one in any file. */
const NUMBERED_KINDS = ['atom', 'vdw', 'polarize', 'solute', 'charge', 'gaussian', 'drude', 'electronegativity'];

/** The records of all files, with those that take precedence first. A later file overrides an earlier one. */
export function mergeRecords(files: readonly KeywordFile[]): ParameterRecords {
  return recordsBy((kind) =>
    files.toReversed().flatMap((file) => {
      const lastWins = NUMBERED_KINDS.includes(kind) || (file.kind === 'key' && kind !== 'multipole');
      return lastWins ? file.records[kind].toReversed() : file.records[kind];
    }),
  );
}

/** The lines that name parameter files, with their paths unquoted. */
export function parameterPaths({ lines }: KeywordFile): (KeywordLine & { readonly path: string })[] {
  return lines
    .filter(({ keyword, text }) => /^parameters?$/.test(keyword) && !/^none$/i.test(text))
    .map((line) => ({ ...line, path: /^"(.*)"/.exec(line.text)?.[1] ?? line.values[0] ?? '' }));
}
