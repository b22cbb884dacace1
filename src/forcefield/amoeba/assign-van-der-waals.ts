import type { ListedParameters } from '../nonbonded/listed-term.js';
import type { Rules } from './rules.js';
import type { TypedMolecule } from './typed-molecule.js';

export interface VanDerWaals extends ListedParameters {
  /** For each atom, Å. */
  readonly radii: Float64Array;
  /** For each atom, kcal/mol. */
  readonly depths: Float64Array;
}

export function assignVanDerWaals(molecule: TypedMolecule, { vanDerWaals: rules }: Rules): VanDerWaals {
  const keys = rules.byType ? molecule.types : molecule.classes;
  const used = [...new Set(keys)];
  const records = used.map((key) => {
    const values = molecule.find('vdw', [key]);
    if (!values) molecule.noteMissing(`vdw for ${rules.byType ? 'type' : 'class'} ${key}`, [keys.indexOf(key)]);
    return values ?? [0, 0];
  });
  const radii = records.map(([size]) => rules.radiusFactor * size);
  const depths = records.map(([, depth]) => Math.abs(depth));
  const pairs = molecule.records.vdwpair.filter(([one, other]) => used.includes(one) && used.includes(other));
  const overrides = new Map(
    pairs.toReversed().map(([one, other, distance, depth]) => {
      const [low, high] = [used.indexOf(one), used.indexOf(other)].sort((a, b) => a - b);
      const classes = [low, high] as const;
      return [classes.join(), { classes, distance: rules.distanceFactor * distance, depth: Math.abs(depth) }];
    }),
  );
  const classOf = keys.map((key) => used.indexOf(key));
  const { radiusRule, depthRule, scales, delta, gamma, isBuffered } = rules;
  return {
    classes: { radii, depths, radiusRule, depthRule, overrides: [...overrides.values()] },
    classOf,
    bonds: molecule.structure.bonds,
    reductions: Float64Array.from(classOf, (index) => records[index][2] ?? 0),
    radii: Float64Array.from(classOf, (index) => radii[index]),
    depths: Float64Array.from(classOf, (index) => depths[index]),
    ...{ scales, delta, gamma, isBuffered },
  };
}
