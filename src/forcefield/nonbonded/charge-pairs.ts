import type { KernelRecord } from '../../../kernels/pointers.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { COULOMB } from '../../molecule/units.js';
import type { Column } from '../bonded/parameters.js';
import { COLUMN, PairLoop, type Precision } from './pair-loop.js';
import type { FixedChargeParameters } from './parameters.js';
import { scaledPairs } from './scaled-pairs.js';

/** A term whose energies can be shared among the atoms. */
export interface SharedTerm extends EnergyTerm {
  /** For each name, each atom's share of that energy: what is its own, and half of each of its pairs. */
  shares(positions: Float64Array): Float64Array[];
}

export interface PairSettings {
  /** It divides Coulomb's law. */
  readonly soluteDielectric: number;
  readonly precision: Precision;
}

export const DIRECT_NAMES = ['vdw', 'electrostatic'] as const;

/** The place of the Born energy among those of the pass, after the direct ones. */
export const BORN_ENERGY = 2;

/** The one pass over all pairs of point charges: their direct terms, their Born term, or both. */
export class ChargePairs {
  private readonly charges: ArrayBufferView;
  private readonly direct: KernelRecord<'DirectPairs'> | null = null;
  private readonly unwanted: Float64Array;

  constructor(
    private readonly loop: PairLoop,
    charges: Column,
    soluteDielectric: number,
    direct?: FixedChargeParameters,
  ) {
    const { workspace, count } = loop;
    this.charges = loop.columns(1, (_, atom) => charges[atom] * Math.sqrt(COULOMB));
    this.unwanted = workspace.array(Float64Array, 3 * count);
    if (!direct) return;
    this.direct = workspace.record('DirectPairs', {
      inside: loop.array([1 / soluteDielectric]),
      classOf: workspace.array(Int32Array, direct.classOf),
      classColumns: loop.classColumns(direct.classOf, [direct.repulsion, direct.dispersion]),
      exclusions: scaledPairs(workspace, count, [direct.exclusions], [0]),
    });
  }

  sum(born: KernelRecord<'BornPairs'> | null, withShares: boolean): void {
    const { workspace, tasks, record } = this.loop;
    workspace.run('sumChargePairs', tasks, record, this.charges, this.direct, born, Number(withShares));
  }

  /** Ends an evaluation. The gradient's columns are cleared even where nobody wants them. */
  collectGradient(gradient: Float64Array | null): void {
    this.loop.collect(COLUMN.gradient, gradient ?? this.unwanted);
  }

  /** Each atom's share of one energy, after a pass with shares. */
  collectShares(energy: number): Float64Array {
    return this.loop.workspace.temporary((scratch) => {
      const shares = scratch.array(Float64Array, this.loop.count);
      this.loop.collect(COLUMN.shares + energy, shares);
      return shares.slice();
    });
  }
}

/** Lennard-Jones and Coulomb energies in vacuum, without the 1-4 pairs. */
export function directTerm(
  workspace: Workspace,
  parameters: FixedChargeParameters,
  settings: PairSettings,
): SharedTerm {
  const loop = new PairLoop(workspace, parameters.charges.length, settings.precision);
  const pairs = new ChargePairs(loop, parameters.charges, settings.soluteDielectric, parameters);
  const energies = new Float64Array(DIRECT_NAMES.length);

  function run(positions: Float64Array, gradient: Float64Array | null, withShares: boolean): Float64Array {
    loop.place(positions);
    pairs.sum(null, withShares);
    pairs.collectGradient(gradient);
    for (let index = 0; index < energies.length; index++) energies[index] = loop.energy(index);
    return energies;
  }

  return {
    names: DIRECT_NAMES,
    evaluate: (positions, gradient) => run(positions, gradient, false),
    shares(positions) {
      run(positions, null, true);
      return DIRECT_NAMES.map((_, index) => pairs.collectShares(index));
    },
  };
}
