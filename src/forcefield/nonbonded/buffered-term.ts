import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { graphOf } from '../graph.js';
import { combineClasses } from './combining-rules.js';
import { COLUMN, PairLoop } from './pair-loop.js';
import type { BufferedParameters } from './parameters.js';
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
  // A site lies at `weights` of the way from its anchor to its atom. An atom that is not reduced is its own anchor.
  const anchors = Int32Array.from(graph, (near, atom) =>
    near.length === 1 && reductions[atom] !== 0 ? near[0] : atom,
  );
  const weights = Float64Array.from(reductions);
  const sites = workspace.array(Float64Array, 3 * count);
  const siteGradient = workspace.array(Float64Array, 3 * count);
  const energies = new Float64Array(1);

  function placeSites(positions: Float64Array): void {
    for (let atom = 0; atom < count; atom++) {
      for (let axis = 0; axis < 3; axis++) {
        const anchor = positions[3 * anchors[atom] + axis];
        sites[3 * atom + axis] = anchor + weights[atom] * (positions[3 * atom + axis] - anchor);
      }
    }
  }

  function addSiteGradient(gradient: Float64Array): void {
    for (let atom = 0; atom < count; atom++) {
      for (let axis = 0; axis < 3; axis++) {
        const slope = siteGradient[3 * atom + axis];
        gradient[3 * atom + axis] += weights[atom] * slope;
        gradient[3 * anchors[atom] + axis] += (1 - weights[atom]) * slope;
      }
    }
  }

  return {
    names: ['vdw'],
    evaluate(positions, gradient) {
      placeSites(positions);
      loop.place(sites);
      workspace.run('sumBufferedPairs', loop.tasks, loop.record, pairs, scaled);
      workspace.clear(siteGradient);
      loop.collect(COLUMN.gradient, siteGradient);
      if (gradient) addSiteGradient(gradient);
      energies[0] = loop.energy(0);
      return energies;
    },
  };
}
