import { runToEnd } from '../../../core/progress.js';
import type { Grid } from '../../../grids/grid.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { type Continuum, MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import { COULOMB } from '../../molecule/units.js';
import { totalEnergyIn } from '../../polarization/multipoles.js';
import { buildBoundary } from '../boundary.js';
import { PoissonField, type Response } from '../poisson-field.js';
import { chooseGrid } from './choose-grid.js';
import { requirePlanMemory } from './grid-plan.js';
import { gridResponse } from './grid-response.js';
import type { InterfaceCounts } from './interface-scheme.js';
import { isUniform } from './medium.js';
import type { PoissonSettings } from './options.js';
import { buildPoissonSystem, type PoissonSolution, type PoissonSystem, solvePoisson } from './poisson-system.js';
import { reactionEnergy } from './reaction-energy.js';

/** Å. Potentials get no correction for the boundary values, as an energy does, so the boundary lies farther out. */
const MARGIN = 6;

export class GridReactionField extends PoissonField {
  constructor(
    private readonly workspace: Workspace,
    private readonly system: PoissonSystem,
    readonly margin: number,
  ) {
    super(system.spheres.positions);
  }

  get grid(): Grid {
    return this.system.medium.grid;
  }

  get counts(): InterfaceCounts | undefined {
    return this.system.counts;
  }

  /** The reaction potential at an atom, with its derivatives, when that atom alone has a multipole. */
  selfPotential(atom: number, multipole: ArrayLike<number>): Float64Array {
    const { atoms } = this.system;
    const [multipoles, potentials] = [0, 1].map(() => new Float64Array(MULTIPOLE_SIZE * atoms.order.length));
    multipoles.set(multipole, MULTIPOLE_SIZE * atom);
    atoms.isolate(atom);
    try {
      this.addPotentials(multipoles, potentials);
      return potentials.slice(MULTIPOLE_SIZE * atom, MULTIPOLE_SIZE * (atom + 1));
    } finally {
      atoms.isolate();
    }
  }

  /** Half the gap between the two estimates of the energy. With rows of second order only the charges have two. */
  energyError(multipoles: Float64Array): number {
    const { system } = this;
    let error = 0;
    this.solve(multipoles, (solution) => {
      const energyAt = (share: number) =>
        (COULOMB *
          totalEnergyIn(
            multipoles,
            system.coupling.inducedCharges(solution.field.values, share).toAtoms(MULTIPOLE_SIZE),
          )) /
        2;
      const charges = multipoles.filter((_, n) => n % MULTIPOLE_SIZE === 0);
      error = system.rows
        ? reactionEnergy(this.workspace, system, solution, charges).error
        : Math.abs(energyAt(1) - energyAt(0)) / 2;
    });
    return error;
  }

  protected respond(multipoles: Float64Array, _: boolean, use: (response: Response) => void): void {
    this.solve(multipoles, (solution) => use(gridResponse(this.workspace, this.system, solution.field.values)));
  }

  private solve(multipoles: Float64Array, use: (solution: PoissonSolution) => void): void {
    if (isUniform(this.system.domain, this.system.settings)) return;
    this.workspace.temporary((scratch) => use(runToEnd(solvePoisson(scratch, this.system, multipoles))));
  }
}

/** Linear Poisson-Boltzmann by finite differences, for any multipoles. */
export class GridContinuum implements Continuum {
  readonly name = 'pb';
  private geometry: Workspace | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly radii: Float64Array,
    private readonly settings: PoissonSettings,
    private readonly layGrid = chooseGrid,
  ) {}

  prepare(positions: Float64Array): GridReactionField {
    this.geometry?.release();
    this.geometry = this.workspace.child();
    const spheres = { positions: positions.slice(), radii: this.radii };
    const settings = { ...this.settings, margin: this.settings.margin ?? MARGIN };
    const domain = this.layGrid(spheres, settings);
    requirePlanMemory(this.geometry, spheres, { domain }, settings);
    const surface = buildBoundary(this.geometry, spheres, settings);
    const system = runToEnd(buildPoissonSystem(this.geometry, { spheres, surface, domain }, settings));
    return new GridReactionField(this.geometry, system, domain.margin);
  }
}
