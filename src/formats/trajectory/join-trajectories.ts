import { InputError } from '../../../core/errors.js';
import type { Trajectory } from './trajectory.js';

/** Several files in a row. The frames end at the first damage, so that no frame's number depends on a lost one. */
export function joinTrajectories(list: readonly Trajectory[]): Trajectory {
  if (list.length === 0) throw new InputError('no trajectory was given');
  const [first] = list;
  const other = list.find(({ atomCount }) => atomCount !== first.atomCount);
  if (other) {
    const counts = `it has ${other.atomCount} atoms, but ${first.name} has ${first.atomCount}`;
    throw new InputError(`frame 1: ${counts}; files in a row must hold the same atoms`, { file: other.name });
  }
  const damaged = list.findIndex(({ damage }) => damage);
  const parts = damaged < 0 ? list : list.slice(0, damaged + 1);
  return {
    name: list.map(({ name }) => name).join(', '),
    atomCount: first.atomCount,
    frameCount: parts.reduce((sum, { frameCount }) => sum + frameCount, 0),
    damage: parts.at(-1)?.damage,
    read(index) {
      let [part, within] = [0, index];
      while (part < parts.length - 1 && within >= parts[part].frameCount) within -= parts[part++].frameCount;
      return parts[part].read(within);
    },
  };
}
