// How two atoms' charges or dipoles are smeared: as Thole has it, or as Gaussians.
import { Powers, setGaussian, setPoint } from '../periodic/gaussian';
import { getF64 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { both } from './lanes';
import { NearPair, NearRules } from './near-list';

/** a r³/√(αα) or β²r², or the largest exponent for a pair that is not damped. */
export function exponentOf(rules: NearRules, first: i32, second: i32, distance: f64): f64 {
  if (!rules.thole) return (distance * distance) / (getF64(rules.widths, first) + getF64(rules.widths, second));
  const a = getF64(rules.thole, first);
  const b = getF64(rules.thole, second);
  const constant = a === 0 || (b !== 0 && b < a) ? b : a;
  const width = getF64(rules.widths, first) * getF64(rules.widths, second);
  return constant === 0 || width === 0 ? rules.largestExponent : (constant * distance * distance * distance) / width;
}

/** Thole's factors follow from λ₃ = 1 − e^(−x) by differentiation. */
function setThole(pair: NearPair, x: f64, decay: f64): void {
  const square = pair.inverse * pair.inverse;
  const cube = square * pair.inverse;
  const weighted = pair.weight * cube;
  pair.damped0 = 0;
  pair.damped1 = weighted * (1 - decay);
  pair.damped2 = 3 * weighted * square * (1 - (1 + x) * decay);
  pair.damped3 = 15 * weighted * square * square * (1 - (1 + x + 0.6 * x * x) * decay);
  pair.damped4 = 105 * weighted * cube * cube * (1 - (1 + x + (x * x * (18 + 9 * x)) / 35) * decay);
}

function setSmeared(rules: NearRules, pair: NearPair, square: f64, exponent: f64): void {
  const bare = changetype<Powers>(ownScratch(rules.scratch));
  const smeared = changetype<Powers>(ownScratch(rules.scratch) + offsetof<Powers>());
  setPoint(bare, both(square));
  setGaussian(smeared, rules.boys, both(exponent / square), both(square), bare);
  pair.damped0 = pair.weight * f64x2.extract_lane(smeared.b0, 0);
  pair.damped1 = pair.weight * f64x2.extract_lane(smeared.b1, 0);
  pair.damped2 = pair.weight * f64x2.extract_lane(smeared.b2, 0);
  pair.damped3 = pair.weight * f64x2.extract_lane(smeared.b3, 0);
  pair.damped4 = pair.weight * f64x2.extract_lane(smeared.b4, 0);
}

export function setDamping(rules: NearRules, pair: NearPair, weight: f64, distance: f64, exponent: f64): void {
  pair.weight = weight;
  pair.inverse = 1 / distance;
  if (rules.thole) setThole(pair, exponent, exponent < rules.largestExponent ? Math.exp(-exponent) : 0);
  else setSmeared(rules, pair, distance * distance, exponent);
}
