import { runToEnd } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { type Continuum, MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import { COULOMB } from '../../molecule/units.js';
import { totalEnergyIn } from '../../polarization/multipoles.js';
import { buildBoundary } from '../boundary.js';
import { PoissonField, type Response } from '../poisson-field.js';
import { type MeshedSolute, meshResponse, meshSolute } from './meshed-solute.js';
import type { BemSettings } from './options.js';

export class MeshReactionField extends PoissonField {
  constructor(
    private readonly workspace: Workspace,
    readonly meshed: MeshedSolute,
  ) {
    super(meshed.system.positions);
  }

  energyError(multipoles: Float64Array): number {
    const { system } = this.meshed;
    const solution = runToEnd(system.solve(multipoles));
    const energy = (COULOMB * totalEnergyIn(multipoles, system.reaction(solution).toAtoms(MULTIPOLE_SIZE))) / 2;
    return system.errorOf(solution, energy);
  }

  protected respond(multipoles: Float64Array, needsPotential: boolean, use: (response: Response) => void): void {
    const solution = runToEnd(this.meshed.system.solve(multipoles, { needsPotential }));
    use(meshResponse(this.workspace, this.meshed, solution));
  }
}

/** Linear Poisson-Boltzmann by boundary elements, for any multipoles. */
export class MeshContinuum implements Continuum {
  readonly name = 'pb';
  private geometry: Workspace | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly radii: Float64Array,
    private readonly settings: BemSettings,
  ) {}

  prepare(positions: Float64Array): MeshReactionField {
    this.geometry?.release();
    const scope = this.workspace.child();
    this.geometry = scope;
    const atoms = { positions: positions.slice(), radii: this.radii };
    const surface = buildBoundary(scope, atoms, this.settings);
    return new MeshReactionField(scope, runToEnd(meshSolute(scope, atoms, surface, this.settings)));
  }
}
