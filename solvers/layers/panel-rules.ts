// Rules of integration for the kernels, in groups of u, v and the weight for four lanes.
import { PANEL_RULE } from '../../surfaces/mesh/panels.js';

type Rule = typeof PANEL_RULE;

/** Nodes and weights of Gauss and Legendre on [0, 1]. */
const gauss = (halves: readonly (readonly [node: number, weight: number])[]) =>
  halves.flatMap(([node, weight]) => (node === 0 ? [0] : [-node, node]).map((x) => [(1 + x) / 2, weight / 2]));
const RADIAL = gauss([
  [0, 8 / 9],
  [Math.sqrt(0.6), 5 / 9],
]);
const ANGULAR = gauss(
  [-1, 1].map((sign) => [Math.sqrt((3 + sign * 2 * Math.sqrt(1.2)) / 7), (18 - sign * Math.sqrt(30)) / 36]),
);

const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
];

/**
 * Polar coordinates about a point cancel the singularity of 1/r there. Along each edge, the substitution t = foot + height ·
 * sinh τ cancels what is left of it in an equilateral triangle.
 */
function polarRule({ u, v }: Rule[number]): Rule {
  return CORNERS.flatMap(([fromU, fromV], corner) => {
    const [toU, toV] = CORNERS[(corner + 1) % 3];
    const shares = [1 - u - v, u, v];
    const opposite = shares[(corner + 2) % 3];
    const [foot, height] = [shares[(corner + 1) % 3] + opposite / 2, (opposite * Math.sqrt(3)) / 2];
    const [low, high] = [-foot, 1 - foot].map((end) => Math.asinh(end / height));
    return ANGULAR.flatMap(([along, angularWeight]) => {
      const angle = low + along * (high - low);
      const t = foot + height * Math.sinh(angle);
      const width = angularWeight * (high - low) * height * Math.cosh(angle) * opposite;
      return RADIAL.map(([out, radialWeight]) => ({
        u: u + out * (fromU + t * (toU - fromU) - u),
        v: v + out * (fromV + t * (toV - fromV) - v),
        weight: radialWeight * out * width,
      }));
    });
  });
}

const groupOf = (lanes: Rule) => (['u', 'v', 'weight'] as const).flatMap((key) => lanes.map((lane) => lane[key]));

export const PLAIN_GROUP = groupOf(PANEL_RULE);

/** Each lane is polar about its own point of the plain rule. */
export function polarGroups(): number[][] {
  const lanes = PANEL_RULE.map(polarRule);
  return lanes[0].map((_, index) => groupOf(lanes.map((lane) => lane[index])));
}
