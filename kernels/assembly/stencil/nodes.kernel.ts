// The equation A u + s f(u) = b in node order. Flows are taken from differences, which keeps digits that D u − E u loses.
import { expOfNegative, mulAdd, sumLanes } from '../runtime/f32x4';
import { getF32, getF32x4, setF32, setF32x4, setF64, splatF32 } from '../runtime/memory';
import { Conductances, firstPlane, stepOf } from './layout';

/** f(u) = Σ weight (1 − e^(−rate u))/rate, or u if there are no terms. */
@unmanaged
export class NodeEquation {
  operator: Conductances;
  rhs: usize;
  terms: i32;
  weights: usize;
  rates: usize;
}

/** Exponents are cut off here, far above any that a solution has, so that a wild trial stays finite. */
const LARGEST_EXPONENT: f32 = 50;

/** e^(−x) − 1 + x, with all its digits near 0. */
// @inline
function expRemainder(x: v128): v128 {
  let series = mulAdd(x, mulAdd(x, f32x4.splat(1.0 / 720), f32x4.splat(-1.0 / 120)), f32x4.splat(1.0 / 24));
  series = f32x4.mul(f32x4.mul(x, x), mulAdd(x, mulAdd(x, series, f32x4.splat(-1.0 / 6)), f32x4.splat(0.5)));
  const isSmall = f32x4.lt(f32x4.abs(x), f32x4.splat(0.2));
  if (i32x4.all_true(isSmall)) return series;
  return v128.bitselect(series, f32x4.add(expOfNegative(x), f32x4.sub(x, f32x4.splat(1))), isSmall);
}

// @inline
function exponentOf(equation: NodeEquation, term: i32, u: v128): v128 {
  return f32x4.pmax(f32x4.mul(splatF32(equation.rates, term), u), f32x4.splat(-LARGEST_EXPONENT));
}

// What `visitNodes` does.
const RESIDUAL = 0;
const RELAX = 1;

/** Writes four sums for the task: along·r, Σ r²/D, Σ s f and Σ s f′. */
// @inline
function visitNodes(
  mode: i32,
  task: i32,
  tasks: i32,
  equation: NodeEquation,
  u: usize,
  color: i32,
  omega: f32,
  residual: usize,
  slopes: usize,
  scaled: usize,
  along: usize,
  sums: usize,
): void {
  const operator = equation.operator;
  const nx = operator.nx;
  const plane = nx * operator.ny;
  const periodic = operator.periodic;
  let products = 0.0;
  let squares = 0.0;
  let sinks = 0.0;
  let sinkSlopes = 0.0;
  for (let k = firstPlane(task, tasks, operator.nz); k < firstPlane(task + 1, tasks, operator.nz); k++) {
    const down = stepOf(k, operator.nz, -1, periodic & 4) * plane;
    const up = stepOf(k, operator.nz, 1, periodic & 4) * plane;
    for (let j = 1; j < operator.ny - 1; j++) {
      const south = stepOf(j, operator.ny, -1, periodic & 2) * nx;
      const north = stepOf(j, operator.ny, 1, periodic & 2) * nx;
      const row = nx * j + plane * k;
      if (periodic & 1) {
        setF32(u, row, getF32(u, row + nx - 2));
        setF32(u, row + nx - 1, getF32(u, row + 1));
      }
      const colored = (color + j + k) & 1 ? i32x4(0, -1, 0, -1) : i32x4(-1, 0, -1, 0);
      let product = f32x4.splat(0);
      let square = product;
      let rowSink = product;
      let rowSlope = product;
      for (let i = 1; i < nx - 1; i += 4) {
        const node = row + i;
        const value = getF32x4(u, node);
        const free = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(nx - 1 - i));
        let c = getF32x4(operator.x, node - 1);
        let diagonal = c;
        let r = mulAdd(c, f32x4.sub(getF32x4(u, node - 1), value), getF32x4(equation.rhs, node));
        c = getF32x4(operator.x, node);
        diagonal = f32x4.add(diagonal, c);
        r = mulAdd(c, f32x4.sub(getF32x4(u, node + 1), value), r);
        c = getF32x4(operator.y, node - nx);
        diagonal = f32x4.add(diagonal, c);
        r = mulAdd(c, f32x4.sub(getF32x4(u, node + south), value), r);
        c = getF32x4(operator.y, node);
        diagonal = f32x4.add(diagonal, c);
        r = mulAdd(c, f32x4.sub(getF32x4(u, node + north), value), r);
        c = getF32x4(operator.z, node - plane);
        diagonal = f32x4.add(diagonal, c);
        r = mulAdd(c, f32x4.sub(getF32x4(u, node + down), value), r);
        c = getF32x4(operator.z, node);
        diagonal = f32x4.add(diagonal, c);
        r = mulAdd(c, f32x4.sub(getF32x4(u, node + up), value), r);

        const shunt = operator.shunt ? v128.and(getF32x4(operator.shunt, node), free) : f32x4.splat(0);
        let response = value;
        let slope = f32x4.splat(1);
        if (equation.terms && v128.any_true(shunt)) {
          response = f32x4.splat(0);
          for (let term = 0; term < equation.terms; term++) {
            const x = exponentOf(equation, term, value);
            const part = f32x4.mul(splatF32(equation.weights, term), f32x4.sub(x, expRemainder(x)));
            response = f32x4.add(response, f32x4.div(part, splatF32(equation.rates, term)));
            slope = f32x4.sub(slope, part);
          }
        }
        const sink = f32x4.mul(shunt, response);
        slope = f32x4.mul(shunt, f32x4.pmax(slope, f32x4.splat(0)));
        const counted = mode === RELAX ? v128.and(free, colored) : free;
        r = v128.and(f32x4.sub(r, sink), counted);
        const step = v128.and(f32x4.div(r, f32x4.add(diagonal, slope)), counted);
        square = mulAdd(r, step, square);
        if (mode === RELAX) setF32x4(u, node, mulAdd(f32x4.splat(omega), step, value));
        else {
          setF32x4(residual, node, r);
          if (slopes) setF32x4(slopes, node, slope);
          if (scaled) setF32x4(scaled, node, step);
          if (along) product = mulAdd(getF32x4(along, node), r, product);
          rowSink = f32x4.add(rowSink, sink);
          rowSlope = f32x4.add(rowSlope, slope);
        }
      }
      products += sumLanes(product);
      squares += sumLanes(square);
      sinks += sumLanes(rowSink);
      sinkSlopes += sumLanes(rowSlope);
    }
  }
  setF64(sums, task, products);
  setF64(sums, tasks + task, squares);
  setF64(sums, 2 * tasks + task, sinks);
  setF64(sums, 3 * tasks + task, sinkSlopes);
}

