import type { Cell, Structure } from '../molecule/structure.js';
import { expandTabs, isHetero, residueNumberOf } from './atom-label.js';
import { isDecimal, LineCursor, splitFields } from './lines.js';
import { parsePdbAtom } from './pdb-atom.js';
import type { ReadSettings } from './read-options.js';
import { RecordWalker } from './records.js';
import { type AtomAddress, SiteCollector } from './site-collector.js';

const REPEATED_SERIAL = -1;

const optionalNumber = (field: string | undefined) => (field && isDecimal(field) ? Number(field) + 0 : undefined);

function cellOf(line: string): Cell | undefined {
  const [a, b, c, alpha, beta, gamma] = splitFields(line.slice(6)).map(Number);
  const cell = [a, b, c, alpha, beta, gamma] as const;
  // Entries without a crystal state a cube of 1 Å.
  return cell.every((value) => value > 1 && value < 1e6) ? cell : undefined;
}

/** The residue whose chain stands at index `start` of a link record, and whose number ends before `end`. */
function addressAt(line: string, start: number, end: number, name: string, location = ''): AtomAddress {
  const number = residueNumberOf(line.slice(end - 4, end).trim()) ?? Number.NaN;
  const [chain, insertionCode] = [line.charAt(start).trim(), line.charAt(end).trim()];
  return { chain, number, insertionCode, name: name.trim().toUpperCase(), location: location.trim() };
}

function joinsSymmetryMates(line: string): boolean {
  const [first, second] = [line.slice(59, 65).trim(), line.slice(66, 72).trim()];
  return /^\d+$/.test(first) && /^\d+$/.test(second) && first !== second;
}

/** Serials fill columns of five, or stand apart where a program outgrew those. */
function connectedSerials(line: string): string[] {
  const columns = (line.slice(6, 31).match(/.{1,5}/g) ?? []).map((field) => field.trim());
  const inColumns = line.length % 5 === 1 && columns.every((field) => !/\s/.test(field));
  return inColumns || line.length > 70 ? columns.filter(Boolean) : splitFields(line.slice(6));
}

class PdbReader {
  private readonly collector: SiteCollector;
  private readonly serials: string[] = [];
  private readonly connections: string[][] = [];
  private hasSequence = false;

  constructor(
    private readonly cursor: LineCursor,
    settings: ReadSettings,
  ) {
    this.collector = new SiteCollector(cursor, settings);
  }

  read(): Structure {
    const walker = new RecordWalker(this.cursor, this.collector);
    walker.walk({ atom: (line) => this.addAtom(line), other: (line) => this.addOther(line) });
    if (this.hasSequence && walker.modelCount > 0 && !walker.ended) this.reportMissingEnd(walker);
    if (this.connections.length > 0) this.connect();
    return this.collector.finish(walker.modelCount);
  }

  /** A deposited entry closes each chain with TER and the file with END. */
  private reportMissingEnd({ closed, lastAtom }: RecordWalker): void {
    if (!closed && !isHetero(lastAtom) && this.connections.length === 0) {
      throw this.cursor.truncated('it stops inside a chain (if it is whole, add an END record)');
    }
    this.collector.warnings.push('the file has the header of a deposited entry but no END record; it may be truncated');
  }

  private addAtom(line: string): void {
    const { cursor } = this;
    const { label, numbers, segment, element, formalCharge } = parsePdbAtom(line, cursor);
    // A record in lower case has its names in lower case too.
    const lowered = line[1] > 'Z';
    this.serials.push(label.serial);
    this.collector.add(
      {
        name: lowered ? label.residueName.toUpperCase() : label.residueName,
        chain: label.chain || segment,
        number: label.number,
        insertionCode: label.insertionCode,
        segment: label.chain && segment,
        hetero: isHetero(line),
      },
      {
        name: lowered ? label.name.toUpperCase() : label.name,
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

  private addOther(record: string): void {
    const name = record.slice(0, 6).toUpperCase();
    if (name === 'SEQRES') this.hasSequence = true;
    else if (name === 'CRYST1') this.collector.cell ??= cellOf(record);
    else if (name === 'CONECT') this.connections.push(connectedSerials(record));
    else if (name === 'SSBOND' || name.startsWith('LINK')) this.addLink(expandTabs(record), name === 'SSBOND');
  }

  private addLink(line: string, isDisulfide: boolean): void {
    if (joinsSymmetryMates(line)) return;
    const linked = (at: number) => addressAt(line, at + 9, at + 14, line.slice(at, at + 4), line.charAt(at + 4));
    if (isDisulfide) this.collector.addLink(addressAt(line, 15, 21, 'SG'), addressAt(line, 29, 35, 'SG'));
    else this.collector.addLink(linked(12), linked(42));
  }

  /** Serials are only labels: a bond is kept if both of its labels name one atom each. */
  private connect(): void {
    const atoms = new Map<string, number | undefined>(this.connections.flat().map((serial) => [serial, undefined]));
    this.serials.forEach((serial, atom) => {
      if (atoms.has(serial)) atoms.set(serial, atoms.get(serial) === undefined ? atom : REPEATED_SERIAL);
    });
    for (const serials of this.connections) {
      const [first = -1, ...partners] = serials.map((serial) => atoms.get(serial) ?? -1);
      for (const partner of partners) if (first >= 0 && partner >= 0) this.collector.addBond(first, partner);
    }
    if ([...atoms.values()].includes(REPEATED_SERIAL)) {
      this.collector.warnings.push('ignored the CONECT bonds of serial numbers that several atoms share');
    }
  }
}

export function readPdb(text: string, file: string, settings: ReadSettings): Structure {
  return new PdbReader(new LineCursor(text, file), settings).read();
}
