import type { PrmtopSections } from '../../formats/amber/prmtop-sections.js';
import type { BondedParameters, Cosines, Springs, TorsionTorsions } from '../bonded/parameters.js';
import { cmapGrid } from '../topology/cmap.js';
import { pick } from '../topology/term-rows.js';
import { type Counts, isChamber } from './atoms.js';

/** Terms as the file lists them, with atoms and types counted from 0. */
interface TermList {
  readonly atoms: number[];
  readonly types: number[];
}

/** A list that is written in one or two sections. */
interface Listing {
  /** Each section's name, and its number of rows. */
  readonly parts: readonly (readonly [name: string, rows: number])[];
  readonly width: number;
  /** Amber's own lists give an atom as the offset of its x coordinate, and use its sign as a flag. */
  readonly offsets: boolean;
}

const amberListing = (kind: 'BONDS' | 'ANGLES' | 'DIHEDRALS', width: number, counts: Counts): Listing => ({
  parts: counts.terms(kind).map((rows, part) => [`${kind}_${part ? 'WITHOUT' : 'INC'}_HYDROGEN`, rows]),
  width,
  offsets: true,
});

export class BondedReader {
  /** The dihedrals whose end atoms are a 1-4 pair. */
  readonly pairs14: TermList = { atoms: [], types: [] };

  constructor(
    private readonly sections: PrmtopSections,
    private readonly counts: Counts,
  ) {}

  read(): BondedParameters & { readonly bond: Springs } {
    const { sections, counts } = this;
    const cmap = ['CMAP', 'CHARMM_CMAP'].find((prefix) => sections.has(`${prefix}_COUNT`));
    return {
      bond: this.springs(amberListing('BONDS', 2, counts), 'BOND', 'EQUIL_VALUE'),
      angle: this.springs(amberListing('ANGLES', 3, counts), 'ANGLE', 'EQUIL_VALUE'),
      ...this.torsions(),
      ...(isChamber(sections) && this.chamberTerms()),
      ...(cmap && { torsionTorsion: this.maps(cmap) }),
    };
  }

  /** `listFor` chooses the list that a row goes to, from the row's third and fourth number. */
  private readRows({ parts, width, offsets }: Listing, types: number, listFor: (c: number, d: number) => TermList) {
    for (const [name, rows] of parts) {
      if (rows === 0 && !this.sections.has(name)) continue;
      const values = this.sections.numbers(name, rows * (width + 1));
      for (let at = 0; at < values.length; at += width + 1) {
        const list = listFor(values[at + 2], values[at + 3]);
        for (let place = at; place < at + width; place++) {
          const serial = offsets ? Math.abs(values[place]) / 3 + 1 : values[place];
          list.atoms.push(this.sections.index(name, serial, this.counts.atoms, 'atom'));
        }
        list.types.push(this.sections.index(name, values[at + width], types, 'type'));
      }
    }
  }

  private list(listing: Listing, types: number): TermList {
    const list = { atoms: [], types: [] };
    this.readRows(listing, types, () => list);
    return list;
  }

  private springs(listing: Listing, prefix: string, idealName: string): Springs {
    const stiffness = this.sections.numbers(`${prefix}_FORCE_CONSTANT`);
    const ideal = this.sections.numbers(`${prefix}_${idealName}`, stiffness.length);
    const { atoms, types } = this.list(listing, stiffness.length);
    return { atoms, stiffness: pick(stiffness, types), ideal: pick(ideal, types) };
  }

  private torsions(): BondedParameters {
    const { sections, pairs14 } = this;
    const amplitudes = sections.numbers('DIHEDRAL_FORCE_CONSTANT');
    const phases = sections.numbers('DIHEDRAL_PHASE', amplitudes.length);
    const periodicities = sections.numbers('DIHEDRAL_PERIODICITY', amplitudes.length).map(Math.abs);
    const odd = periodicities.find((value) => Math.abs(value - Math.round(value)) > 1e-3 || value > 100);
    if (odd) throw sections.error('DIHEDRAL_PERIODICITY', `holds ${odd}, not a whole number up to 100`);
    const [paired, unpaired, improper] = [0, 1, 2].map((): TermList => ({ atoms: [], types: [] }));
    // A negative fourth atom marks an improper, and a negative third a pair that another row has counted.
    this.readRows(amberListing('DIHEDRALS', 4, this.counts), amplitudes.length, (third, fourth) => {
      if (fourth < 0) return improper;
      return third < 0 ? unpaired : paired;
    });
    paired.types.forEach((type, row) => {
      pairs14.atoms.push(paired.atoms[4 * row], paired.atoms[4 * row + 3]);
      pairs14.types.push(type);
    });
    const cosines = ({ atoms, types }: TermList): Cosines => ({
      atoms,
      amplitude: pick(amplitudes, types),
      periodicity: pick(periodicities, types).map(Math.round),
      phase: pick(phases, types),
    });
    return {
      torsion: cosines({ atoms: paired.atoms.concat(unpaired.atoms), types: paired.types.concat(unpaired.types) }),
      improperTorsion: cosines(improper),
    };
  }

  private countedListing(name: string, countName: string, width: number): Listing {
    return { parts: [[name, this.sections.numbers(countName)[0]]], width, offsets: false };
  }

  private chamberTerms(): BondedParameters {
    const prefix = 'CHARMM_UREY_BRADLEY';
    const improperListing = this.countedListing('CHARMM_IMPROPERS', 'CHARMM_NUM_IMPROPERS', 4);
    const impropers = this.springs(improperListing, 'CHARMM_IMPROPER', 'PHASE');
    // Radians, but early versions of ParmEd wrote degrees.
    const ideal = Array.from(impropers.ideal, (angle) =>
      Math.abs(angle) > 2 * Math.PI ? (angle * Math.PI) / 180 : angle,
    );
    return {
      ureyBradley: this.springs(this.countedListing(prefix, `${prefix}_COUNT`, 2), prefix, 'EQUIL_VALUE'),
      harmonicImproper: { ...impropers, ideal },
    };
  }

  private maps(prefix: string): TorsionTorsions {
    const { sections } = this;
    const sizes = sections.numbers(`${prefix}_RESOLUTION`, sections.numbers(`${prefix}_COUNT`, 2)[1]);
    const grids = Array.from(sizes, (size, map) => {
      if (!Number.isInteger(size) || size < 2) throw sections.error(`${prefix}_RESOLUTION`, `holds ${size}`);
      return cmapGrid(sections.numbers(`${prefix}_PARAMETER_${String(map + 1).padStart(2, '0')}`, size * size));
    });
    const { atoms, types } = this.list(this.countedListing(`${prefix}_INDEX`, `${prefix}_COUNT`, 5), grids.length);
    return { atoms, grid: types, chiralAtom: types.map(() => -1), grids };
  }
}
