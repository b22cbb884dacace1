import { InputError } from '../../../core/errors.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { BORN_ENERGY, ChargePairs, DIRECT_NAMES, type SharedTerm } from '../../forcefield/nonbonded/charge-pairs.js';
import { COLUMN, PairLoop, type Precision } from '../../forcefield/nonbonded/pair-loop.js';
import type { FixedChargeParameters } from '../../forcefield/nonbonded/parameters.js';
import { inverseDebyeLength, type Solvent, solventOptions } from '../../molecule/solvent.js';
import { COULOMB } from '../../molecule/units.js';
import { BornRadii } from './born-radii.js';
import type { GbParameters } from './parameters.js';

/** Amber shrinks κ by this factor, in place of a layer that ions cannot enter. */
export const KAPPA_SCALE = 0.73;

/** Of the ACE term, kcal/mol/Å². */
const ACE_SURFACE_TENSION = 0.0054;

export interface GbSettings extends Solvent {
  readonly precision: Precision;
  /** Of the ACE term, kcal/mol/Å². 0 leaves the nonpolar energy to the caller. */
  readonly surfaceTension?: number;
}

/**
 * The energies `gb` and `nonpolar`. Given `direct`, it also gives `vdw` and `electrostatic`, in the same pass over the
 * pairs.
 */
export class GbTerm implements SharedTerm {
  readonly names: readonly string[];
  private readonly loop: PairLoop;
  private readonly pairs: ChargePairs;
  private readonly radii: BornRadii;
  private readonly kappa: number;
  /** The Born radii and their inverses, for the kernel. */
  private readonly columns: Float32Array | Float64Array;
  private readonly record: KernelRecord<'BornPairs'>;
  private readonly slopes: Float64Array;
  private readonly selfEnergies: Float64Array;
  private readonly nonpolarEnergies: Float64Array;
  private readonly energies: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly parameters: GbParameters,
    private readonly settings: GbSettings,
    direct?: FixedChargeParameters,
  ) {
    const { soluteDielectric, solventDielectric, salt, ionRadius, precision } = settings;
    if (salt > 0 && ionRadius !== solventOptions.ionRadius.default) {
      throw new InputError('generalized Born has no layer that ions cannot enter, so it takes no --ion-radius');
    }
    const count = parameters.charges.length;
    this.names = [...(direct ? DIRECT_NAMES : []), 'gb', 'nonpolar'];
    this.loop = new PairLoop(workspace, count, precision);
    this.pairs = new ChargePairs(this.loop, parameters.charges, soluteDielectric, direct);
    this.radii = new BornRadii(this.loop, parameters);
    this.kappa = KAPPA_SCALE * inverseDebyeLength(settings);
    this.columns = this.loop.columns(2, () => 1);
    this.record = workspace.record('BornPairs', {
      medium: this.loop.array([1 / soluteDielectric, 1 / solventDielectric, this.kappa]),
      radii: this.columns,
    });
    this.slopes = workspace.array(Float64Array, count);
    this.selfEnergies = new Float64Array(count);
    this.nonpolarEnergies = new Float64Array(count);
    this.energies = new Float64Array(this.names.length);
  }

  /** Those of the last evaluation, Å. */
  get bornRadii(): Float64Array {
    return this.radii.values;
  }

  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array {
    const { loop, energies } = this;
    this.sumEnergies(positions, false);
    if (gradient) this.radii.chain(this.slopes);
    this.pairs.collectGradient(gradient);
    const directCount = energies.length - 2;
    for (let index = 0; index < directCount; index++) energies[index] = loop.energy(index);
    energies[directCount] = loop.energy(BORN_ENERGY) + sumOf(this.selfEnergies);
    energies[directCount + 1] = sumOf(this.nonpolarEnergies);
    return energies;
  }

  shares(positions: Float64Array): Float64Array[] {
    const { pairs } = this;
    this.sumEnergies(positions, true);
    pairs.collectGradient(null);
    return [
      ...this.names.slice(0, -2).map((_, index) => pairs.collectShares(index)),
      pairs.collectShares(BORN_ENERGY).map((share, atom) => share + this.selfEnergies[atom]),
      this.nonpolarEnergies.slice(),
    ];
  }

  /** Leaves dE/dB in `slopes`, and the gradient at fixed Born radii in the loop. */
  private sumEnergies(positions: Float64Array, withShares: boolean): void {
    const { loop, columns, bornRadii } = this;
    loop.place(positions);
    this.radii.update();
    for (let atom = 0; atom < loop.count; atom++) {
      columns[atom] = bornRadii[atom];
      columns[columns.length / 2 + atom] = 1 / bornRadii[atom];
    }
    this.pairs.sum(this.record, withShares);
    loop.workspace.clear(this.slopes);
    loop.collect(COLUMN.born, this.slopes);
    this.addOwnTerms();
  }

  /** Born's energy ½ q² (e^(−κB)/ε_out − 1/ε_in)/B, and ACE's 4πγ (ρ + probe)² (ρ/B)⁶. */
  private addOwnTerms(): void {
    const { charges, radii } = this.parameters;
    const { soluteDielectric, solventDielectric, probeRadius, surfaceTension = ACE_SURFACE_TENSION } = this.settings;
    const { bornRadii, slopes, kappa } = this;
    for (let atom = 0; atom < bornRadii.length; atom++) {
      const inverse = 1 / bornRadii[atom];
      const bare = 0.5 * COULOMB * charges[atom] * charges[atom] * inverse;
      const screened = Math.exp(-kappa * bornRadii[atom]) / solventDielectric;
      const self = bare * (screened - 1 / soluteDielectric);
      const ratio = radii[atom] * inverse;
      const exposed = (radii[atom] + probeRadius) * ratio * ratio * ratio;
      const nonpolar = 4 * Math.PI * surfaceTension * exposed * exposed;
      this.selfEnergies[atom] = self;
      this.nonpolarEnergies[atom] = nonpolar;
      slopes[atom] = -(slopes[atom] / 2 + self + 6 * nonpolar) * inverse - bare * kappa * screened;
    }
  }
}
