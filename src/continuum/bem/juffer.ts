// Juffer et al. 1991 add the equations of the inside and the outside so that their strongest singularities cancel. With G the
// atoms' potential in the solute's dielectric:
//   ½(1 + e) q − (1 − e) Kᵀq − e ∂Y = ∂G        ½(1 + e) Φ − (1 − e) KΦ − Y = G
// On a Stern surface the second holds with 1 for ½(1 + e), and so does its slope.
import type { LayerOperators } from '../../../solvers/layers/layer-operators.js';
import { addScaled, combine } from '../../../solvers/vectors.js';
import { componentsOf } from '../../../surfaces/mesh/mesh.js';
import { type Formulation, ionTraces, type Media } from './formulation.js';

const MASS_STEPS = 3;

/** Without ions the first equation stands alone, and gives the energy. The second is then solved only if it `needsPotential`. */
export function jufferFormulation({ boundary, stern, ratio, kappa }: Media, needsPotential: boolean): Formulation {
  const [mean, jump] = [(1 + ratio) / 2, 1 - ratio];
  const blocks = stern ? 4 : kappa > 0 || needsPotential ? 2 : 1;
  const addCavityMeans = cavityMeans(boundary);
  return {
    rhs: (coulomb) => coulomb.flatMap(({ slopes, values }) => [slopes, values]).slice(0, blocks),

    apply([flux, potential, slope = flux, value = potential]) {
      const { mass } = boundary;
      const first = combine([mean, mass.apply(flux)], [-jump, boundary.slopes(flux)]);
      if (blocks === 1) return [first];
      const second = combine([mean, mass.apply(potential)], [-jump, boundary.values({ double: potential })]);
      if (kappa === 0) return [first, second];
      const ions = ionTraces(stern?.toBoundary ?? boundary.lumpSum, kappa, slope, value);
      addScaled(first, -ratio, ions.slopes);
      addScaled(second, -1, ions.values);
      if (!stern) return [first, second];
      const { operators, fromBoundary } = stern;
      const [inner, own] = [
        fromBoundary.traces({ double: potential }),
        ionTraces(operators.lumpSum, kappa, slope, value),
      ];
      return [
        ...[first, second],
        combine([1, operators.mass.apply(slope)], [-jump, inner.slopes], [-1, own.slopes]),
        combine([1, operators.mass.apply(value)], [-jump, inner.values], [-1, own.values]),
      ];
    },

    precondition: (residuals) =>
      residuals.map((residual, block) => {
        if (stern && block > 1) return stern.operators.mass.solve(residual, MASS_STEPS);
        const step = combine([1 / mean, boundary.mass.solve(residual, MASS_STEPS)]);
        if (block === 0) addCavityMeans(1 / ratio - 1 / mean, residual, step);
        return step;
      }),
  };
}

/** The net flux into a cavity has the small eigenvalue e. This adds a factor times a residual's mean on each cavity. */
function cavityMeans({ panels }: LayerOperators) {
  const { ofVertex, areas, volumes } = componentsOf(panels.mesh);
  const lining = [...ofVertex.keys()].filter((vertex) => volumes[ofVertex[vertex]] < 0);
  return (factor: number, residual: Float64Array, step: Float64Array) => {
    const sums = areas.map(() => 0);
    for (const vertex of lining) sums[ofVertex[vertex]] += residual[vertex];
    for (const vertex of lining) step[vertex] += (factor * sums[ofVertex[vertex]]) / areas[ofVertex[vertex]];
  };
}
