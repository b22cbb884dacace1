import { readFileSync } from 'node:fs';
import { Workspace } from '../../kernels/workspace.js';
import { bondedTerm } from '../../src/forcefield/bonded/bonded-term.js';
import { topologyFromTop } from '../../src/forcefield/gromacs/topology-from-top.js';
import { topologyFromTpr } from '../../src/forcefield/gromacs/topology-from-tpr.js';
import { directTerm } from '../../src/forcefield/nonbonded/charge-pairs.js';
import { pairs14Term } from '../../src/forcefield/nonbonded/pairs-14.js';
import type { Topology } from '../../src/forcefield/topology/topology.js';
import { gromacsIncludes } from '../../src/node/gromacs-includes.js';
import { evaluateTerms } from './energy-terms.js';

export const readGromacs = (name: string) =>
  name.endsWith('.tpr')
    ? topologyFromTpr(readFileSync(name), name)
    : topologyFromTop(readFileSync(name), { name, include: gromacsIncludes() });

/** Every energy of a topology in vacuum, kcal/mol. */
export const vacuumEnergies = ({ bonded, nonbonded }: Topology, positions: ArrayLike<number>) =>
  Workspace.use(undefined, async (workspace) => {
    const direct = directTerm(workspace, nonbonded, { soluteDielectric: 1, precision: 'double' });
    const terms = [bondedTerm(workspace, bonded), direct, pairs14Term(nonbonded, 1)];
    return evaluateTerms(workspace, terms, positions).energies;
  });
