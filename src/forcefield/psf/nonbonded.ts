import type { Psf } from '../../formats/charmm/read-psf.js';
import { graphOf } from '../graph.js';
import { combineClasses } from '../nonbonded/combining-rules.js';
import type { FixedChargeParameters, PairOverride } from '../nonbonded/parameters.js';
import { pairsBySeparation } from '../nonbonded/scaled-pairs.js';
import { pick, renumberRows } from '../topology/term-rows.js';
import type { ParameterLookup } from './parameter-lookup.js';

/** The tables of A and B over the classes that `examples` stand for. A line's 1-4 values come last, if it has any. */
function lennardJones(examples: readonly number[], lookup: ParameterLookup, is14: boolean) {
  const depthAndSize = (values: number[], ordinary: number) => {
    const [depth, size] = is14 ? values.slice(-2) : values.slice(ordinary);
    return [Math.abs(depth), size];
  };
  const sizes = examples.map((atom) => depthAndSize(lookup.require('nonbonded', [atom])[0], 1));
  const overrides = examples.flatMap((atom, a) =>
    examples.slice(0, a + 1).flatMap((other, b): PairOverride[] => {
      const fix = lookup.find('nbfix', [atom, other]);
      if (!fix) return [];
      const [depth, distance] = depthAndSize(fix[0], 0);
      return [{ classes: [a, b], depth, distance }];
    }),
  );
  const { distances, depths } = combineClasses({
    radii: sizes.map(([, radius]) => radius),
    depths: sizes.map(([depth]) => depth),
    radiusRule: 'arithmetic',
    depthRule: 'geometric',
    overrides,
  });
  return {
    repulsion: depths.map((depth, pair) => depth * distances[pair] ** 12),
    dispersion: depths.map((depth, pair) => 2 * depth * distances[pair] ** 6),
  };
}

/** The pairs of kept atoms up to two bonds apart, and those three apart. A lone pair counts as its host. */
function closePairs(psf: Psf, newIndices: Int32Array, count: number): { excluded: number[]; pairs14: number[] } {
  const among = (atoms: readonly number[]) => Array.from(renumberRows({ atoms }, 2, newIndices).atoms);
  const groups = Array.from({ length: count }, (_, atom) => [atom]);
  const lonePairs = among(psf.lonePairs);
  for (let at = 0; at < lonePairs.length; at += 2) groups[lonePairs[at + 1]].push(...groups[lonePairs[at]].splice(0));
  const bonds = among(psf.bonds);
  const graph = graphOf(
    count,
    bonds.filter((atom, at) => groups[atom].length > 0 && groups[bonds[at ^ 1]].length > 0),
  );

  const seen = new Set<number>();
  const collect = (list: number[], firsts: readonly number[], seconds: readonly number[]) => {
    for (const a of firsts) {
      for (const b of seconds) {
        const key = Math.min(a, b) * count + Math.max(a, b);
        if (a !== b && !seen.has(key)) list.push(Math.min(a, b), Math.max(a, b));
        seen.add(key);
      }
    }
  };
  const [excluded, pairs14]: number[][] = [[], []];
  const stated = among(psf.exclusions);
  for (let at = 0; at < stated.length; at += 2) collect(excluded, [stated[at]], [stated[at + 1]]);
  for (const group of groups) if (group.length > 1) collect(excluded, group, group);
  pairsBySeparation(graph, 3).forEach((pairs, level) => {
    for (let at = 0; at < pairs.length; at += 2)
      collect(level < 2 ? excluded : pairs14, groups[pairs[at]], groups[pairs[at + 1]]);
  });
  return { excluded, pairs14 };
}

/** The nonbonded terms of the atoms that have a new index. Each type is a class, as NBFIX may tell any two apart. */
export function psfNonbonded(
  psf: Psf,
  newIndices: Int32Array,
  charges: Float64Array,
  lookup: ParameterLookup,
): FixedChargeParameters {
  const used = [...new Set(lookup.types)];
  const examples = used.map((type) => lookup.types.indexOf(type));
  const classOf = Int32Array.from(lookup.types, (type) => used.indexOf(type));
  const { excluded, pairs14: atoms } = closePairs(psf, newIndices, charges.length);
  const entries = Array.from(
    { length: atoms.length / 2 },
    (_, row) => classOf[atoms[2 * row]] * used.length + classOf[atoms[2 * row + 1]],
  );
  const special = lennardJones(examples, lookup, true);
  return {
    charges,
    classOf,
    ...lennardJones(examples, lookup, false),
    exclusions: excluded.concat(atoms),
    pairs14: {
      atoms,
      repulsion: pick(special.repulsion, entries),
      dispersion: pick(special.dispersion, entries),
      chargeScale: new Float64Array(entries.length).fill(lookup.chargeScale14()),
    },
  };
}
