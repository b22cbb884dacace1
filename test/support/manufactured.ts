import { resolveOptions } from '../../core/options.js';
import { runToEnd } from '../../core/progress.js';
import { neighborSteps, nodePositions } from '../../grids/grid.js';
import { Workspace } from '../../kernels/workspace.js';
import { enclose } from '../../src/continuum/enclose.js';
import { chooseLatticeGrid } from '../../src/continuum/pb/choose-grid.js';
import { outermostNodes } from '../../src/continuum/pb/held-nodes.js';
import { buildPoissonSystem } from '../../src/continuum/pb/poisson-system.js';
import { solvateOptions } from '../../src/workflows/solvation/options.js';
import { supportsOf } from '../../surfaces/projection.js';

const { cos, sin } = Math;
const [INNER, OUTER] = [1, 80];
const inner = (x, y, z) => 10 * cos(x) * cos(y) * cos(z) + 20;
const innerGradient = (x, y, z) =>
  [sin(x) * cos(y) * cos(z), cos(x) * sin(y) * cos(z), cos(x) * cos(y) * sin(z)].map((v) => -10 * v);
const outer = (x, y, z) => 10 * (x + y + z) + 1;

/** A fitted curvature takes the inside for harmonic. This is what it then misses of the Laplacian `source`. */
function missedCurvature({ rows, medium: { grid } }, edge, point, source) {
  const { starts, nodes, weights } = rows.matrix;
  const [first, end] = starts.subarray(3 * edge + 1);
  if (end - first === 2 && weights[first] === -1) return 0;
  const places = nodePositions(grid, nodes.subarray(first, end));
  const bowl = (n) => point.reduce((sum, value, axis) => sum + (places[3 * n + axis] - value) ** 2, 0) / 6;
  return (
    source * weights.subarray(first, end).reduce((rest, weight, n) => rest - weight * bowl(n), grid.spacing ** 2 / 3)
  );
}

function loadJumps({ rows, medium }, normals) {
  for (const [edge, code] of medium.cut.edges.entries()) {
    const [point, normal] = [rows.crossings, normals].map((all) => [...all.subarray(3 * edge, 3 * edge + 3)]);
    const [axis, gradient] = [(code >> 1) & 3, innerGradient(...point)];
    const rise = OUTER * 10 * (normal[0] + normal[1] + normal[2]);
    // ε₂ s′ − ε₁ p′, less the part that the rows find from the outside's gradient within the surface.
    const flux = INNER * (10 - gradient[axis]) + (1 - INNER / OUTER) * rise * normal[axis];
    const missed = missedCurvature({ rows, medium }, edge, point, -3 * (inner(...point) - 20));
    const theta = medium.cut.fractions[edge];
    rows.columns.valueJumps[edge] = outer(...point) - inner(...point) + (missed * theta * (theta - 1)) / 2;
    rows.columns.fluxJumps[edge] = (code & 1 ? -1 : 1) * medium.grid.spacing * flux + INNER * (theta - 0.5) * missed;
  }
}

/** Solves on an even grid whose outermost nodes hold `exact`. `addSources` fills the others. Returns the errors of all nodes, and of the ends of the cut edges. */
export function nodeErrors(solute, options, exactAt, addSources) {
  const given = { margin: 2, solventDielectric: OUTER, tolerance: 4e-7, method: options.method };
  const settings = { ...resolveOptions(solvateOptions, given), ...options };
  return Workspace.use(2, async (workspace) => {
    const surface = enclose(workspace, solute, settings);
    const domain = { ...chooseLatticeGrid(solute, settings), outside: 'coarse' };
    const system = runToEnd(buildPoissonSystem(workspace, { spheres: solute, surface, domain }, settings));
    const { marks, edges } = system.medium.cut;
    const points = nodePositions(domain.grid, Int32Array.from(marks.keys()));
    const exact = Float64Array.from(marks, (mark, n) =>
      exactAt(mark === 0, points[3 * n], points[3 * n + 1], points[3 * n + 2]),
    );
    const values = workspace.array(Float32Array, marks.length);
    addSources(values, { workspace, system, exact });
    for (const node of outermostNodes(domain.grid.shape)) values[node] = exact[node];
    runToEnd(system.solve(workspace, values));
    const errors = exact.map((value, n) => Math.abs(value - values[n]));
    const steps = neighborSteps(domain.grid);
    const atSurface = [...edges].flatMap((code) => [errors[code >> 3], errors[(code >> 3) + steps[code & 7]]]);
    return { errors, atSurface };
  });
}

/** The largest error at a node of MIB for the solution of Yu, Zhou and Wei 2007. */
export async function manufacturedError(solute, spacing: number, probeRadius = 1.4): Promise<number> {
  const exactAt = (isSolute, x, y, z) => (isSolute ? inner : outer)(x, y, z);
  const { errors } = await nodeErrors(
    solute,
    { method: 'mib', spacing, probeRadius },
    exactAt,
    (values, { workspace, system, exact }) => {
      values.set(exact.map((value, n) => (system.medium.cut.marks[n] ? 0 : 3 * INNER * spacing ** 2 * (value - 20))));
      loadJumps(system, supportsOf(workspace, system.surface, system.rows.crossings, { depth: 0.01 }).normals);
      system.coupling.addSources(values);
    },
  );
  return errors.reduce((largest, error) => Math.max(largest, error));
}

/** The slope of the least-squares line through the logarithms. */
export function orderOf(spacings: number[], errors: number[]): number {
  const middle = spacings.reduce((sum, spacing) => sum + Math.log(spacing), 0) / spacings.length;
  const offsets = spacings.map((spacing) => Math.log(spacing) - middle);
  const sumWith = (values) => offsets.reduce((sum, offset, n) => sum + offset * values[n], 0);
  return sumWith(errors.map((error) => Math.log(Math.abs(error)))) / sumWith(offsets);
}
