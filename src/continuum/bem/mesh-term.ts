import { runToEnd } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { dot } from '../../../solvers/vectors.js';
import { contactArea } from '../../../surfaces/sphere-union.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import type { Solute } from '../../molecule/solute.js';
import { COULOMB } from '../../molecule/units.js';
import { buildBoundary } from '../boundary.js';
import { enclose } from '../enclose.js';
import { addChargeGradient } from '../poisson-field.js';
import { MeshMemory } from './mesh-memory.js';
import { meshResponse, meshSolute } from './meshed-solute.js';
import type { BemSettings } from './options.js';

/** A protein's surface is under three times its contact patches. */
const ROOM = 4;

/** The energy `pb` of fixed charges by boundary elements. With `warmStart` each solve begins from the last solution. */
export function meshTerm(
  workspace: Workspace,
  solute: Solute,
  settings: BemSettings & { readonly density: number },
  warmStart: boolean,
): EnergyTerm {
  const { charges } = solute;
  const area = workspace.temporary((scratch) =>
    contactArea(scratch, buildBoundary(scratch, solute, settings).union, solute.radii),
  );
  const memory = warmStart ? new MeshMemory(ROOM * area * settings.density) : undefined;
  const energies = new Float64Array(1);
  return {
    names: ['pb'],
    history: memory && { solution: memory.values },
    evaluate: (positions, gradient) =>
      workspace.temporary((scratch) => {
        const atoms = { ...solute, positions };
        const meshed = runToEnd(meshSolute(scratch, atoms, enclose(scratch, atoms, settings), settings));
        const guess = memory?.recall(meshed.dielectric);
        const solution = runToEnd(meshed.system.solve(charges, { needsPotential: gradient !== null, guess }));
        memory?.store(meshed.dielectric, solution.remainders);
        const response = meshResponse(scratch, meshed, solution);
        energies[0] = (COULOMB * dot(charges, response.reaction.toAtoms())) / 2;
        if (gradient) addChargeGradient(response, charges, COULOMB, gradient);
        return energies;
      }),
  };
}
