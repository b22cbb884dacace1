import type { Workspace } from '../kernels/workspace.js';
import { BLACK, type Checkered, type Conductances, coarsen, RED, Stencil } from './stencil.js';

/**
 * Constant prolongation doubles the energy of smooth functions, so ½ would undo it. Anything above ½ keeps each
 * correction below twice the exact one, and so keeps the W-cycle positive definite.
 */
const EDGE_WEIGHT = 0.6;
/** On a side. These sweeps cut the smoothest error of so small a grid tenfold. */
const COARSEST_NODES = 8;
const COARSEST_SWEEPS = 12;

interface Level {
  readonly stencil: Stencil;
  readonly rhs: Checkered;
  readonly solution: Checkered;
  /** The change that the last half-sweep made to the black nodes. */
  readonly change: Float32Array;
}

/**
 * A W-cycle over groups of 2 × 2 × 2 nodes, with red-black Gauss-Seidel smoothing. Each coarse edge is summed from the
 * fine edges that it replaces, so the levels follow a jump in the coefficients and stay 7-point, on a grid of any size.
 */
export class Multigrid {
  readonly stencil: Stencil;
  private readonly levels: Level[] = [];
  private readonly row: Uint8Array;

  /** `conductances` are copied, and may be released afterwards. */
  constructor(
    private readonly workspace: Workspace,
    conductances: Conductances,
  ) {
    this.stencil = new Stencil(workspace, conductances);
    this.row = workspace.scratch(8 * this.stencil.slots + 64);
    workspace.temporary((scratch) => {
      let coarse = conductances;
      do {
        coarse = coarsen(scratch, coarse, EDGE_WEIGHT);
        const stencil = new Stencil(workspace, coarse);
        const vector = () => workspace.array(Float32Array, stencil.length);
        const checkered = () => ({ red: vector(), black: vector() });
        this.levels.push({ stencil, rhs: checkered(), solution: checkered(), change: vector() });
      } while (Math.max(...coarse.shape) > COARSEST_NODES);
    });
  }

  /** One cycle for a residual that is zero on the red nodes. Gives the black nodes, and returns residual·out. */
  precondition(residual: Float32Array, out: Float32Array, redScratch: Float32Array): number {
    this.stencil.relax(BLACK, residual, null, out);
    this.correctRed(this.stencil, 0, out, null, redScratch);
    return this.stencil.relax(BLACK, residual, redScratch, out);
  }

  /**
   * red = base + the correction from level `depth`. After a red and a black half-sweep the residual is E·change on the
   * red nodes and zero on the black; these need no correction, since the next half-sweep overwrites them.
   */
  private correctRed(
    fine: Stencil,
    depth: number,
    change: Float32Array,
    base: Float32Array | null,
    red: Float32Array,
  ): void {
    const { stencil, rhs, solution } = this.levels[depth];
    const tasks = Math.min(fine.tasks, stencil.shape[2] - 2);
    const grids = [tasks, fine.record, stencil.record] as const;
    this.workspace.run('restrictResidual', tasks, ...grids, change, rhs.red, rhs.black, this.row);
    this.solveLevel(depth);
    this.workspace.run('prolongToRed', tasks, ...grids, solution.red, solution.black, base, red, this.row);
  }

  private solveLevel(depth: number): void {
    const { stencil, rhs, solution, change } = this.levels[depth];
    const { red, black } = solution;
    if (depth + 1 === this.levels.length) {
      stencil.relaxRepeatedly(rhs, solution, COARSEST_SWEEPS);
      return;
    }
    stencil.relax(RED, rhs.red, null, red);
    stencil.relax(BLACK, rhs.black, red, black);
    this.correctRed(stencil, depth + 1, black, red, red);
    stencil.relax(BLACK, rhs.black, red, change);
    stencil.relax(RED, rhs.red, change, red);
    stencil.relax(BLACK, rhs.black, red, black);
    stencil.addScaled(black, -1, change, change);
    this.correctRed(stencil, depth + 1, change, red, red);
    stencil.relax(BLACK, rhs.black, red, black);
    stencil.relax(RED, rhs.red, black, red);
  }
}
