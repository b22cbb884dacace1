import { InputError } from '../../../core/errors.js';
import { Cursor, quote } from '../lines.js';
import type { KeywordFile, KeywordLine } from './read-keywords.js';

const TRUTHS: Readonly<Record<string, boolean>> = {
  ...{ true: true, t: true, on: true, yes: true },
  ...{ false: false, f: false, off: false, no: false },
};

/** The settings in a series of files, where the last line of a keyword holds. Remembers which were asked for. */
export class Keywords {
  readonly lines: readonly KeywordLine[];
  private readonly latest: ReadonlyMap<string, KeywordLine>;
  private readonly asked = new Set<string>();

  constructor(private readonly files: readonly KeywordFile[]) {
    this.lines = files.flatMap((file) => file.lines);
    this.latest = new Map(this.lines.map((line) => [line.keyword, line]));
  }

  find(keyword: string): KeywordLine | undefined {
    this.asked.add(keyword);
    return this.latest.get(keyword);
  }

  number(keyword: string, least = Number.NEGATIVE_INFINITY): number | undefined {
    const line = this.find(keyword);
    if (!line) return undefined;
    const cursor = new Cursor(line.file);
    cursor.line = line.line;
    const value = cursor.number(line.values[0] ?? '', `the value of ${keyword}`);
    if (value < least) throw cursor.error(`${keyword} must be at least ${least}, not ${value}`);
    return value;
  }

  /** One of `choices`, which are in lower case. */
  choice<const Choice extends string>(keyword: string, choices: readonly Choice[]): Choice | undefined {
    const line = this.find(keyword);
    if (!line) return undefined;
    const choice = choices.find((name) => name === line.values[0]?.toLowerCase());
    if (choice) return choice;
    const supported = choices.join(', ').toUpperCase();
    throw new InputError(`${keyword} ${quote(line.text)} is not supported; the choices are ${supported}`, line);
  }

  /** A keyword on its own means true. */
  flag(keyword: string): boolean | undefined {
    const line = this.find(keyword);
    if (!line) return undefined;
    const value = TRUTHS[(line.values[0] ?? 'true').toLowerCase()];
    if (typeof value !== 'boolean') throw new InputError(`${keyword} is ${quote(line.text)}, not TRUE or FALSE`, line);
    return value;
  }

  /** The lines of one kind of file whose keyword nobody has asked for. */
  unread(kind: KeywordFile['kind']): KeywordLine[] {
    const lines = this.files.flatMap((file) => (file.kind === kind ? file.lines : []));
    return lines.filter(({ keyword }) => !this.asked.has(keyword));
  }
}
