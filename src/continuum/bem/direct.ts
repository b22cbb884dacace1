// The direct formulation takes Green's identity of each region on its own boundary:
//   e(½ + K)Φ − Vq = G in the solute,        (½ − K)Φ + Vq − Y = 0 in a solvent with ions.
// Between Γ and a Stern surface, Laplace's identity holds on both.
import type { LayerOperators } from '../../../solvers/layers/layer-operators.js';
import { addScaled, combine } from '../../../solvers/vectors.js';
import { type Formulation, ionTraces, type Media } from './formulation.js';

const MASS_STEPS = 3;

/**
 * Inverts the equations of one surface with K left out, and with V as the mass matrix times the length that it has for
 * densities which vary over a few Å.
 */
const SINGLE_LAYER_LENGTH = 0.5;

function invertLocally(
  { mass }: LayerOperators,
  ratio: number,
  inner: Float64Array,
  outer: Float64Array,
): Float64Array[] {
  const [inside, outside] = [inner, outer].map((residual) => mass.solve(residual, MASS_STEPS));
  const perLength = 1 / (SINGLE_LAYER_LENGTH * (1 + ratio));
  return [
    combine([ratio * perLength, outside], [-perLength, inside]),
    combine([2 / (1 + ratio), inside], [2 / (1 + ratio), outside]),
  ];
}

export function directFormulation({ boundary, stern, ratio, kappa }: Media): Formulation {
  /** The identity of the side within a surface, where the value is `factor` times that outside, and of the side beyond it. */
  function identities(surface: LayerOperators, factor: number, slope: Float64Array, value: Float64Array) {
    const [own, single, double] = [
      surface.mass.apply(value),
      surface.values({ single: slope }),
      surface.values({ double: value }),
    ];
    return [combine([factor / 2, own], [factor, double], [-1, single]), combine([0.5, own], [-1, double], [1, single])];
  }
  return {
    rhs: (coulomb) =>
      coulomb.flatMap(({ values }, surface) => [
        surface === 0 ? values : new Float64Array(values.length),
        new Float64Array(values.length),
      ]),

    apply([flux, potential, slope, value]) {
      const [inside, outside] = identities(boundary, ratio, flux, potential);
      if (!stern) {
        if (kappa > 0) addScaled(outside, -1, ionTraces(boundary.lumpSum, kappa, flux, potential).values);
        return [inside, outside];
      }
      const [within, beyond] = identities(stern.operators, 1, slope, value);
      addScaled(outside, 1, stern.toBoundary.values({ single: combine([-1, slope]), double: value }));
      addScaled(within, -1, stern.fromBoundary.values({ single: combine([-1, flux]), double: potential }));
      addScaled(beyond, -1, ionTraces(stern.operators.lumpSum, kappa, slope, value).values);
      return [inside, outside, within, beyond];
    },

    precondition: ([inside, outside, within, beyond]) => [
      ...invertLocally(boundary, ratio, inside, outside),
      ...(stern ? invertLocally(stern.operators, 1, within, beyond) : []),
    ],
  };
}
