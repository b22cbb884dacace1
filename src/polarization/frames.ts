import { InputError } from '../../core/errors.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import type { Workspace } from '../../kernels/workspace.js';
import { MULTIPOLE_SIZE } from '../molecule/continuum.js';
import { BondDipoles } from './bond-dipoles.js';
import { FRAME, type PolarizableParameters } from './parameters.js';

/** Which of the directions to the atoms Z, X and Y (0, 1, 2) add up to the z axis, and to a guide for the x axis. */
interface FrameRule {
  readonly axis: readonly number[];
  readonly guide: readonly number[];
}

const RULES: Readonly<Record<number, FrameRule>> = {
  [FRAME.zOnly]: { axis: [0], guide: [] },
  [FRAME.zThenX]: { axis: [0], guide: [1] },
  [FRAME.bisector]: { axis: [0, 1], guide: [1] },
  [FRAME.zBisect]: { axis: [0], guide: [1, 2] },
  [FRAME.threeFold]: { axis: [0, 1, 2], guide: [1] },
};

/** The moments, by their place in a multipole, that vanish under symmetry about z; xx then equals yy. */
const OFF_AXIS = [1, 2, 5, 6, 8];

/** The rule that an atom's multipole needs: none for a charge, and no guide if it is symmetric about z. */
function ruleOf({ multipoles, frameKinds }: PolarizableParameters, atom: number): FrameRule | undefined {
  const moments = multipoles.subarray(MULTIPOLE_SIZE * atom, MULTIPOLE_SIZE * (atom + 1));
  const rule = RULES[frameKinds[atom]];
  if (!rule || moments.every((moment, n) => n === 0 || moment === 0)) return undefined;
  const isAxial = OFF_AXIS.every((n) => moments[n] === 0) && moments[4] === moments[7];
  return isAxial ? { axis: rule.axis, guide: [] } : rule;
}

const bitsOf = (slots: readonly number[] = []) => slots.reduce((bits, slot) => bits | (1 << slot), 0);

/** How permanent multipoles follow the atoms. Arrays lie in the arena. */
export interface Orientation {
  /** Writes the multipoles in the laboratory's axes. */
  rotate(positions: Float64Array, out: Float64Array): void;
  /** Adds `factor` times the gradient that comes from turning `multipoles` in `potentials`. */
  addGradient(
    positions: Float64Array,
    multipoles: Float64Array,
    potentials: Float64Array,
    factor: number,
    gradient: Float64Array,
  ): void;
}

export const orientationOf = (workspace: Workspace, parameters: PolarizableParameters): Orientation =>
  parameters.gaussians
    ? new BondDipoles(parameters.multipoles, parameters.gaussians)
    : new LocalFrames(workspace, parameters);

/** Turns multipoles from their local frames to the laboratory's, and their torques into forces. */
class LocalFrames implements Orientation {
  private readonly table: KernelRecord<'FrameTable'>;

  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: PolarizableParameters,
  ) {
    const { frameKinds, frameAtoms, multipoles } = parameters;
    const rules = Array.from(frameKinds, (_, atom) => ruleOf(parameters, atom));
    rules.forEach((rule, atom) => {
      const lacks = (slot: number) => [-1, atom].includes(frameAtoms[3 * atom + slot]);
      if (rule?.axis.some(lacks) || rule?.guide.some(lacks)) {
        throw new InputError(`the multipole frame of ${parameters.nameAtom(atom)} lacks an atom`);
      }
    });
    const column = (valueAt: (atom: number) => number) =>
      workspace.array(
        Int32Array,
        rules.map((_, atom) => valueAt(atom)),
      );
    this.table = workspace.record('FrameTable', {
      count: rules.length,
      atoms: workspace.array(Int32Array, frameAtoms),
      axes: column((atom) => bitsOf(rules[atom]?.axis)),
      guides: column((atom) => bitsOf(rules[atom]?.guide)),
      chiral: column((atom) => Number(frameKinds[atom] === FRAME.zThenX && frameAtoms[3 * atom + 2] >= 0)),
      local: workspace.array(Float64Array, multipoles),
      scratch: workspace.array(Uint8Array, workspace.call('frameScratchBytes')),
    });
  }

  rotate(positions: Float64Array, out: Float64Array): void {
    const undirected = this.workspace.call('rotateMultipoles', this.table, positions, out);
    if (undirected < 0) return;
    const name = this.parameters.nameAtom(undirected);
    throw new InputError(`the multipole frame of ${name} has no direction: its atoms lie in one line or plane`);
  }

  addGradient(
    positions: Float64Array,
    multipoles: Float64Array,
    potentials: Float64Array,
    factor: number,
    gradient: Float64Array,
  ): void {
    this.workspace.call('addFrameGradient', this.table, positions, multipoles, potentials, factor, gradient);
  }
}
