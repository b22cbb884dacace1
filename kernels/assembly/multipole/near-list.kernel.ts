import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { columnOf, loadRow, PairList, SCALE, SITE, squaresOf, WEIGHT, X } from '../periodic/pair-list';
import { getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { exponentOf, setDamping } from './damping';
import { NearList, NearPair, NearRules, nearPairAt, ScaledPair } from './near-list';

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

/** Shell's sort. */
function sortAtoms(atoms: usize, count: i32): void {
  for (let gap = max(1, count >> 3); gap > 0; gap = gap > 1 ? (gap + 1) / 3 : 0) {
    for (let next = gap; next < count; next++) {
      const atom = getI32(atoms, next);
      let at = next;
      for (; at >= gap && getI32(atoms, at - gap) > atom; at -= gap) setI32(atoms, at, getI32(atoms, at - gap));
      setI32(atoms, at, atom);
    }
  }
}

/** Writes the earlier atoms within reach of `atom` in rising order, and then `atom` itself. */
function findInReach(cells: Cells, order: usize, positions: usize, atom: i32, squaredReach: f64, found: usize): void {
  const x = getF64(positions, 3 * atom);
  const y = getF64(positions, 3 * atom + 1);
  const z = getF64(positions, 3 * atom + 2);
  let count = 0;
  searchCells(cells, x, y, z, Math.sqrt(squaredReach));
  while (nextRun(cells)) {
    for (let slot = runFirst(), end = runEnd(); slot < end; slot++) {
      const other = getI32(order, slot);
      setI32(found, count, other);
      count += <i32>(other < atom) & <i32>(squaredOffset(positions + 24 * other, x, y, z) < squaredReach);
    }
  }
  sortAtoms(found, count);
  setI32(found, count, atom);
}

/**
 * Lists one part's pairs, as far as there is room. Atoms closer than `contact` are always listed. `order` holds the
 * atoms cell by cell, and `scratch` has room for a number for each atom.
 */
export function listNearPairs(
  task: i32,
  rules: NearRules,
  list: NearList,
  positions: usize,
  contact: f64,
  cells: Cells,
  order: usize,
  scratch: usize,
): void {
  const unscaled = scaledAt(rules, getI32(rules.scaledStarts, rules.count));
  const found = ownScratch(scratch);
  let size = 0;
  for (let atom = task; atom < rules.count; atom += list.parts) {
    const place = positions + 24 * atom;
    findInReach(cells, order, positions, atom, max(getF64(rules.squaredReaches, atom), contact * contact), found);
    const lastScaled = getI32(rules.scaledStarts, atom + 1);
    let scaled = getI32(rules.scaledStarts, atom);
    for (let next = 0; ; ) {
      const stop = scaled < lastScaled ? scaledAt(rules, scaled).partner : atom;
      const other = min(getI32(found, next), stop);
      if (other === atom) break;
      if (other === getI32(found, next)) next++;
      const scales = other === stop ? scaledAt(rules, scaled++) : unscaled;
      const square = squaredOffset(positions + 24 * other, load<f64>(place), load<f64>(place, 8), load<f64>(place, 16));
      const distance = Math.sqrt(square);
      const exponent = exponentOf(rules, atom, other, distance);
      const isDamped = exponent < rules.largestExponent;
      if (!isDamped && other !== stop && distance >= contact) continue;
      if (size++ >= list.capacity) continue;
      const pair = nearPairAt(list, task, size - 1);
      pair.first = atom;
      pair.second = other;
      pair.scales = changetype<usize>(scales);
      setDamping(rules, pair, 1, distance, exponent);
    }
  }
  setI32(list.sizes, task, size);
}

/** The same in a cell, from a list that holds all such pairs, and whose scaled pairs are those of `rules`. */
export function listNearImages(task: i32, rules: NearRules, list: NearList, pairs: PairList, contact: f64): void {
  const unscaled = getI32(rules.scaledStarts, rules.count);
  let size = 0;
  for (let atom = task; atom < rules.count; atom += list.parts) {
    const squaredReach = max(getF64(rules.squaredReaches, atom), contact * contact);
    for (let n = 0, count = loadRow(pairs, atom); n < count; n++) {
      const scaled = getI32(rules.scaledStarts, atom) + n;
      const isScaled = scaled < getI32(rules.scaledStarts, atom + 1);
      const square = f64x2.extract_lane(squaresOf(pairs, n), 0);
      if (!isScaled && square >= squaredReach) continue;
      const weight = getF64(columnOf(pairs, WEIGHT), n) * getF64(columnOf(pairs, SCALE), n);
      const site = getI32(columnOf(pairs, SITE), n);
      const distance = Math.sqrt(square);
      const exponent = exponentOf(rules, atom, getI32(pairs.pointOf, site), distance);
      if (weight === 0 || (!isScaled && exponent >= rules.largestExponent && distance >= contact)) continue;
      if (size++ >= list.capacity) continue;
      const pair = nearPairAt(list, task, size - 1);
      pair.first = atom;
      pair.second = site;
      pair.scales = changetype<usize>(scaledAt(rules, isScaled ? scaled : unscaled));
      for (let axis = 0; axis < 3; axis++) {
        const unshifted = getF64(pairs.positions, 3 * site + axis) - getF64(pairs.positions, 3 * atom + axis);
        setF64(
          changetype<usize>(pair) + offsetof<NearPair>('shiftX'),
          axis,
          getF64(columnOf(pairs, X + axis), n) - unshifted,
        );
      }
      setDamping(rules, pair, weight, distance, exponent);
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

/** Writes for each atom a distance that none of its scaled or damped pairs exceeds. */
export function measureNearReaches(rules: NearRules, positions: usize, reaches: usize): void {
  for (let atom = 0; atom < rules.count; atom++) setF64(reaches, atom, Math.sqrt(getF64(rules.squaredReaches, atom)));
  for (let atom = 0; atom < rules.count; atom++) {
    const place = positions + 24 * atom;
    for (let n = getI32(rules.scaledStarts, atom); n < getI32(rules.scaledStarts, atom + 1); n++) {
      const other = scaledAt(rules, n).partner;
      const square = squaredOffset(positions + 24 * other, load<f64>(place), load<f64>(place, 8), load<f64>(place, 16));
      const distance = Math.sqrt(square);
      if (distance > getF64(reaches, atom)) setF64(reaches, atom, distance);
      if (distance > getF64(reaches, other)) setF64(reaches, other, distance);
    }
  }
}
