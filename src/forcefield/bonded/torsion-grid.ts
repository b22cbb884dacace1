import type { Column, TorsionGrid } from './parameters.js';

/** Each sweep at least halves the error, so this many reach rounding. */
const MAX_SWEEPS = 56;

/** Slopes at the knots of the cubic spline: periodic if the angles span a turn, and else with straight ends. */
function splineSlopes(angles: Column, values: readonly number[]): number[] {
  const last = angles.length - 1;
  const periodic = Math.abs(angles[last] - angles[0] - 2 * Math.PI) < 1e-6;
  // The curvature is continuous where Σ (2 s + s_neighbour − 3 chord)/width = 0 over the intervals at a knot.
  const equations = values.map((_, knot) => {
    const before = knot > 0 ? knot - 1 : last - 1;
    const after = knot < last ? knot : 0;
    const lower = knot > 0 || periodic ? 1 / (angles[before + 1] - angles[before]) : 0;
    const upper = knot < last || periodic ? 1 / (angles[after + 1] - angles[after]) : 0;
    const rises = (values[before + 1] - values[before]) * lower ** 2 + (values[after + 1] - values[after]) * upper ** 2;
    return { previous: before, next: after + 1, lower, upper, source: 3 * rises };
  });
  const slopes = values.map(() => 0);
  for (let sweep = 0, change = 1; sweep < MAX_SWEEPS && change > 1e-13; sweep++) {
    change = 0;
    for (let knot = 0; knot <= last; knot++) {
      const { previous, next, lower, upper, source } = equations[knot];
      const slope = (source - lower * slopes[previous] - upper * slopes[next]) / (2 * (lower + upper));
      change += Math.abs(slope - slopes[knot]);
      slopes[knot] = slope;
    }
  }
  return slopes;
}

const transpose = (rows: readonly number[][]) => rows[0].map((_, column) => rows.map((row) => row[column]));

/** A grid as the kernel reads it: both axes, then E, ∂E/∂φ, ∂E/∂ψ and ∂²E/∂φ∂ψ at each knot. */
export function packGrid({ firstAngles, secondAngles, energies }: TorsionGrid): number[] {
  const rows = Array.from(firstAngles, (_, i) =>
    Array.from(secondAngles, (_, j) => energies[i * secondAngles.length + j]),
  );
  const byFirst = transpose(transpose(rows).map((column) => splineSlopes(firstAngles, column)));
  const [bySecond, byBoth] = [rows, byFirst].map((table) => table.map((row) => splineSlopes(secondAngles, row)));
  const knots = rows.flatMap((row, i) =>
    row.flatMap((energy, j) => [energy, byFirst[i][j], bySecond[i][j], byBoth[i][j]]),
  );
  return [...Array.from(firstAngles), ...Array.from(secondAngles), ...knots];
}
