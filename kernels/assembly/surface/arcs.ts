// The boundary of what caps leave exposed on a unit sphere. Positions on a rim are "turns": a measure from 0 to 4
// that grows with the angle and needs no trigonometry.
import { mulAdd } from '../runtime/f32x4';
import { Arc, arcAt, Cap, capAt } from './records';

@unmanaged
class Interval {
  start: f64;
  end: f64;
  startOwner: i32;
  endOwner: i32;
}

// The rim being traced: two unit vectors in its plane, and its exposed intervals in order.
let firstX = 0.0;
let firstY = 0.0;
let firstZ = 0.0;
let secondX = 0.0;
let secondY = 0.0;
let secondZ = 0.0;
let intervals: usize = 0;
let spareIntervals: usize = 0;
let intervalCount = 0;

// @inline
function intervalAt(list: usize, index: i32): Interval {
  return changetype<Interval>(list + <usize>index * offsetof<Interval>());
}

// @inline
function turnOf(x: f64, y: f64): f64 {
  const ratio = x / (abs(x) + abs(y));
  return y >= 0 ? 1 - ratio : 3 + ratio;
}

function angleOf(turn: f64): f64 {
  const x = turn <= 2 ? 1 - turn : turn - 3;
  const angle = Math.atan2(1 - abs(x), x);
  return turn <= 2 ? angle : 2 * Math.PI - angle;
}

// @inline
function pushInterval(start: f64, end: f64, startOwner: i32, endOwner: i32): void {
  const interval = intervalAt(intervals, intervalCount++);
  interval.start = start;
  interval.end = end;
  interval.startOwner = startOwner;
  interval.endOwner = endOwner;
}

/** Removes the turns from `enter` to `leave`, which may pass through 0. */
// @inline
function cover(enter: f64, leave: f64, owner: i32): void {
  const before = intervals;
  const count = intervalCount;
  intervals = spareIntervals;
  spareIntervals = before;
  intervalCount = 0;
  for (let i = 0; i < count; i++) {
    const old = intervalAt(before, i);
    const start = select(leave, old.start, leave > old.start);
    const end = select(enter, old.end, enter < old.end);
    const startOwner = leave > old.start ? owner : old.startOwner;
    const endOwner = enter < old.end ? owner : old.endOwner;
    if (enter > leave) {
      if (start < end) pushInterval(start, end, startOwner, endOwner);
    } else {
      if (old.start < end) pushInterval(old.start, end, old.startOwner, endOwner);
      if (start < old.end) pushInterval(start, old.end, startOwner, old.endOwner);
    }
  }
}

function chooseFrame(cap: Cap): void {
  const sign = copysign(1.0, cap.axisZ);
  const scale = -1 / (sign + cap.axisZ);
  const mixed = cap.axisX * cap.axisY * scale;
  firstX = 1 + sign * cap.axisX * cap.axisX * scale;
  firstY = sign * mixed;
  firstZ = -sign * cap.axisX;
  secondX = cap.axisY * firstZ - cap.axisZ * firstY;
  secondY = cap.axisZ * firstX - cap.axisX * firstZ;
  secondZ = cap.axisX * firstY - cap.axisY * firstX;
}

/** Another cap covers the angles t of the rim with a cos t + b sin t > c. */
@unmanaged
class Cover {
  a: f64;
  b: f64;
  c: f64;
  /** 0 if it surely misses the rim. */
  touched: i32;
  owner: i32;
}

// The corners of a regular 16-gon around the unit circle, from t = 0 on. The second half is the first's negative.
const NEAR: f32 = 1.0196;
const COS_1: f32 = NEAR * 0.92387953;
const COS_2: f32 = NEAR * Mathf.SQRT1_2;
const COS_3: f32 = NEAR * 0.38268343;

/** A bit for each corner at which a cos t + b sin t > level, given the left side on the first half. */
// @inline
function cornersAbove(low: v128, high: v128, level: f32): i32 {
  const above = f32x4.splat(level);
  const below = f32x4.splat(-level);
  const first = i16x8.narrow_i32x4_s(f32x4.gt(low, above), f32x4.gt(high, above));
  const second = i16x8.narrow_i32x4_s(f32x4.lt(low, below), f32x4.lt(high, below));
  const bits = i8x16.bitmask(i8x16.narrow_i16x8_s(first, second));
  return bits | (bits << 16);
}

/**
 * Lists how the other caps meet the rim, and returns a bit for each sixteenth that no single cap surely covers. Most
 * rims are buried, and this finds so without a root or a division.
 */
