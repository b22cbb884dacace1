// The frames of one simulation as the models take them: stripped, whole and checked.
import { InputError } from '../../../../core/errors.js';
import { sumOf } from '../../../../kernels/tasks.js';
import { joinTrajectories } from '../../../formats/trajectory/join-trajectories.js';
import { openTrajectory } from '../../../formats/trajectory/open-trajectory.js';
import type { ByteSource, Trajectory } from '../../../formats/trajectory/trajectory.js';
import { createFrameCheck } from '../../../molecule/frame-check.js';
import { createImager } from '../../../molecule/imaging.js';
import type { Structure } from '../../../molecule/structure.js';
import { positionsOf } from '../cut.js';
import { complementOf, type SolventAtoms } from './solvent.js';

/** The solute of a simulation, within the topology that its trajectories follow. */
export interface Extract {
  readonly trajectories: readonly ByteSource[];
  readonly whole: Structure;
  readonly solvent: SolventAtoms;
  readonly keep: Uint8Array;
  /** The kept atoms. */
  readonly solute: Structure;
  readonly inLigand?: Uint8Array;
}

export interface FrameSource extends Pick<Trajectory, 'name' | 'frameCount' | 'damage'> {
  /** The first frame of each file, from 0. */
  readonly starts: readonly number[];
  read(index: number): Promise<Float64Array>;
}

/** The sets of atoms that a trajectory may have been saved with. */
function layoutsOf({ keep, solvent }: Extract): Uint8Array[] {
  const layouts = [keep.map(() => 1), ...[solvent.stripped, solvent.bulk, solvent.water].map(complementOf), keep];
  return layouts.filter((layout) => keep.every((flag, atom) => flag <= layout[atom]));
}

export async function openFrames(extract: Extract): Promise<FrameSource> {
  const { trajectories, whole, keep, solute, inLigand } = extract;
  const layouts = layoutsOf(extract);
  const counts = layouts.map((layout) => sumOf(layout));
  const files: Trajectory[] = [];
  for (const source of trajectories)
    files.push(
      await openTrajectory(source, { atomCount: files[0]?.atomCount ?? [...new Set(counts)], cell: whole.cell }),
    );
  const trajectory = joinTrajectories(files);
  const layout = layouts[counts.indexOf(trajectory.atomCount)];
  const keptInFile = keep.filter((_, atom) => layout[atom] === 1);
  const image = createImager({ bonds: solute.bonds, atomCount: solute.atoms.count, inLigand });
  const check = createFrameCheck(solute);
  const lengths = files.map(({ frameCount }) => frameCount);
  const starts = lengths.map((_, file) => sumOf(lengths, file));

  const read = async (index: number) => {
    const { positions, box } = await trajectory.read(index);
    const imaged = image(positionsOf(positions, keptInFile), box);
    const cause = check(imaged);
    if (cause === undefined) return imaged;
    const file = starts.findLastIndex((start) => start <= index);
    const overall = file > 0 ? ` (${index + 1} of all files)` : '';
    const frame = `frame ${index - starts[file] + 1}${overall}`;
    throw new InputError(`${frame} does not fit ${whole.source}: ${cause}`, { file: files[file].name });
  };
  return { name: trajectory.name, frameCount: trajectory.frameCount, damage: trajectory.damage, starts, read };
}
