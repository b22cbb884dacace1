import { InputError } from '../../../core/errors.js';
import { NeighborSearch } from '../../../grids/neighbor-search.js';
import { pointAt, type Vector } from '../../../grids/vector.js';
import { describeResidue, type Structure } from '../../molecule/structure.js';
import { distance } from '../geometry.js';
import type { Change } from '../report.js';
import type { Selected } from '../selection.js';
import type { Template } from '../templates.js';

/** How an atom's bonds, hydrogens and lone pairs are arranged. */
export type Shape = 'tetrahedral' | 'planar' | 'linear';

/** A residue with a template. */
export interface KnownResidue {
  readonly index: number;
  readonly template: Template;
  /** The atom for each of the template's, or ABSENT. */
  readonly atoms: number[];
  /** The state that the residue's name fixes. */
  readonly namedState: string | undefined;
  state: string;
  /** N or n (amino group, charged or neutral); 5 (hydroxyl), P or p (phosphate, −2 or −1); empty inside a chain. */
  start: string;
  /** C or c (carboxyl group, charged or neutral); 3 (hydroxyl); empty inside a chain. */
  end: string;
}

export const ABSENT = -1;

/** The atom of this name, or ABSENT. */
export const atomOf = ({ template, atoms }: KnownResidue, name: string): number =>
  atoms[template.indices.get(name) ?? ABSENT] ?? ABSENT;

const SEARCH_CELL = 5;
/** Atoms per Å³ beyond which atoms must overlap; condensed matter has about 0.1. */
const IMPOSSIBLE_DENSITY = 1;
const NO_HYDROGENS: readonly string[] = [];

/** A molecule while it is being prepared. It starts with the atoms of `structure`, at the same indices. */
export class Draft {
  readonly structure: Structure;
  readonly names: string[];
  readonly elements: string[];
  readonly residues: number[];
  readonly positions: Vector[];
  /** Covalent bonds. */
  readonly neighbors: number[][];
  readonly charges: number[];
  readonly shapes: Shape[];
  /** The hydrogens that each atom is to have. */
  readonly hydrogenNames: (readonly string[])[];
  /** The atoms of each residue. */
  readonly members: number[][];
  /** The metal that an atom coordinates. */
  readonly metals = new Map<number, number>();
  readonly changes: Change[] = [];
  readonly warnings: string[] = [];
  private readonly search: NeighborSearch;

  constructor(readonly selected: Selected) {
    this.structure = selected.structure;
    const { atoms, residues, positions } = this.structure;
    this.names = [...atoms.names];
    this.elements = atoms.elements.map((element) => (element === 'D' ? 'H' : element));
    this.residues = Array.from(atoms.residues);
    this.positions = this.names.map((_, atom) => pointAt(positions, atom));
    this.neighbors = this.names.map(() => []);
    this.charges = this.names.map(() => 0);
    this.shapes = this.names.map(() => 'tetrahedral');
    this.hydrogenNames = this.names.map(() => NO_HYDROGENS);
    this.members = residues.names.map(() => []);
    this.search = new NeighborSearch(SEARCH_CELL, 2 * atoms.count);
    for (let atom = 0; atom < atoms.count; atom++) {
      this.members[this.residues[atom]].push(atom);
      this.search.add(atom, this.positions[atom]);
    }
  }

  /** Adds an atom to the residue of `parent`, bonded to it. */
  add(parent: number, name: string, element: string, position: Vector): number {
    if (Number.isNaN(position[0] + position[1] + position[2])) {
      throw this.error(parent, `${name} cannot be placed on ${this.describe(parent)}: its bonds lie on one line`);
    }
    const atom = this.names.push(name) - 1;
    this.elements.push(element);
    this.residues.push(this.residues[parent]);
    this.positions.push(position);
    this.neighbors.push([parent]);
    this.charges.push(0);
    this.shapes.push('tetrahedral');
    this.hydrogenNames.push(NO_HYDROGENS);
    this.neighbors[parent].push(atom);
    this.members[this.residues[parent]].push(atom);
    this.search.add(atom, position);
    return atom;
  }

  /** Takes a hydrogen out of the molecule. Its index stays unused. */
  remove(atom: number): void {
    for (const other of [...this.neighbors[atom]]) this.unbond(atom, other);
    this.members[this.residues[atom]] = this.members[this.residues[atom]].filter((other) => other !== atom);
    this.elements[atom] = '';
  }

  bond(first: number, second: number): void {
    if (this.neighbors[first].includes(second)) return;
    this.neighbors[first].push(second);
    this.neighbors[second].push(first);
  }

  unbond(first: number, second: number): void {
    this.neighbors[first] = this.neighbors[first].filter((other) => other !== second);
    this.neighbors[second] = this.neighbors[second].filter((other) => other !== first);
  }

  readonly isHeavy = (atom: number): boolean => this.elements[atom] !== 'H' && this.elements[atom] !== '';

  private readonly isHydrogen = (atom: number): boolean => this.elements[atom] === 'H';

  heavyNeighbors(atom: number): number[] {
    return this.neighbors[atom].filter(this.isHeavy);
  }

  hydrogensOn(atom: number): number[] {
    return atom === ABSENT ? [] : this.neighbors[atom].filter(this.isHydrogen);
  }

  /** The atoms of other residues that are bonded to this one. */
  linksOf(atom: number): number[] {
    return atom === ABSENT ? [] : this.neighbors[atom].filter((other) => this.residues[other] !== this.residues[atom]);
  }

  distance(first: number, second: number): number {
    return distance(this.positions[first], this.positions[second]);
  }

  /** The atoms within `radius` of a point, by the positions at which they were read or added. */
  near(point: Vector, radius: number): Int32Array {
    const found = this.search.within(point, radius);
    if (found.length > IMPOSSIBLE_DENSITY * 4 * (radius + 1) ** 3) {
      throw this.error(found[0], `${found.length} atoms overlap around ${this.describe(found[0])}`);
    }
    return found;
  }

  note(kind: Change['kind'], residue: number, detail: string): void {
    this.changes.push({ kind, residue: this.describeResidue(residue), detail });
  }

  describe(atom: number): string {
    return `${this.names[atom]} of ${this.describeResidue(this.residues[atom])}`;
  }

  describeResidue(residue: number): string {
    return describeResidue(this.structure, residue);
  }

  error(atom: number, cause: string): InputError {
    const { source, atoms } = this.structure;
    return new InputError(cause, {
      file: source,
      line: atoms.lines[atom] ?? atoms.lines[this.members[this.residues[atom]][0]],
    });
  }
}
