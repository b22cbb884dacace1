import type { Molecule } from '../../molecule/structure.js';
import type { BondedParameters } from '../bonded/parameters.js';
import { type Graph, graphOf } from '../graph.js';
import { combineClasses } from '../nonbonded/combining-rules.js';
import { checkPairCount } from '../nonbonded/pair-loop.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';
import { pairsBySeparation } from '../nonbonded/scaled-pairs.js';
import { type AtomType, atomTypes } from './atom-types.js';
import { bondedRows } from './bonded-rows.js';
import { loadFamilies } from './tables.js';

/** A fixed-charge force field for one molecule, as plain numbers. */
export interface AmberParameters {
  readonly bonded: BondedParameters;
  readonly nonbonded: FixedChargeParameters;
}

const CHARGE_SCALE_14 = 1 / 1.2;
const VDW_SCALE_14 = 1 / 2;

/** Types of equal size share a class. */
function lennardJones(types: readonly AtomType[]) {
  const classes = new Map<string, number>();
  const [radii, depths]: number[][] = [[], []];
  const classOf = types.map(({ family, name }) => {
    const [radius, depth] = family.sizes[name] ?? [];
    const key = `${radius} ${depth}`;
    if (!classes.has(key)) {
      classes.set(key, classes.size);
      radii.push(radius);
      depths.push(depth);
    }
    return classes.get(key) ?? 0;
  });
  const minima = combineClasses({ radii, depths, radiusRule: 'arithmetic', depthRule: 'geometric', overrides: [] });
  return {
    classOf,
    repulsion: minima.depths.map((depth, pair) => depth * minima.distances[pair] ** 12),
    dispersion: minima.depths.map((depth, pair) => 2 * depth * minima.distances[pair] ** 6),
  };
}

function nonbondedRows(charges: Float64Array, graph: Graph, types: readonly AtomType[]): FixedChargeParameters {
  const { classOf, repulsion, dispersion } = lennardJones(types);
  const classes = Math.sqrt(repulsion.length);
  const separated = pairsBySeparation(graph, 3);
  const atoms = separated[2];
  const entries = Array.from(
    { length: atoms.length / 2 },
    (_, pair) => classOf[atoms[2 * pair]] * classes + classOf[atoms[2 * pair + 1]],
  );
  const pairs14 = {
    atoms,
    repulsion: entries.map((entry) => VDW_SCALE_14 * repulsion[entry]),
    dispersion: entries.map((entry) => VDW_SCALE_14 * dispersion[entry]),
    chargeScale: entries.map(() => CHARGE_SCALE_14),
  };
  return { charges, classOf, repulsion, dispersion, exclusions: separated.flat(), pairs14 };
}

/** ff14SB, OL15, OL3, TIP3P and its ions for a prepared molecule, which brings the charges. */
export async function amberParameters(molecule: Molecule, templates: readonly string[]): Promise<AmberParameters> {
  checkPairCount(molecule.atoms.count);
  const types = atomTypes(await loadFamilies(), molecule, templates);
  const graph = graphOf(molecule.atoms.count, molecule.bonds);
  return { bonded: bondedRows(molecule, graph, types), nonbonded: nonbondedRows(molecule.charges, graph, types) };
}
