// The solution at points that are no nodes. It is smooth on each side of the surface, so each side uses its own nodes.
import { InputError } from '../../../core/errors.js';
import { LocalFit } from '../../../grids/local-fit.js';
import { addScaled, dot, pointAt, scale, subtract, type Vector, vectorOf } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { containsPoints } from '../../../surfaces/excluded-surface.js';
import type { Solute } from '../../molecule/solute.js';
import { BOLTZMANN, COULOMB } from '../../molecule/units.js';
import type { Domain } from './choose-grid.js';
import type { PoissonSolution, PoissonSystem } from './poisson-system.js';

export interface PointValues {
  /** x, y, z of each point in turn, Å. */
  readonly positions: Float64Array;
  /** kT/e. At the centre of an atom, that atom's own Coulomb potential is left out. */
  readonly potential: Float64Array;
  /** −∇φ for each point in turn, kT/(e·Å). */
  readonly field: Float64Array;
}

/** Å. Within this of an atom's centre, a point counts as lying on it: files round positions to three decimals. */
const ON_ATOM = 1e-3;

/** Where the nodes of one axis really lie. */
class AxisNodes {
  private readonly places: number[] = [0];
  private readonly period: number | undefined;

  constructor({ grid, axes }: Domain, axis: number) {
    const { lengths, periodic } = axes[axis];
    for (const length of lengths) {
      const last = this.places[this.places.length - 1];
      // An insulating end lies nowhere; any place beyond the last free node will do.
      this.places.push(last + grid.spacing * (Number.isFinite(length) ? length : 1));
    }
    const middle = lengths.length >> 1;
    const shift = grid.origin[axis] + middle * grid.spacing - this.places[middle];
    this.places = this.places.map((place) => place + shift);
    this.period = periodic ? this.places[lengths.length - 1] - this.places[0] : undefined;
  }

  /** The image of a coordinate within the grid, or NaN. */
  inside(coordinate: number): number {
    const { places, period } = this;
    const [first, last] = [places[0], places[places.length - 1]];
    if (period) return coordinate - period * Math.floor((coordinate - (first + places[1]) / 2) / period);
    return coordinate >= first && coordinate <= last ? coordinate : Number.NaN;
  }

  /** The two nodes on each side of a coordinate, with their offsets from it. */
  around(coordinate: number): (readonly [node: number, offset: number])[] {
    const { places, period = 0 } = this;
    const free = places.length - 2;
    const below = places.findLastIndex((place) => place <= coordinate);
    return [below - 1, below, below + 1, below + 2].flatMap((index) => {
      const turns = period && Math.floor((index - 1) / free);
      const node = index - turns * free;
      return node in places ? [[node, places[node] + turns * period - coordinate] as const] : [];
    });
  }
}

function coulombAt({ positions, charges }: Solute, point: Vector): { value: number; gradient: Vector } {
  let value = 0;
  let gradient: Vector = [0, 0, 0];
  for (const [atom, charge] of charges.entries()) {
    const offset = subtract(point, pointAt(positions, atom));
    const squared = dot(offset, offset);
    if (squared < ON_ATOM ** 2) continue;
    value += charge / Math.sqrt(squared);
    gradient = addScaled(gradient, offset, -charge / (squared * Math.sqrt(squared)));
  }
  return { value, gradient };
}

/** The whole potential and its field. A point in the solute costs a sum over all atoms. */
export function sampleAt(
  workspace: Workspace,
  { domain, medium, surface, settings }: PoissonSystem,
  { field: { values, shape, spacing } }: PoissonSolution,
  solute: Solute,
  positions: Float64Array,
): PointValues {
  const nodes = [0, 1, 2].map((axis) => new AxisNodes(domain, axis));
  const images = positions.map((coordinate, index) => nodes[index % 3].inside(coordinate));
  const stray = Math.floor(images.findIndex(Number.isNaN) / 3);
  if (stray >= 0)
    throw new InputError(`point ${stray + 1}, at ${pointAt(positions, stray).join(' ')}, lies beyond the conductor`);
  const isInside = medium.density?.contains(images) ?? containsPoints(workspace, surface, images);
  const unit = COULOMB / (BOLTZMANN * settings.temperature);
  const result = { positions, potential: new Float64Array(isInside.length), field: new Float64Array(positions.length) };
  for (let index = 0; index < isInside.length; index++) {
    const point = pointAt(images, index);
    const [xs, ys, zs] = nodes.map((axis, along) => axis.around(point[along]));
    const fits = [new LocalFit(), new LocalFit()];
    for (const [k, z] of zs) {
      for (const [j, y] of ys) {
        for (const [i, x] of xs) {
          const node = i + shape[0] * (j + shape[1] * k);
          fits[Number(medium.cut.marks[node] === 0)].add(x / spacing, y / spacing, z / spacing, values[node]);
        }
      }
    }
    // A crevice or spike may be too thin to hold a node of its own side.
    const side = fits[isInside[index]].samples > 0 ? isInside[index] : 1 - isInside[index];
    const smooth = fits[side].solve();
    const singular = side ? coulombAt(solute, point) : { value: 0, gradient: vectorOf(() => 0) };
    const gradient = addScaled(scale(smooth.gradient, 1 / spacing), singular.gradient, 1 / settings.soluteDielectric);
    result.potential[index] = unit * (smooth.value + singular.value / settings.soluteDielectric);
    result.field.set(scale(gradient, -unit), 3 * index);
  }
  return result;
}
