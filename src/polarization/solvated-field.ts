import { InputError } from '../../core/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { PairField, ReactionField, Sources } from '../molecule/continuum.js';
import { addToSet, takeSet } from './multipoles.js';

/** Coulomb's law plus a reaction field that does not sum the two itself. */
export class SolvatedField implements PairField {
  reaction: ReactionField | undefined;
  private readonly dipoles: Float64Array;
  private readonly fields: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    count: number,
    private readonly coulomb: PairField,
    private readonly name: string,
  ) {
    this.dipoles = workspace.array(Float64Array, 3 * count);
    this.fields = workspace.array(Float64Array, 3 * count);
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
