import { InputError } from '../../core/errors.js';
import { type DcdLayout, dcdFrame, dcdHeader, type Frame } from '../formats/write-dcd.js';
import { writePdbModel } from '../formats/write-pdb.js';
import type { MdStart } from '../workflows/md.js';
import type { GrowingFile } from './growing-file.js';

export interface TrajectoryWriter {
  add(frame: Frame): void;
  /** Makes the file a whole one of its format. */
  end(): void;
}

/** `frames` are those that the file holds already. */
type TrajectoryFormat = (file: GrowingFile, start: MdStart, frames: number) => TrajectoryWriter;

const dcd: TrajectoryFormat = (file, { molecule, settings: { timeStep, frameInterval } }, earlierFrames) => {
  const stepsPerFrame = Math.round(frameInterval / timeStep);
  const layout: Omit<DcdLayout, 'frames'> = { atoms: molecule.atoms.count, firstStep: 0, stepsPerFrame, timeStep };
  let frames = earlierFrames;
  const header = () => dcdHeader({ ...layout, frames, hasCell: molecule.cell !== undefined });
  if (file.isEmpty) file.append(header());
  else file.writeAt(0, header());
  return {
    add(frame) {
      file.append(dcdFrame(frame));
      frames++;
      file.writeAt(0, header());
    },
    end() {},
  };
};

const pdb: TrajectoryFormat = (file, { molecule }, earlierFrames) => {
  let frames = earlierFrames;
  return {
    add: ({ positions, cell }) => file.append(writePdbModel({ ...molecule, positions, cell }, ++frames)),
    end: () => file.appendEnding('END\n'),
  };
};

export function trajectoryFormatOf(path: string): TrajectoryFormat {
  if (/\.dcd$/i.test(path)) return dcd;
  if (/\.pdb$/i.test(path)) return pdb;
  throw new InputError('a trajectory is written as .dcd or .pdb', { file: path });
}
