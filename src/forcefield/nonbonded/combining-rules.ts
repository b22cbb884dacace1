import type { VanDerWaalsClasses } from './parameters.js';

type Rule = (a: number, b: number) => number;

const quotient = (a: number, b: number) => (a === 0 ? 0 : a / b);

const DISTANCE_RULES: Readonly<Record<VanDerWaalsClasses['radiusRule'], Rule>> = {
  arithmetic: (a, b) => a + b,
  geometric: (a, b) => 2 * Math.sqrt(a * b),
  'cubic-mean': (a, b) => quotient(2 * (a ** 3 + b ** 3), a ** 2 + b ** 2),
};

const DEPTH_RULES: Readonly<
  Record<VanDerWaalsClasses['depthRule'], (a: number, b: number, cubes: number[]) => number>
> = {
  arithmetic: (a, b) => (a + b) / 2,
  geometric: (a, b) => Math.sqrt(a * b),
  harmonic: (a, b) => quotient(2 * a * b, a + b),
  hhg: (a, b) => quotient(4 * a * b, (Math.sqrt(a) + Math.sqrt(b)) ** 2),
  'w-h': (a, b, [u, v]) => quotient(2 * Math.sqrt(a * b) * u * v, u * u + v * v),
};

/** The distance and depth of the minimum for each pair of classes, as square tables. */
export function combineClasses(classes: VanDerWaalsClasses): { distances: Float64Array; depths: Float64Array } {
  const { radii, radiusRule, depthRule, overrides } = classes;
  const count = radii.length;
  const distances = new Float64Array(count * count);
  const depths = new Float64Array(count * count);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const cubes = [radii[a] ** 3, radii[b] ** 3];
      distances[a * count + b] = DISTANCE_RULES[radiusRule](radii[a], radii[b]);
      depths[a * count + b] = DEPTH_RULES[depthRule](classes.depths[a], classes.depths[b], cubes);
    }
  }
  for (const override of overrides) {
    const [a, b] = override.classes;
    distances[a * count + b] = distances[b * count + a] = override.distance;
    depths[a * count + b] = depths[b * count + a] = override.depth;
  }
  return { distances, depths };
}
