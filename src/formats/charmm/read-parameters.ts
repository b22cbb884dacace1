import { LineCursor, splitFields } from '../lines.js';

/** How many atom types begin a line of each section. */
const TYPES_IN_LINE = { bond: 2, angle: 3, dihedral: 4, improper: 4, cmap: 8, nonbonded: 1, nbfix: 2 } as const;

export type ParameterKind = keyof typeof TYPES_IN_LINE;

/** CHARMM knows a keyword by its first four letters. */
const SECTIONS: Readonly<Record<string, ParameterKind | 'other' | undefined>> = {
  ...{ BOND: 'bond', ANGL: 'angle', THET: 'angle', DIHE: 'dihedral', PHI: 'dihedral', CMAP: 'cmap' },
  ...{ IMPR: 'improper', IMPH: 'improper', NONB: 'nonbonded', NBON: 'nonbonded', NBFI: 'nbfix' },
  ...{ ATOM: 'other', HBON: 'other', NBTH: 'other', THOL: 'other', EQUI: 'other' },
};
const TAKES_OPTIONS = ['NONB', 'NBON', 'HBON', 'THOL'];

/** One line of parameters. Its numbers are read on use, so a fault in a line that no atom needs does no harm. */
export interface ParameterLine {
  readonly file: string;
  readonly line: number;
  readonly values: string[];
}

/** The lines for one list of types: several for a dihedral with several periodicities, else one. */
export interface Definition {
  readonly lines: ParameterLine[];
  /** What an earlier file said. */
  readonly replaces?: Definition;
}

export interface CharmmParameters {
  /** By `keyOf`. */
  readonly definitions: Map<string, Definition>;
  /** The MASS records. */
  readonly numberedTypes: { readonly number: string; readonly name: string; readonly mass: number }[];
  /** The last value of `E14FAC` and `NBXMOD`. */
  readonly options: Map<string, ParameterLine>;
}

/** The same in either direction, but for a map, whose axes would swap. */
export function keyOf(kind: ParameterKind, types: readonly string[]): string {
  const [forward, backward] = [types.join(' '), [...types].reverse().join(' ')];
  return `${kind} ${kind === 'cmap' || forward < backward ? forward : backward}`;
}

class ParameterReader extends LineCursor {
  private section: ParameterKind | 'other' | 'topology' | undefined;
  private lastMap: ParameterLine | undefined;

  readInto(parameters: CharmmParameters): void {
    for (let fields = this.statement(); fields; fields = this.statement()) {
      const word = fields[0].slice(0, 4);
      if (word === 'MASS')
        parameters.numberedTypes.push({ number: fields[1], name: fields[2], mass: Number(fields[3]) });
      else if (word === 'END' || word === 'RETU') this.section = undefined;
      else if (word === 'READ') this.section = fields[1] === 'RTF' ? 'topology' : undefined;
      else if (word === 'RESI' || word === 'PRES') this.section = 'topology';
      else if (this.section === 'topology') continue;
      else if (SECTIONS[word] && (fields.length === 1 || TAKES_OPTIONS.includes(word)))
        this.open(word, fields, parameters);
      else if (this.section && this.section !== 'other') this.define(this.section, fields, parameters);
    }
  }

  /** The words of the next line and those that continue it, in capitals, without titles and comments. */
  private statement(): string[] | undefined {
    const fields: string[] = [];
    for (let line = this.next(); line !== undefined; line = this.next()) {
      if (line.startsWith('*')) continue;
      fields.push(...splitFields(line.split('!', 1)[0].toUpperCase()));
      if (fields.at(-1) === '-') fields.pop();
      else if (fields.length > 0) return fields;
    }
    return undefined;
  }

  private lineOf(values: string[]): ParameterLine {
    return { file: this.file, line: this.line, values };
  }

  private open(word: string, fields: readonly string[], { options }: CharmmParameters): void {
    this.section = SECTIONS[word];
    for (const name of ['E14FAC', 'NBXMOD']) {
      const at = fields.findIndex((field) => field.startsWith(name.slice(0, 4)));
      if (at > 0) options.set(name, this.lineOf(fields.slice(at + 1, at + 2)));
    }
  }

  private define(kind: ParameterKind, fields: readonly string[], { definitions }: CharmmParameters): void {
    if (kind === 'cmap' && /^[-+.\d]/.test(fields[0])) {
      this.lastMap?.values.push(...fields);
      return;
    }
    const key = keyOf(kind, fields.slice(0, TYPES_IN_LINE[kind]));
    const line = this.lineOf(fields.slice(TYPES_IN_LINE[kind]));
    if (kind === 'cmap') this.lastMap = line;
    const earlier = definitions.get(key);
    if (earlier?.lines[0].file !== this.file) {
      definitions.set(key, { lines: [line], replaces: earlier });
      return;
    }
    const otherCosines = kind === 'dihedral' ? earlier.lines.filter(({ values }) => values[1] !== line.values[1]) : [];
    definitions.set(key, { ...earlier, lines: [...otherCosines, line] });
  }
}

/** Reads prm, str and rtf files in order. The commands of a stream file are not run: all its parameters count. */
export function readCharmmParameters(files: Iterable<{ name: string; text: string }>): CharmmParameters {
  const parameters: CharmmParameters = { definitions: new Map(), numberedTypes: [], options: new Map() };
  for (const { name, text } of files) new ParameterReader(text, name).readInto(parameters);
  return parameters;
}
