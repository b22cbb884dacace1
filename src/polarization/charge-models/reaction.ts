import { InputError } from '../../../core/errors.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { type Continuum, MULTIPOLE_SIZE, type ReactionField } from '../../molecule/continuum.js';

/** A continuum's answer to multipoles at the atoms. Without a continuum it is 0. */
export class Reaction {
  /** Of the latest multipoles. */
  readonly potentials: Float64Array;
  private readonly noDipoles: Float64Array;
  private readonly unread: Float64Array;
  /** The multipoles that `potentials` answer, and a change of them. */
  private readonly answered: Float64Array;
  private readonly change: Float64Array;
  private field: ReactionField | undefined;

  constructor(
    private readonly workspace: Workspace,
    count: number,
    readonly continuum: Continuum | undefined,
  ) {
    this.potentials = workspace.array(Float64Array, MULTIPOLE_SIZE * count);
    this.unread = workspace.array(Float64Array, MULTIPOLE_SIZE * count);
    this.answered = new Float64Array(MULTIPOLE_SIZE * count);
    this.change = workspace.array(Float64Array, MULTIPOLE_SIZE * count);
    this.noDipoles = workspace.array(Float64Array, 3 * count);
  }

  get names(): string[] {
    return this.continuum ? [this.continuum.name] : [];
  }

  place(positions: Float64Array): void {
    this.field = this.continuum?.prepare(positions);
    this.forget();
  }

  respond(multipoles: Float64Array): void {
    this.forget();
    this.follow(multipoles);
  }

  /** Solves only for the change since the last answer, so that a grid's rounding falls as an iteration converges. */
  follow(multipoles: Float64Array): void {
    if (!this.field) return;
    for (let n = 0; n < multipoles.length; n++) this.change[n] = multipoles[n] - this.answered[n];
    this.field.addPotentials(this.change, this.potentials);
    this.answered.set(multipoles);
  }

  /** Adds `factor` times the gradient of the multipoles' energy, with their moments fixed. */
  addGradient(multipoles: Float64Array, factor: number, gradient: Float64Array): void {
    if (!this.field) return;
    if (!this.field.addGradient)
      throw new InputError(`the ${this.continuum?.name} continuum gives no forces on multipoles`);
    this.field.addGradient({ multipoles, idleDipoles: this.noDipoles }, factor, gradient, this.unread);
  }

  private forget(): void {
    if (!this.field) return;
    this.workspace.clear(this.potentials);
    this.answered.fill(0);
  }
}
