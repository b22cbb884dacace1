import { Workspace } from '../../kernels/workspace.js';
import { buildSystem } from '../../src/workflows/system.js';

/** Hands `use` the electrostatic term of an input, and a function that evaluates it with forces. */
export const electrostaticsOf = (input, { options = {}, induction = {} }, use) =>
  Workspace.use(1, async (workspace) => {
    const { terms, molecule } = await buildSystem(workspace, input, { dipoleTolerance: 1e-11, ...options }, induction);
    const solute = terms.find((term) => 'dipoles' in term);
    const [positions, gradient] = [0, 1].map(() => workspace.array(Float64Array, molecule.positions.length));
    return use(solute, (given = molecule.positions) => {
      positions.set(given);
      return solute.evaluate(positions, gradient);
    });
  });
