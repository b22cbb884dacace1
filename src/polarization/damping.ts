// How far the smearing of two atoms reaches. Its exponent is a r³/√(αα) after Thole, and β²r² for Gaussians.
import type { PolarizableParameters } from './parameters.js';

/** Beyond this exponent, damping changes a dipole's field by less than 1e-12 of itself. */
export const LARGEST_EXPONENT = 32;

const largestOf = (values: Float64Array) => values.reduce((most, value) => Math.max(most, value), 0);

/** √α of the whole atom, or 1/β². */
export function widthsOf({ gaussians, polarizabilities, occupancies }: PolarizableParameters): Float64Array {
  if (gaussians) return gaussians.radii.map((radius) => radius * radius);
  return polarizabilities.map((alpha, atom) => Math.sqrt(alpha / (occupancies?.[atom] ?? 1)));
}

/** The square of the distance beyond which none of an atom's pairs is damped. */
export function squaredReachesOf(parameters: PolarizableParameters): Float64Array {
  const { gaussians, thole } = parameters;
  const widths = widthsOf(parameters);
  const widest = largestOf(widths);
  if (gaussians) return widths.map((width) => LARGEST_EXPONENT * (width + widest));
  // A pair reaches to r³ = x w w'/min(a, a'), and its partner gives at most the largest w' and the largest w'/a'.
  const perThole = widths.map((width, atom) => (thole[atom] > 0 ? width / thole[atom] : 0));
  const farthest = largestOf(perThole);
  return widths.map(
    (width, atom) => (LARGEST_EXPONENT * Math.max(perThole[atom] * widest, width * farthest)) ** (2 / 3),
  );
}

/** Å. No pair is damped beyond it. */
export const largestReachOf = (parameters: PolarizableParameters): number =>
  Math.sqrt(largestOf(squaredReachesOf(parameters)));

/** A length for each atom. At the geometric mean of two, their pair's exponent is at most `exponent`. */
export function reachesAt(
  { gaussians, polarizabilities, thole }: PolarizableParameters,
  exponent: number,
): Float64Array {
  if (gaussians) return gaussians.radii.map((radius) => radius * Math.sqrt(2 * exponent));
  return polarizabilities.map((alpha, atom) => (thole[atom] > 0 ? Math.cbrt((exponent * alpha) / thole[atom]) : 0));
}
