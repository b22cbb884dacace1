import { type LineCursor, quote } from './lines.js';
import type { SiteCollector } from './site-collector.js';

/** Records of the wwPDB format 3.3, and of older versions, that say nothing about the atoms. */
const DESCRIPTIVE =
  /^(?:#|REMARK|ANISOU|HEADER|OBSLTE|TITLE|SPLIT|CAVEAT|COMPND|SOURCE|KEYWDS|EXPDTA|NUMMDL|MDLTYP|AUTHOR|REVDAT|SPRSDE|JRNL|DBREF|SEQADV|SEQRES|MODRES|HET\b|HETNAM|HETSYN|FORMUL|HELIX|SHEET|TURN|SSBOND|LINK|CISPEP|SITE|CRYST1|ORIGX|SCALE|MTRIX|TVECT|SIGATM|SIGUIJ|HYDBND|SLTBRG|FTNOTE|CONECT|MASTER|USER)/i;

/** An atom record's name, with the serial number or blank after it. */
export const ATOM_RECORD = /^(?:HETATM|ATOM(?![A-Z]{1,3}\b|[:,;]))/i;

const THREE_DECIMALS = /\d\.\d+[\s,;-]+\d+\.\d+[\s,;-]+\d+\.\d/;

export interface RecordHandlers {
  /** An atom record of the chosen model. */
  atom(line: string): void;
  /** Any record that is not an atom, TER, MODEL or END. */
  other(line: string): void;
}

/** Walks the records that PDB and PQR files share, and keeps track of models and of signs of truncation. */
export class RecordWalker {
  /** Models seen so far. Atoms after ENDMDL start a new one even without a MODEL record. */
  modelCount = 0;
  /** Whether a record that closes a chain, model or file followed the last atom. */
  closed = true;
  /** Whether an END record followed the last atom. */
  ended = false;
  /** The last atom record of any model. */
  lastAtom = '';
  private modelOpen = false;
  private modelDeclared = false;
  private firstLabel = '';
  private shortestAtom = Number.POSITIVE_INFINITY;
  private unknown: { count: number; first: string } | undefined;

  constructor(
    private readonly cursor: LineCursor,
    private readonly collector: SiteCollector,
  ) {}

  walk(handlers: RecordHandlers): void {
    const { cursor, collector } = this;
    for (let raw = cursor.next(); raw !== undefined; raw = cursor.next()) {
      const line = raw.trim();
      if (line.startsWith('ATOM  ') || ATOM_RECORD.test(line)) {
        this.enterAtom(line);
        if (this.modelCount === collector.model) handlers.atom(line);
      } else if (line.startsWith('REMARK') || DESCRIPTIVE.test(line)) handlers.other(line);
      else if (line !== '') this.enterOther(line);
    }
    if (this.modelDeclared && !this.closed) {
      throw cursor.truncated('it stops inside a model (if it is whole, add an ENDMDL record)');
    }
    if (this.unknown) {
      collector.warnings.push(
        `ignored ${this.unknown.count} line(s) of no known record type, first ${this.unknown.first}`,
      );
    }
  }

  private enterAtom(line: string): void {
    // Frames that only END divides begin with the same atom. Files that were joined to make a complex do not.
    const nextFrame = this.ended && labelOf(line) === this.firstLabel;
    if (!this.modelOpen || nextFrame) {
      this.modelCount++;
      this.modelOpen = true;
      this.firstLabel = labelOf(line);
    }
    // Where all records have one length, as those in columns do, a shorter last one was cut.
    if (this.cursor.unterminated && line.length < this.shortestAtom && line.length < this.lastAtom.length) {
      if (/ {2}\S+ {2}/.test(this.lastAtom) && line.length < this.shortestAtom - (/ [A-Z]$/.test(line) ? 1 : 0)) {
        throw this.cursor.truncated('it stops in the middle of an atom record');
      }
    }
    if (line.length < this.shortestAtom) this.shortestAtom = line.length;
    this.lastAtom = line;
    this.closed = this.ended = false;
  }

  private enterOther(line: string): void {
    const name = /^[A-Z]*/.exec(line.toUpperCase())?.[0] ?? '';
    if (name === 'TER' || name === 'END') {
      const endsChain = name === 'TER' && this.modelCount === this.collector.model;
      if (endsChain) this.collector.endChain();
      else this.collector.endResidue();
      this.closed = true;
      this.ended ||= name === 'END';
    } else if (name === 'MODEL' || name === 'ENDMDL') {
      this.modelOpen = false;
      this.modelDeclared = name === 'MODEL';
      this.closed = true;
    } else if (THREE_DECIMALS.test(line) || /^\S*\s*\S*(?:ATOM|HETATM)\s*\d+\s/.test(line.slice(0, 30))) {
      throw this.cursor.error(`${quote(line)} looks like an atom, but does not begin with ATOM or HETATM`);
    } else if (this.cursor.unterminated && !this.closed && ['ATOM', 'HETATM'].some((full) => full.startsWith(line))) {
      throw this.cursor.truncated('it stops in the middle of an atom record');
    } else {
      this.unknown ??= { count: 0, first: `${quote(line)} on line ${this.cursor.line}` };
      this.unknown.count++;
    }
  }
}

/** An atom record up to its first coordinate. */
const labelOf = (line: string) => line.slice(0, line.indexOf('.')).replace(/[\s-]*\d*$/, '');
