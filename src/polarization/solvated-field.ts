import { InputError } from '../../core/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import { MULTIPOLE_SIZE, type PairField, type ReactionField, type Sources } from '../molecule/continuum.js';
import { addToSet, takeSet, writeSums } from './multipoles.js';

/** Coulomb's law plus a reaction field that does not sum the two itself. */
export class SolvatedField implements PairField {
  reaction: ReactionField | undefined;
  private readonly dipoles: Float64Array;
  private readonly fields: Float64Array;
  private readonly potentials: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    count: number,
    private readonly coulomb: PairField,
    private readonly name: string,
  ) {
    this.dipoles = workspace.array(Float64Array, 3 * count);
    this.fields = workspace.array(Float64Array, 3 * count);
    this.potentials = workspace.array(Float64Array, MULTIPOLE_SIZE * count);
  }

  sumFields(multipoles: Float64Array, coulomb: Float64Array, reaction: Float64Array): void {
    const { potentials } = this;
    this.coulomb.sumFields(multipoles, coulomb, reaction);
    this.workspace.clear(potentials);
    this.reaction?.addPotentials(multipoles, potentials);
    writeSums(multipoles, potentials, reaction);
  }

  addPairedFields(dipoles: Float64Array, fields: Float64Array): void {
    this.coulomb.addPairedFields(dipoles, fields);
    for (let set = 0; set < 2; set++) {
      takeSet(dipoles, set, this.dipoles);
      if (this.dipoles.every((value) => value === 0)) continue;
      this.workspace.clear(this.fields);
      this.reaction?.addDipoleFields(this.dipoles, this.fields);
      addToSet(this.fields, set, fields);
    }
  }

  addGradient(sources: Sources, factor: number, gradient: Float64Array, potentials: Float64Array): void {
    this.checkForces();
    this.reaction?.addGradient?.(sources, factor, gradient, potentials);
    this.coulomb.addGradient(sources, factor, gradient, potentials);
  }

  checkForces(): void {
    if (!this.reaction?.addGradient) throw new InputError(`the ${this.name} continuum gives no forces on multipoles`);
  }
}
