import { StructureBuilder } from '../../molecule/builder.js';
import type { Structure } from '../../molecule/structure.js';
import { MAX_ATOMS } from '../limits.js';
import { LineCursor, quote, splitFields } from '../lines.js';

/** A protein structure file. Lists hold the atoms of each term in turn, counted from 0. */
export interface Psf {
  /** Elements are guessed from names, and types may be numbers. It has no bonds. */
  readonly structure: Structure;
  readonly masses: Float64Array;
  readonly bonds: readonly number[];
  readonly angles: readonly number[];
  readonly dihedrals: readonly number[];
  readonly impropers: readonly number[];
  /** Five atoms each. */
  readonly crossTerms: readonly number[];
  /** Pairs that are excluded besides those that bonds imply. */
  readonly exclusions: readonly number[];
  /** Each lone pair, then its first host. */
  readonly lonePairs: readonly number[];
}

const SECTION = /^\s*(\d+)(?:\s+(\d+))?\s*!\s*([A-Z]+)/i;
const RESIDUE_ID = /^(-?\d+)([A-Za-z]?)$/;
const ATOMS_IN_TERM: Readonly<Record<string, number | undefined>> = {
  NBOND: 2,
  NTHETA: 3,
  NPHI: 4,
  NIMPHI: 4,
  NCRTERM: 8,
};

export const isPsf = (text: string) => /^\s*PSF\b/.test(text);

class PsfReader extends LineCursor {
  private readonly builder = new StructureBuilder();
  private readonly masses: number[] = [];
  private readonly lists = new Map<string, number[]>();

  read(): Psf {
    const flags = splitFields(this.text.trimStart().split('\n', 1)[0]);
    if (flags.includes('DRUDE'))
      throw this.error('the Drude force field is polarizable, which is not supported in a psf');
    for (let line = this.next(); line !== undefined; line = this.next()) {
      const header = SECTION.exec(line);
      if (header) this.readSection(header[3].toUpperCase(), Number(header[1]), Number(header[2] ?? 0));
    }
    const promised = flags.includes('CMAP') && !this.lists.has('NNB') ? ['NCRTERM'] : [];
    const missing = ['NATOM', 'NBOND', 'NTHETA', 'NPHI', 'NIMPHI', ...promised].find((name) => !this.lists.has(name));
    if (missing) throw this.truncated(`it has no !${missing} section`);
    const list = (name: string) => this.lists.get(name) ?? [];
    return {
      structure: this.builder.build({ source: this.file }),
      masses: Float64Array.from(this.masses),
      bonds: list('NBOND'),
      angles: list('NTHETA'),
      dihedrals: list('NPHI'),
      impropers: list('NIMPHI'),
      crossTerms: list('NCRTERM').filter((_, at) => at % 8 < 4 || at % 8 === 7),
      exclusions: list('NNB'),
      lonePairs: list('NUMLP'),
    };
  }

  private readSection(name: string, count: number, secondCount: number): void {
    if (this.lists.has(name)) throw this.error(`!${name} appears twice`);
    const width = ATOMS_IN_TERM[name];
    if (width) this.lists.set(name, this.readTerms(name, count, width));
    else if (name === 'NNB') this.lists.set(name, this.readExclusions(count));
    else if (name === 'NUMLP') this.lists.set(name, this.readLonePairs(count, secondCount));
    else if (name === 'NATOM') {
      this.readAtoms(count);
      this.lists.set(name, []);
    }
  }

  /** The next line of a section that is not blank. */
  private fields(section: string): string[] {
    for (let line = this.next(); line !== undefined; line = this.next()) {
      if (line.includes('!') && SECTION.test(line)) throw this.error(`!${section} has fewer entries than it declares`);
      const fields = splitFields(line);
      if (fields.length > 0) return fields;
    }
    throw this.truncated(`it stops within !${section}`);
  }

  private readAtoms(count: number): void {
    if (count < 1 || count > MAX_ATOMS) throw this.error(`the file declares ${count} atoms, not 1 to ${MAX_ATOMS}`);
    for (let atom = 0, lastResidue = ''; atom < count; atom++) {
      const fields = this.fields('NATOM');
      // Without a segment id, the charge comes where the type would be.
      if (fields[5]?.includes('.')) fields.splice(1, 0, '');
      const [, segment, id, residueName, name, type, charge = '', mass = ''] = fields;
      const [, number, insertionCode] = RESIDUE_ID.exec(id ?? '') ?? [];
      if (number === undefined) throw this.error(`the residue number is ${quote(id ?? '')}, not a whole number`);
      const residue = `${segment} ${id} ${residueName}`;
      if (residue !== lastResidue) {
        this.builder.addResidue({ name: residueName, chain: segment, segment, number: Number(number), insertionCode });
        lastResidue = residue;
      }
      this.builder.addAtom({
        name,
        type,
        charge: this.number(charge, 'the charge'),
        line: this.line,
        x: 0,
        y: 0,
        z: 0,
      });
      this.masses.push(this.number(mass, 'the mass'));
      if (this.masses[atom] < 0) throw this.error(`the mass is negative (${mass})`);
    }
  }

  /** `count` whole numbers between `least` and `most`. */
  private integers(section: string, count: number, least = 1, most = this.masses.length): number[] {
    const values: number[] = [];
    while (values.length < count) {
      for (const field of this.fields(section)) {
        const value = Number(field);
        if (!(Number.isInteger(value) && value >= least && value <= most)) {
          throw this.error(`!${section} holds ${quote(field)}, not a number from ${least} to ${most}`);
        }
        values.push(value);
      }
    }
    if (values.length > count) throw this.error(`!${section} has more entries than it declares`);
    return values;
  }

  private readTerms(section: string, count: number, width: number): number[] {
    const atoms = this.integers(section, count * width).map((serial) => serial - 1);
    if (section === 'NCRTERM' && atoms.some((atom, at) => at % 8 >= 4 && at % 8 < 7 && atom !== atoms[at - 3])) {
      throw this.error('a cross-term joins two torsions that do not follow one another, which is not supported');
    }
    return atoms;
  }

  /** The partners of all atoms, then for each atom the place where its partners end. */
  private readExclusions(count: number): number[] {
    if (count === 0) return [];
    const partners = this.integers('NNB', count);
    const ends = this.integers('NNB', this.masses.length, 0, count);
    return ends.flatMap((end, atom) =>
      partners.slice(ends[atom - 1] ?? 0, end).flatMap((partner) => [atom, partner - 1]),
    );
  }

  /** A line for each lone pair, whose second field points into the list of lone pairs and hosts that follows. */
  private readLonePairs(count: number, entries: number): number[] {
    const starts: number[] = [];
    while (starts.length < count) {
      const start = Number(this.fields('NUMLP')[1]);
      if (!(Number.isInteger(start) && start >= 1 && start < entries)) throw this.error('the lone pair has no hosts');
      starts.push(start);
    }
    const atoms = this.integers('NUMLP', entries);
    return starts.flatMap((start) => [atoms[start - 1] - 1, atoms[start] - 1]);
  }
}

/** Reads the CHARMM, X-PLOR and NAMD forms, in standard or extended columns. */
export const readPsf = (text: string, file: string): Psf => new PsfReader(text, file).read();
