import type { KernelRecord } from '../../../kernels/pointers.js';
import type { Column } from '../../forcefield/bonded/parameters.js';
import { COLUMN, type PairLoop } from '../../forcefield/nonbonded/pair-loop.js';
import { NECK_GAP, type Necks } from './necks.js';
import type { GbParameters } from './parameters.js';

/** The radius of an atom that HCT's overlapping spheres descreen by more than all of space, Å. */
const OVERBURIED_RADIUS = 30;

function transposed(table: Column): number[] {
  const side = Math.sqrt(table.length);
  return Array.from(table, (_, entry) => table[(entry % side) * side + Math.floor(entry / side)]);
}

function neckColumns(loop: PairLoop, { classOf, peaks, heights }: Necks) {
  return loop.classColumns(classOf, [peaks, heights, transposed(peaks), transposed(heights)]);
}

/**
 * Replaces an atom's integral I in `values` by its Born radius B.
 * 1/B = 1/ρ̃ − I in HCT, and else 1/ρ̃ − tanh(αψ − βψ² + γψ³)/ρ with ψ = I ρ̃, for the offset radius ρ̃.
 */
export function setBornRadius(
  parameters: GbParameters,
  atom: number,
  values: Float64Array,
  rates?: Float64Array,
): void {
  const { radii, offset, rescalings } = parameters;
  const start = radii[atom] - offset;
  let loss = values[atom];
  let rate = 1;
  if (rescalings) {
    const psi = loss * start;
    const alpha = rescalings[atom][0];
    const beta = rescalings[atom][1];
    const gamma = rescalings[atom][2];
    const tanh = Math.tanh(psi * (alpha - psi * (beta - psi * gamma)));
    loss = tanh / radii[atom];
    rate = ((1 - tanh * tanh) * (alpha - psi * (2 * beta - 3 * psi * gamma)) * start) / radii[atom];
  }
  const inverse = 1 / start - loss;
  // A conditional expression here makes V8 put each radius on the heap.
  if (inverse <= 0) values[atom] = OVERBURIED_RADIUS;
  else values[atom] = 1 / inverse;
  if (rates) rates[atom] = inverse <= 0 ? 0 : rate / (inverse * inverse);
}

/** Born radii at the loop's coordinates, and the forces that act through them. */
export class BornRadii {
  /** Å. */
  readonly values: Float64Array;
  /** dB/dI, for each atom's integral I. */
  private readonly rates: Float64Array;
  private readonly integrals: Float64Array;
  private readonly weights: Float32Array | Float64Array;
  private readonly record: KernelRecord<'Descreening'>;

  constructor(
    private readonly loop: PairLoop,
    private readonly parameters: GbParameters,
  ) {
    const { workspace, count } = loop;
    const { radii, screens, offset, necks } = parameters;
    const starts = Array.from(radii, (radius) => radius - offset);
    const scaled = starts.map((start, atom) => start * screens[atom]);
    // Beyond this for both atoms of a pair, their spheres are apart and the series in (s/r)² falls by 16 a term.
    const reaches = starts.map((start, atom) => Math.max(4 * Math.abs(scaled[atom]), 2 * start) ** 2);
    const spheres = [starts, scaled, reaches];
    this.values = new Float64Array(count);
    this.rates = new Float64Array(count);
    this.integrals = workspace.array(Float64Array, count);
    this.weights = loop.columns(1, () => 0);
    this.record = workspace.record('Descreening', {
      neckGap: loop.array([NECK_GAP + 2 * offset]),
      spheres: loop.columns(spheres.length, (column, atom) => spheres[column][atom]),
      weights: this.weights,
      classOf: workspace.array(Int32Array, necks?.classOf ?? count),
      neckColumns: necks ? neckColumns(loop, necks) : null,
    });
  }

  update(): void {
    const { loop, integrals } = this;
    loop.workspace.run('sumBornIntegrals', loop.tasks, loop.record, this.record);
    loop.workspace.clear(integrals);
    loop.collect(COLUMN.born, integrals);
    this.values.set(integrals);
    for (let atom = 0; atom < loop.count; atom++) setBornRadius(this.parameters, atom, this.values, this.rates);
  }

  /** Adds to the loop's gradient that of an energy whose derivatives by the radii are `slopes`. */
  chain(slopes: Float64Array): void {
    const { loop, weights, rates } = this;
    for (let atom = 0; atom < loop.count; atom++) weights[atom] = slopes[atom] * rates[atom];
    loop.workspace.run('chainBornIntegrals', loop.tasks, loop.record, this.record);
  }
}
