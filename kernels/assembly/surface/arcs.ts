// The boundary of what caps leave exposed on a unit sphere. Positions on a rim are "turns": a measure from 0 to 4
// that grows with the angle and needs no trigonometry.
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
    const start = max(old.start, leave);
    const end = min(old.end, enter);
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

function exposeRim(caps: usize, count: i32, cap: Cap): void {
  intervalCount = 0;
  pushInterval(0, 4, -1, -1);
  for (let i = 0; i < count && intervalCount > 0; i++) {
    const other = capAt(caps, i);
    if (other === cap) continue;
    // The other cap covers the angles t with a cos t + b sin t > c.
    const a = cap.sine * (firstX * other.axisX + firstY * other.axisY + firstZ * other.axisZ);
    const b = cap.sine * (secondX * other.axisX + secondY * other.axisY + secondZ * other.axisZ);
    const c = other.cosine - cap.cosine * (cap.axisX * other.axisX + cap.axisY * other.axisY + cap.axisZ * other.axisZ);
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

/** Writes the exposed arcs of reduced caps, at most 6 for each, and returns their number. `work` has 48 bytes a cap. */
export function traceArcs(caps: usize, count: i32, arcs: usize, work: usize): i32 {
  intervals = work;
  spareIntervals = work + <usize>count * offsetof<Interval>();
  let arcCount = 0;
  for (let i = 0; i < count; i++) {
    const cap = capAt(caps, i);
    chooseFrame(cap);
    exposeRim(caps, count, cap);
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
