import type { Structure } from '../molecule/structure.js';
import { expandTabs, isHetero, residueNumberOf } from './atom-label.js';
import { LineCursor, optionalNumber, splitFields } from './lines.js';
import { parsePdbAtom } from './pdb-atom.js';
import { addPlainPdbRecords } from './plain-records.js';
import type { ReadSettings } from './read-options.js';
import { RecordWalker } from './records.js';
import { SiteCollector, standardCase } from './site-collector.js';
import type { AtomAddress } from './stated-bonds.js';

/** The residue whose chain stands at index `start` of a link record, and whose number ends before `end`. */
function addressAt(line: string, start: number, end: number, name: string, location = ''): AtomAddress {
  const number = residueNumberOf(line.slice(end - 4, end).trim()) ?? Number.NaN;
  const [chain, insertionCode] = [line.charAt(start).trim(), line.charAt(end).trim()];
  return { chain, number, insertionCode, name: standardCase(name.trim()), location: location.trim() };
}

function joinsSymmetryMates(line: string): boolean {
  const [first, second] = [line.slice(59, 65).trim(), line.slice(66, 72).trim()];
  return /^\d+$/.test(first) && /^\d+$/.test(second) && first !== second;
}

/** Serials fill columns of five, or stand apart. Old entries list hydrogen bonds after the fourth partner. */
function connectedSerials(line: string): string[] {
  const columns = (line.slice(6, 31).match(/.{1,5}/g) ?? []).map((field) => field.trim());
  const inColumns = (line.length % 5 === 1 || line.length > 70) && columns.every((field) => !/\s/.test(field));
  return inColumns && !line.includes('\t') ? columns.filter(Boolean) : splitFields(line.slice(6));
}

class PdbReader {
  private readonly collector: SiteCollector;
  private hasSequence = false;
  private hasClosingRecords = false;

  constructor(
    private readonly cursor: LineCursor,
    settings: ReadSettings,
  ) {
    this.collector = new SiteCollector(cursor, settings);
  }

  read(): Structure {
    const walker = new RecordWalker(this.cursor, this.collector, {
      atom: (line) => {
        this.addAtom(line);
        addPlainPdbRecords(this.cursor, this.collector);
      },
      other: (line) => this.addOther(line),
      framesEndWithEnd: true,
    });
    walker.walk();
    if (this.hasSequence && !walker.ended && !this.hasClosingRecords) this.reportMissingEnd(walker);
    return this.collector.finish(walker.modelCount);
  }

  /** A deposited entry closes each chain with TER and the file with END. */
  private reportMissingEnd({ closed, lastAtom, modelCount }: RecordWalker): void {
    if (modelCount === 0) throw this.cursor.truncated('it stops before the first atom');
    if (!closed && !isHetero(lastAtom)) {
      throw this.cursor.truncated('it stops inside a chain (if it is whole, add an END record)');
    }
    this.collector.warnings.push('the file has the header of a deposited entry but no END record; it may be truncated');
  }

  private addAtom(line: string): void {
    const { cursor, collector } = this;
    const { label, numbers, segment, element, formalCharge } = parsePdbAtom(line, cursor);
    collector.bonds.serials.push(label.serial);
    collector.add(
      {
        name: standardCase(label.residueName),
        chain: label.chain || segment,
        number: label.number,
        insertionCode: label.insertionCode,
        segment: label.chain && segment,
        hetero: isHetero(line),
      },
      {
        name: standardCase(label.name),
        element,
        x: cursor.number(numbers[0], 'the x coordinate'),
        y: cursor.number(numbers[1], 'the y coordinate'),
        z: cursor.number(numbers[2], 'the z coordinate'),
        line: cursor.line,
        occupancy: optionalNumber(numbers[3]),
        bFactor: optionalNumber(numbers[4]),
        formalCharge,
      },
      label.location,
    );
  }

  private addOther(line: string): void {
    const name = line.slice(0, 6).toUpperCase();
    if (name === 'SEQRES') this.hasSequence = true;
    else if (name === 'CRYST1') {
      this.collector.setCell(splitFields(line.slice(6)));
      // The symbol has eleven columns, in which Z may follow it after a gap if the record's blanks were changed.
      this.collector.spaceGroup ||=
        /[\d.]\s+([A-Za-z].{0,10})/
          .exec(line)?.[1]
          .split(/\s{2}|\t/)[0]
          .trim() ?? '';
    } else if (name === 'SSBOND' || name.startsWith('LINK')) this.addLink(expandTabs(line), name === 'SSBOND');
    else if (name === 'CONECT') {
      const [first, ...partners] = connectedSerials(line);
      for (const partner of partners) this.collector.bonds.connect(first, partner);
    }
    if (name === 'CONECT' || name === 'MASTER') this.hasClosingRecords = this.collector.atomCount > 0;
  }

  private addLink(line: string, isDisulfide: boolean): void {
    if (joinsSymmetryMates(line)) return;
    const linked = (at: number) => addressAt(line, at + 9, at + 14, line.slice(at, at + 4), line.charAt(at + 4));
    if (isDisulfide) this.collector.bonds.link(addressAt(line, 15, 21, 'SG'), addressAt(line, 29, 35, 'SG'));
    else this.collector.bonds.link(linked(12), linked(42));
  }
}

export function readPdb(text: string, file: string, settings: ReadSettings): Structure {
  return new PdbReader(new LineCursor(text, file), settings).read();
}
