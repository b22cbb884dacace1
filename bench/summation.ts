import { Workspace } from '../kernels/workspace.js';
import { copiesOf, electrostaticsOf, sumElectrostatics, toxinChains } from '../test/support/assemblies.js';
import { relativeError } from '../test/support/energy-terms.js';
import { printTable } from './measure.js';

/** Parts of one protein, on both sides of the crossover. */
const CHAINS = ['D', 'D,E', 'D,E,F', 'D,E,F,G', 'A,C,D,E,F,G,H'];
/** Copies of the whole along each axis. */
const LATTICES = [
  [2, 1, 1],
  [2, 2, 1],
  [3, 3, 1],
];
const ORDERS = [5, 7, 9, 12];

type Sum = ReturnType<typeof sumElectrostatics>;

const errorsOf = (fast: Sum, direct: Sum) => ({
  'Force error': relativeError(fast.gradient, direct.gradient).toExponential(1),
  'Energy error, kcal/mol': (fast.energy - direct.energy).toFixed(3),
});

/** Both sums of the same protein, with the dipoles converged from zero. */
async function measureCrossover(workspace: Workspace, method: string, parts = CHAINS): Promise<void> {
  const rows = [];
  for (const chains of parts) {
    const solute = await electrostaticsOf(await toxinChains(chains));
    const atoms = solute.positions.length / 3;
    const [direct, fast] = (['direct', 'fast'] as const).map((summation) =>
      sumElectrostatics(workspace, solute, { method, summation, runs: atoms < 5000 ? 3 : 1 }),
    );
    rows.push({
      ...{ Method: method, Atoms: atoms, 'Direct, s': direct.seconds.toFixed(2), 'Fast, s': fast.seconds.toFixed(2) },
      ...{ 'Times faster': (direct.seconds / fast.seconds).toFixed(2), ...errorsOf(fast, direct) },
    });
  }
  printTable(rows);
}

async function measureOrders(workspace: Workspace): Promise<void> {
  const solute = await electrostaticsOf(await toxinChains());
  const direct = sumElectrostatics(workspace, solute, { summation: 'direct' });
  const rows = ORDERS.map((summationOrder) => {
    const fast = sumElectrostatics(workspace, solute, { summation: 'fast', summationOrder });
    return {
      Order: summationOrder,
      'Times faster': (direct.seconds / fast.seconds).toFixed(1),
      ...errorsOf(fast, direct),
    };
  });
  printTable(rows);
}

/** The exponent is the slope of log time against log atoms from the first lattice. */
async function measureGrowth(workspace: Workspace, method: string, lattices = LATTICES): Promise<void> {
  const protein = await electrostaticsOf(await toxinChains());
  // Compiles the code, which would otherwise slow the first lattice and flatter the exponent.
  sumElectrostatics(workspace, protein, { method });
  // The sizes take turns, and each keeps its best round, as other load only adds time.
  const [earlier, later] = [0, 1].map(() =>
    lattices.map((shape) => sumElectrostatics(workspace, copiesOf(protein, shape), { method })),
  );
  const sums = earlier.map((sum, index) => (sum.seconds < later[index].seconds ? sum : later[index]));
  const [first] = sums;
  const rows = sums.map(({ gradient, seconds, iterations }, index) => {
    const exponent = Math.log(seconds / first.seconds) / Math.log(gradient.length / first.gradient.length);
    return {
      ...{ Method: method, Atoms: gradient.length / 3, Iterations: iterations, 'Fast, s': seconds.toFixed(1) },
      Exponent: index > 0 ? exponent.toFixed(2) : '',
    };
  });
  printTable(rows);
}

/** The fast multipole method beside the direct sum, for AMOEBA's electrostatic energy and forces on every core. */
export function run(): Promise<void> {
  return Workspace.use(undefined, async (workspace) => {
    for (const method of ['vacuum', 'gk']) await measureCrossover(workspace, method);
    await measureOrders(workspace);
    for (const method of ['vacuum', 'gk']) await measureGrowth(workspace, method);
  });
}
