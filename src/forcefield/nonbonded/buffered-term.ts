import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { graphOf } from '../graph.js';
import { combineClasses } from './combining-rules.js';
import { COLUMN, PairLoop } from './pair-loop.js';
import type { BufferedParameters } from './parameters.js';
import { ReducedSites } from './reduced-sites.js';
import { pairsBySeparation, scaledPairs } from './scaled-pairs.js';

function pairRecord(loop: PairLoop, { classes, classOf, delta, gamma }: BufferedParameters) {
  const { distances, depths } = combineClasses(classes);
  // A pair of classes without size does not interact.
  const inverses = distances.map((distance) => (distance > 0 ? 1 / distance : 1));
  const strengths = depths.map((depth, pair) => (distances[pair] > 0 ? depth * (1 + delta) ** 7 : 0));
  return loop.workspace.record('BufferedPairs', {
    numbers: loop.array([delta, gamma, 1 + gamma, -7]),
    classOf: loop.workspace.array(Int32Array, classOf),
    classColumns: loop.classColumns(classOf, [inverses, strengths]),
  });
}

/** AMOEBA's van der Waals energy. */
export function bufferedTerm(workspace: Workspace, parameters: BufferedParameters): EnergyTerm {
  const { classOf, bonds, reductions, scales } = parameters;
  const count = classOf.length;
  const loop = new PairLoop(workspace, count, 'double');
  const graph = graphOf(count, bonds);
  const pairs = pairRecord(loop, parameters);
  const scaled = scaledPairs(workspace, count, pairsBySeparation(graph, scales.length), scales);
  const sites = new ReducedSites(workspace, graph, reductions);
  const energies = new Float64Array(1);

  return {
    names: ['vdw'],
    evaluate(positions, gradient) {
      loop.place(sites.place(positions));
      workspace.run('sumBufferedPairs', loop.tasks, loop.record, pairs, scaled);
      loop.collect(COLUMN.gradient, sites.gradient);
      if (gradient) sites.addGradient(gradient);
      energies[0] = loop.energy(0);
      return energies;
    },
  };
}
