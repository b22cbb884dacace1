import { getF64, getI32, setI32 } from '../runtime/memory';
import { NearList, NearPair, NearRules, nearPairAt, ScaledPair } from './near-list';

/** a r³/√(αα), or the largest exponent for a pair that is not damped. */
function tholeExponent(rules: NearRules, first: i32, second: i32, distance: f64): f64 {
  const a = getF64(rules.thole, first);
  const b = getF64(rules.thole, second);
  const constant = a === 0 || (b !== 0 && b < a) ? b : a;
  const width = getF64(rules.widths, first) * getF64(rules.widths, second);
  return constant === 0 || width === 0 ? rules.largestExponent : (constant * distance * distance * distance) / width;
}

/** Thole's factors follow from λ₃ = 1 − e^(−x) by differentiation. */
function setDamping(pair: NearPair, distance: f64, x: f64, decay: f64): void {
  const inverse = 1 / distance;
  const square = inverse * inverse;
  const cube = square * inverse;
  pair.inverse = inverse;
  pair.damped1 = cube * (1 - decay);
  pair.damped2 = 3 * cube * square * (1 - (1 + x) * decay);
  pair.damped3 = 15 * cube * square * square * (1 - (1 + x + 0.6 * x * x) * decay);
  pair.damped4 = 105 * cube * cube * cube * (1 - (1 + x + (x * x * (18 + 9 * x)) / 35) * decay);
}

// @inline
function scaledAt(rules: NearRules, index: i32): ScaledPair {
  return changetype<ScaledPair>(rules.scaled + <usize>index * offsetof<ScaledPair>());
}

// @inline
function squaredOffset(place: usize, x: f64, y: f64, z: f64): f64 {
  const dx = load<f64>(place) - x;
  const dy = load<f64>(place, 8) - y;
  const dz = load<f64>(place, 16) - z;
  return dx * dx + dy * dy + dz * dz;
}

/** The first atom from `start` to `end` that lies within reach of `atom`, or else `end`. */
function nextInReach(positions: usize, atom: i32, start: i32, end: i32, squaredReach: f64): i32 {
  const x = getF64(positions, 3 * atom);
  const y = getF64(positions, 3 * atom + 1);
  const z = getF64(positions, 3 * atom + 2);
  let other = start;
  while (other < end && squaredOffset(positions + 24 * other, x, y, z) >= squaredReach) other++;
  return other;
}

/** Lists one part's pairs, as far as there is room. Atoms closer than `contact` are always listed. */
export function listNearPairs(task: i32, rules: NearRules, list: NearList, positions: usize, contact: f64): void {
  const unscaled = scaledAt(rules, getI32(rules.scaledStarts, rules.count));
  let size = 0;
  for (let atom = task; atom < rules.count; atom += list.parts) {
    const place = positions + 24 * atom;
    const reach = max(getF64(rules.squaredReaches, atom), contact * contact);
    const lastScaled = getI32(rules.scaledStarts, atom + 1);
    let scaled = getI32(rules.scaledStarts, atom);
    for (let other = 0; other < atom; other++) {
      const stop = scaled < lastScaled ? scaledAt(rules, scaled).partner : atom;
      other = nextInReach(positions, atom, other, stop, reach);
      if (other === atom) break;
      const scales = other === stop ? scaledAt(rules, scaled++) : unscaled;
      const square = squaredOffset(positions + 24 * other, load<f64>(place), load<f64>(place, 8), load<f64>(place, 16));
      const distance = Math.sqrt(square);
      const exponent = tholeExponent(rules, atom, other, distance);
      const isDamped = exponent < rules.largestExponent;
      if (!isDamped && other !== stop && distance >= contact) continue;
      if (size++ >= list.capacity) continue;
      const pair = nearPairAt(list, task, size - 1);
      pair.first = atom;
      pair.second = other;
      pair.scales = changetype<usize>(scales);
      setDamping(pair, distance, exponent, isDamped ? Math.exp(-exponent) : 0);
    }
  }
  setI32(list.sizes, task, size);
}

/** Whether two atoms are closer than `contact`; if so, writes their numbers to `atoms`. */
export function findContact(list: NearList, contact: f64, atoms: usize): i32 {
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0; n < min(getI32(list.sizes, part), list.capacity); n++) {
      const pair = nearPairAt(list, part, n);
      if (pair.inverse * contact <= 1) continue;
      setI32(atoms, 0, pair.second);
      setI32(atoms, 1, pair.first);
      return 1;
    }
  }
  return 0;
}