/** residual = b − A u − s f(u), and where they are given slopes = s f′(u) and scaled = residual/(D + slopes). */
export function findResidual(
  task: i32,
  tasks: i32,
  equation: NodeEquation,
  u: usize,
  residual: usize,
  slopes: usize,
  scaled: usize,
  along: usize,
  sums: usize,
): void {
  visitNodes(RESIDUAL, task, tasks, equation, u, 0, 0, residual, slopes, scaled, along, sums);
}

/** Moves each node of one colour by `omega` times its own Newton step. */
export function relaxNodes(
  task: i32,
  tasks: i32,
  equation: NodeEquation,
  u: usize,
  color: i32,
  omega: f32,
  sums: usize,
): void {
  visitNodes(RELAX, task, tasks, equation, u, color, omega, 0, 0, 0, 0, sums);
}

/** sums[task] = Σ s (u f(u)/2 − ∫f du) over the task's planes, which vanishes if f is linear. Fixed nodes have s = 0. */
export function sumNonlinearExcess(task: i32, tasks: i32, equation: NodeEquation, u: usize, sums: usize): void {
  const operator = equation.operator;
  const plane = operator.nx * operator.ny;
  const end = plane * firstPlane(task + 1, tasks, operator.nz);
  let total = 0.0;
  for (let node = plane * firstPlane(task, tasks, operator.nz); node < end; node += 4) {
    const shunt = v128.and(getF32x4(operator.shunt, node), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - node)));
    if (!v128.any_true(shunt)) continue;
    for (let term = 0; term < equation.terms; term++) {
      const x = exponentOf(equation, term, getF32x4(u, node));
      const remainder = expRemainder(x);
      const excess = f32x4.sub(f32x4.mul(f32x4.mul(x, f32x4.splat(0.5)), f32x4.sub(x, remainder)), remainder);
      const rate: f64 = getF32(equation.rates, term);
      total += (sumLanes(f32x4.mul(shunt, excess)) * getF32(equation.weights, term)) / (rate * rate);
    }
  }
  setF64(sums, task, total);
}

/** The share of a node's conductances from which on its own slope s f′ makes a linear step unsafe. */
const CRITICAL_SLOPE: f32 = 0.005;

function limitedStep(equation: NodeEquation, node: i32, value: f32, step: f32): f32 {
  const operator = equation.operator;
  const conductances: f32 = 2 * (getF32(operator.x, node) + getF32(operator.y, node) + getF32(operator.z, node));
  for (let term = 0; term < equation.terms; term++) {
    const rate = -getF32(equation.rates, term);
    if (rate * step <= 1) continue;
    const slope = getF32(operator.shunt, node) * getF32(equation.weights, term);
    const safe = max(rate * value, Mathf.log((CRITICAL_SLOPE * conductances) / slope));
    const excess = rate * (value + step) - safe;
    if (excess > 0) step = (safe + Mathf.log1p(excess)) / rate - value;
  }
  return step;
}

/** Where `step` climbs an exponential, shortens it to where that has the value which its tangent promised. */
export function limitSteps(task: i32, tasks: i32, equation: NodeEquation, u: usize, step: usize): void {
  const operator = equation.operator;
  const plane = operator.nx * operator.ny;
  let steepest: f32 = 0;
  for (let term = 0; term < equation.terms; term++) steepest = max(steepest, abs(getF32(equation.rates, term)));
  const end = plane * firstPlane(task + 1, tasks, operator.nz);
  for (let node = plane * firstPlane(task, tasks, operator.nz); node < end; node += 4) {
    const climbs = f32x4.gt(f32x4.mul(f32x4.abs(getF32x4(step, node)), f32x4.splat(steepest)), f32x4.splat(1));
    const hasIons = f32x4.ne(getF32x4(operator.shunt, node), f32x4.splat(0));
    for (let lanes = i32x4.bitmask(v128.and(climbs, hasIons)); lanes && node + ctz(lanes) < end; lanes &= lanes - 1) {
      const at = node + ctz(lanes);
      setF32(step, at, limitedStep(equation, at, getF32(u, at), getF32(step, at)));
    }
  }
}
