import { type LineCursor, quote } from './lines.js';
import type { SiteCollector } from './site-collector.js';
import { CutDetector } from './truncation.js';

/** The records of the wwPDB format 3.3 and of older versions, other than those of atoms, chains and models. */
const DESCRIPTIVE = new RegExp(
  '^(?:#|REMARK|ANISOU|HEADER|OBSLTE|TITLE|SPLIT|CAVEAT|COMPND|SOURCE|KEYWDS|EXPDTA|NUMMDL|MDLTYP|AUTHOR|REVDAT|' +
    'SPRSDE|JRNL|DBREF|SEQADV|SEQRES|MODRES|HET\\b|HETNAM|HETSYN|FORMUL|HELIX|SHEET|TURN|SSBOND|LINK|CISPEP|SITE|' +
    'CRYST1|ORIGX|SCALE|MTRIX|TVECT|SIGATM|SIGUIJ|HYDBND|SLTBRG|FTNOTE|CONECT|MASTER|USER)',
  'i',
);

/** A serial number may touch the record's name. A line of prose that begins with "Atom" has no decimals. */
const ATOM_RECORD = /^(?:HETATM|ATOM(?:\d|\s+[\d*]+\s|\s.*\d\.\d|$))/i;
const STRUCTURAL = /^(?:TER|ENDMDL|END|MODEL)(?=$|\s*\d|\s{2}|\t)/i;
const COORDINATES = /\d\.\d+[\s,;-]+\d+\.\d+[\s,;-]+\d+\.\d|\b(?:ATOM|HETATM)\s*\d+\s.*\d\.\d/;

export interface RecordHandlers {
  /** An atom record of the chosen model. The handler may go on to take further ones from the cursor. */
  atom(line: string): void;
  remark?(line: string): void;
  /** Any other known record that is not TER, MODEL or END. */
  other?(line: string): void;
  /** Whether a bare END may divide the frames of a trajectory, as in the PDB files that VMD writes. */
  readonly framesEndWithEnd: boolean;
}

/** An atom record up to its first coordinate. */
const labelOf = (line: string) =>
  line
    .split('.', 1)[0]
    .replace(/\d{1,9}$/, '')
    .replace(/-$/, '')
    .trimEnd();

const isLowerCase = (line: string) => line[0] >= 'a' && !/[A-Z]/.test(line);

/** Walks the records that PDB and PQR files share, and keeps track of models and of signs of truncation. */
export class RecordWalker {
  modelCount = 0;
  /** Whether a record that closes a chain, model or file followed the last atom. */
  closed = true;
  /** Whether an END record followed the last atom. */
  ended = false;
  /** The last atom record of any model. */
  lastAtom = '';
  private inDeclaredModel = false;
  private nextAtomStarts: 'model' | 'frame if repeated' | 'nothing' = 'model';
  private firstLabel = '';
  private unknown: { count: number; first: string } | undefined;
  private readonly cuts: CutDetector;

  constructor(
    private readonly cursor: LineCursor,
    private readonly collector: SiteCollector,
    private readonly handlers: RecordHandlers,
  ) {
    this.cuts = new CutDetector(cursor);
  }

  walk(): void {
    this.walkLines();
    const { cursor, collector, unknown } = this;
    if (this.inDeclaredModel && !this.closed) {
      throw cursor.truncated('it stops inside a model (if it is whole, add an ENDMDL record)');
    }
    if (unknown) collector.warnings.push(`ignored ${unknown.count} line(s) of no known record, first ${unknown.first}`);
  }

  private walkLines(): void {
    for (let raw = this.cursor.next(); raw !== undefined; raw = this.cursor.next()) {
      const trimmed = raw.trim();
      const line = isLowerCase(trimmed) ? trimmed.toUpperCase() : trimmed;
      if (line.startsWith('ATOM  ') || ATOM_RECORD.test(line)) this.enterAtom(line);
      else if (line.startsWith('REMARK')) this.handlers.remark?.(line);
      else if (DESCRIPTIVE.test(line)) this.handlers.other?.(line);
      else if (line !== '') this.enterOther(line);
    }
  }

  private enterAtom(line: string): void {
    if (this.nextAtomStarts !== 'nothing') {
      // Frames begin with the same atom; files that were joined to make a complex do not.
      if (this.nextAtomStarts === 'model' || labelOf(line) === this.firstLabel) {
        this.modelCount++;
        this.firstLabel = labelOf(line);
      }
      this.nextAtomStarts = 'nothing';
    }
    if (line.length > 80 && /(?:ATOM|HETATM)\s*\d+\s/.test(line.slice(20))) {
      throw this.cursor.error('a second atom record follows on the same line; a line end is missing');
    }
    this.cuts.check(line);
    this.lastAtom = line;
    this.closed = this.ended = false;
    if (this.modelCount === this.collector.model) this.handlers.atom(line);
  }

  private enterOther(line: string): void {
    const name = STRUCTURAL.exec(line)?.[0].toUpperCase();
    if (name) this.enterBoundary(name);
    else if (COORDINATES.test(line.slice(0, 200))) {
      throw this.cursor.error(`${quote(line)} looks like an atom, but does not begin with ATOM or HETATM and a blank`);
    } else if (this.cursor.unterminated && !this.closed && /^(?:ATOM\s+\d+|ATO|AT|A|HETAT|HETA|HE|H)$/.test(line)) {
      throw this.cursor.truncated('it stops in the middle of an atom record');
    } else {
      this.unknown ??= { count: 0, first: `${quote(line)} on line ${this.cursor.line}` };
      this.unknown.count++;
    }
  }

  private enterBoundary(name: string): void {
    this.closed = true;
    this.ended ||= name === 'END';
    if (name === 'TER' && this.modelCount === this.collector.model) this.collector.endChain();
    else this.collector.endResidue();
    if (name !== 'TER') this.inDeclaredModel = name === 'MODEL';
    const mayEndFrame = name === 'ENDMDL' || (name === 'END' && this.handlers.framesEndWithEnd);
    if (name === 'MODEL') this.nextAtomStarts = 'model';
    else if (mayEndFrame && this.nextAtomStarts === 'nothing') this.nextAtomStarts = 'frame if repeated';
  }
}