function screenRim(caps: usize, count: i32, cap: Cap, covers: usize): i32 {
  let open = 0xffff;
  for (let i = 0; i < count && open; i++) {
    const other = capAt(caps, i);
    const entry = changetype<Cover>(covers + <usize>i * offsetof<Cover>());
    entry.touched = 0;
    if (other === cap) continue;
    entry.a = cap.sine * (firstX * other.axisX + firstY * other.axisY + firstZ * other.axisZ);
    entry.b = cap.sine * (secondX * other.axisX + secondY * other.axisY + secondZ * other.axisZ);
    entry.c = other.cosine - cap.cosine * (cap.axisX * other.axisX + cap.axisY * other.axisY + cap.axisZ * other.axisZ);
    entry.owner = other.owner;
    const a = f32x4.splat(<f32>entry.a);
    const b = f32x4.splat(<f32>entry.b);
    const low = mulAdd(a, f32x4(NEAR, COS_1, COS_2, COS_3), f32x4.mul(b, f32x4(0, COS_3, COS_2, COS_1)));
    const high = mulAdd(b, f32x4(NEAR, COS_1, COS_2, COS_3), f32x4.mul(a, f32x4(0, -COS_3, -COS_2, -COS_1)));
    // A sixteenth lies between its side of the polygon and its chord, which is 2% nearer the centre.
    const c = <f32>entry.c;
    const doubt: f32 = 0.021 * abs(c) + 1e-6;
    const surely = cornersAbove(low, high, c + doubt);
    open &= ~(surely & (surely >> 1));
    entry.touched = cornersAbove(low, high, c - doubt);
  }
  return open;
}

function exposeRim(caps: usize, count: i32, cap: Cap, covers: usize): void {
  intervalCount = 0;
  if (!screenRim(caps, count, cap, covers)) return;
  pushInterval(0, 4, -1, -1);
  for (let i = 0; i < count && intervalCount > 0; i++) {
    const other = changetype<Cover>(covers + <usize>i * offsetof<Cover>());
    if (!other.touched) continue;
    const a = other.a;
    const b = other.b;
    const c = other.c;
    const discriminant = a * a + b * b - c * c;
    if (discriminant > 1e-24 * c * c) {
      const w = sqrt(discriminant);
      cover(turnOf(a * c + b * w, b * c - a * w), turnOf(a * c - b * w, b * c + a * w), other.owner);
    } else if (c < 0) {
      intervalCount = 0;
    }
  }
}

function writeArc(arc: Arc, cap: Cap, from: Interval, to: Interval): void {
  const start = angleOf(from.start);
  const half = (angleOf(to.end) + (from === to ? 0 : 2 * Math.PI) - start) / 2;
  const cosine = Math.cos(start + half);
  const sine = Math.sin(start + half);
  arc.axisX = cap.axisX;
  arc.axisY = cap.axisY;
  arc.axisZ = cap.axisZ;
  arc.cosine = cap.cosine;
  arc.sine = cap.sine;
  arc.middleX = cosine * firstX + sine * secondX;
  arc.middleY = cosine * firstY + sine * secondY;
  arc.middleZ = cosine * firstZ + sine * secondZ;
  arc.halfAngle = half;
  arc.halfCosine = Math.cos(half);
  arc.halfSine = Math.sin(half);
  arc.neighbor = cap.owner;
  arc.startOwner = from.startOwner;
  arc.endOwner = to.endOwner;
  arc.filled = 0;
}

/** Writes the exposed arcs of reduced caps, at most 6 for each, and returns their number. `work` has 80 bytes a cap. */
export function traceArcs(caps: usize, count: i32, arcs: usize, work: usize): i32 {
  intervals = work;
  spareIntervals = work + <usize>count * offsetof<Interval>();
  const covers = work + <usize>(2 * count) * offsetof<Interval>();
  let arcCount = 0;
  for (let i = 0; i < count; i++) {
    const cap = capAt(caps, i);
    chooseFrame(cap);
    exposeRim(caps, count, cap, covers);
    if (intervalCount === 0) continue;
    const head = intervalAt(intervals, 0);
    const tail = intervalAt(intervals, intervalCount - 1);
    const joined = intervalCount > 1 && head.startOwner < 0 && tail.endOwner < 0;
    if (joined) writeArc(arcAt(arcs, arcCount++), cap, tail, head);
    for (let k = <i32>joined; k < intervalCount - <i32>joined; k++) {
      writeArc(arcAt(arcs, arcCount++), cap, intervalAt(intervals, k), intervalAt(intervals, k));
    }
  }
  return arcCount;
}
