import { InputError } from '../../core/errors.js';
import { type AtomFields, type ResidueFields, StructureBuilder } from '../molecule/builder.js';
import type { Cell, Structure } from '../molecule/structure.js';
import { chooseLocations } from './alternate-locations.js';
import { MAX_ATOMS } from './limits.js';
import { type Cursor, quote } from './lines.js';
import { checkModel, modelWarnings } from './models.js';
import type { ReadSettings } from './read-options.js';
import { StatedBonds } from './stated-bonds.js';
import { gatherStrayHydrogens } from './stray-hydrogens.js';

const sameResidue = (a: ResidueFields, b: ResidueFields) =>
  Object.is(a.number, b.number) &&
  a.name === b.name &&
  a.chain === b.chain &&
  a.insertionCode === b.insertionCode &&
  a.segment === b.segment;

/** Capitals for a name typed as `ala` or `Ala`. Amber's `Na+` and `Cl1` keep their case. */
export function standardCase(name: string): string {
  return /^[^A-Z]+$|^[A-Z][a-z]{2}/.test(name) ? name.toUpperCase() : name;
}

/** What all readers share: turns atom records in file order into a Structure with one location for each atom. */
export class SiteCollector {
  readonly warnings: string[] = [];
  readonly bonds = new StatedBonds();
  /** The model to read, counted from 1. */
  readonly model: number;
  private cell: Cell | undefined;
  /** The first that the file states. */
  spaceGroup = '';
  private readonly builder = new StructureBuilder();
  private readonly labels = new Map<number, string>();
  private residue: ResidueFields | undefined;
  private firstAtomName = '';
  private number = 0;
  private unnumbered = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly settings: ReadSettings,
  ) {
    this.model = settings.model ?? 1;
  }

  get atomCount(): number {
    return this.builder.atomCount;
  }

  /** A residue whose number the file does not give has NaN, and is counted on from the last. */
  add(residue: ResidueFields, atom: AtomFields, location = ''): void {
    if (residue !== this.residue || this.unnumbered) this.enterResidue(residue, atom.name);
    const index = this.builder.addAtom(atom);
    if (index >= MAX_ATOMS) throw this.cursor.error(`the model has more than the limit of ${MAX_ATOMS} atoms`);
    if (location.length > 1) throw this.cursor.error(`the alternate location ${quote(location)} is not one character`);
    if (location) this.labels.set(index, location);
  }

  private enterResidue(residue: ResidueFields, atomName: string): void {
    this.unnumbered = Number.isNaN(residue.number);
    if (!this.residue || !sameResidue(this.residue, residue) || (this.unnumbered && atomName === this.firstAtomName)) {
      this.number = this.unnumbered ? this.number + 1 : residue.number;
      this.builder.addResidue(this.unnumbered ? { ...residue, number: this.number } : residue);
      this.firstAtomName = atomName;
    }
    this.residue = residue;
  }

  /** Makes the next atom start a residue, whatever its name and number. */
  endResidue(): void {
    this.residue = undefined;
  }

  endChain(): void {
    this.builder.endChain();
    this.endResidue();
  }

  /** Takes three lengths and three angles. Entries without a crystal state a cube of 1 Å, which is no cell. */
  setCell(fields: readonly string[]): void {
    const [a, b, c, alpha, beta, gamma] = fields.map(Number);
    const cell = [a, b, c, alpha, beta, gamma] as const;
    if (cell.every((value) => value > 1 && value < 1e5)) this.cell ??= cell;
  }

  /** The structure of the chosen model, among `modelCount` in the file. */
  finish(modelCount: number): Structure {
    const { file, line } = this.cursor;
    if (modelCount > 0) checkModel(modelCount, this.settings, file);
    if (this.atomCount === 0) throw new InputError('found no atoms', { file, line });
    this.warnings.push(...modelWarnings(modelCount, this.settings));
    const all = this.builder.build({
      source: file,
      warnings: this.warnings,
      cell: this.cell,
      spaceGroup: this.spaceGroup,
    });
    const chosen = chooseLocations(this.bonds.applyTo(all, this.labels), this.labels, this.settings.alternateLocation);
    // A file with charges goes to the solver as it is, and results by atom must keep its order.
    return chosen.charges ? chosen : gatherStrayHydrogens(chosen);
  }
}
