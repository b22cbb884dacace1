// CHARMM's dialect of DCD: little-endian Fortran records, each between two copies of its length.

import { InputError } from '../../core/errors.js';
import type { Cell } from '../molecule/structure.js';
import { KCAL_PER_MOL } from '../molecule/units.js';

/** The atoms at one moment of a trajectory. */
export interface Frame {
  readonly step: number;
  /** ps. */
  readonly time: number;
  /** x, y, z of each atom in turn, Å. */
  readonly positions: Float64Array;
  /** Of a periodic run. */
  readonly cell?: Cell;
}

export interface DcdLayout {
  readonly atoms: number;
  readonly frames: number;
  readonly firstStep: number;
  readonly stepsPerFrame: number;
  /** ps. */
  readonly timeStep: number;
  readonly hasCell?: boolean;
}

/** CHARMM's unit of time, in ps. */
const AKMA_TIME = 1 / Math.sqrt(KCAL_PER_MOL);
const CHARMM_VERSION = 24;
const LARGEST_INTEGER = 2 ** 31 - 1;

/** Zeroed records of the given lengths, and a view of each one's content. */
function records(lengths: readonly number[]): [Uint8Array, DataView[]] {
  const bytes = new Uint8Array(lengths.reduce((size, length) => size + length + 8, 0));
  const whole = new DataView(bytes.buffer);
  let start = 0;
  const views = lengths.map((length) => {
    const content = new DataView(bytes.buffer, start + 4, length);
    for (const at of [start, start + 4 + length]) whole.setInt32(at, length, true);
    start += length + 8;
    return content;
  });
  return [bytes, views];
}

/** Its length is always the same, so it can be rewritten as the file grows. */
export function dcdHeader({ atoms, frames, firstStep, stepsPerFrame, timeStep, hasCell }: DcdLayout): Uint8Array {
  const lines = ['Written by Kirkwood', hasCell ? 'Periodic' : 'No unit cell'].map((title) =>
    `REMARKS ${title}`.padEnd(80),
  );
  const [bytes, [control, titles, size]] = records([84, 4 + 80 * lines.length, 4]);
  bytes.set(new TextEncoder().encode('CORD'), control.byteOffset);
  [frames, firstStep, stepsPerFrame, Math.max(frames - 1, 0) * stepsPerFrame].forEach((value, index) => {
    control.setInt32(4 + 4 * index, Math.min(value, LARGEST_INTEGER), true);
  });
  control.setFloat32(40, timeStep / AKMA_TIME, true);
  control.setInt32(44, Number(hasCell === true), true);
  control.setInt32(80, CHARMM_VERSION, true);
  titles.setInt32(0, lines.length, true);
  bytes.set(new TextEncoder().encode(lines.join('')), titles.byteOffset + 4);
  size.setInt32(0, atoms, true);
  return bytes;
}

export function dcdFrame({ positions, cell }: Pick<Frame, 'positions' | 'cell'>): Uint8Array {
  const atoms = positions.length / 3;
  const [bytes, views] = records([...(cell ? [48] : []), 4 * atoms, 4 * atoms, 4 * atoms]);
  // As NAMD and OpenMM write it: a, cos γ, b, cos β, cos α, c.
  for (const [at, index] of cell ? [0, 5, 1, 4, 3, 2].entries() : []) {
    const value = cell?.[index] ?? 0;
    views[0].setFloat64(8 * at, index < 3 ? value : Math.sin(((90 - value) * Math.PI) / 180), true);
  }
  views.slice(-3).forEach((view, axis) => {
    for (let atom = 0; atom < atoms; atom++) view.setFloat32(4 * atom, positions[3 * atom + axis], true);
  });
  return bytes;
}

/** A whole DCD file, from frames at equal steps. */
export function writeDcd(frames: readonly Frame[]): Uint8Array {
  if (frames.length === 0) throw new InputError('a DCD file needs a frame');
  const [first, second = { step: first.step + 1, time: first.time + 1 }] = frames;
  const stepsPerFrame = second.step - first.step;
  const isOdd = ({ step, positions, cell }: Frame, index: number) =>
    !cell !== !first.cell || step !== first.step + index * stepsPerFrame || positions.length !== first.positions.length;
  if (stepsPerFrame <= 0 || frames.some(isOdd)) {
    throw new InputError('the frames of a DCD file must hold the same atoms, and follow at equal steps');
  }
  const timeStep = first.step > 0 ? first.time / first.step : second.time / second.step;
  const atoms = first.positions.length / 3;
  const header = dcdHeader({
    atoms,
    frames: frames.length,
    firstStep: first.step,
    stepsPerFrame,
    timeStep,
    hasCell: first.cell !== undefined,
  });
  const frameBytes = dcdFrame(first).length;
  const bytes = new Uint8Array(header.length + frames.length * frameBytes);
  bytes.set(header);
  for (const [index, frame] of frames.entries()) bytes.set(dcdFrame(frame), header.length + index * frameBytes);
  return bytes;
}
