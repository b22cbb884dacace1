/** The nonpolar solvation energy is surfaceTension × accessible area + offset. */
export interface NonpolarModel {
  /** kcal/mol/Å². */
  readonly surfaceTension: number;
  /** kcal/mol. */
  readonly offset: number;
}

export const FORCE_FIELDS = ['amber', 'charmm', 'parse'] as const;
export type ForceFieldName = (typeof FORCE_FIELDS)[number];

/** The sets that a user can ask for. `charmm` and `parse` radii come only with their charges. */
export const RADIUS_SETS = ['bondi', 'mbondi', 'mbondi2', 'mbondi3'] as const;
export type RadiusSet = (typeof RADIUS_SETS)[number] | 'charmm' | 'parse';

/** The nonpolar model that belongs to each preset's radii. */
export const NONPOLAR_MODELS: Readonly<Record<ForceFieldName, NonpolarModel>> = {
  amber: { surfaceTension: 0.005, offset: 0 },
  charmm: { surfaceTension: 0.005, offset: 0 },
  parse: { surfaceTension: 0.00542, offset: 0.92 },
};

export const PRESET_RADII: Readonly<Record<ForceFieldName, RadiusSet>> = {
  amber: 'mbondi2',
  charmm: 'charmm',
  parse: 'parse',
};

export function nonpolarModelOf(radii: RadiusSet): NonpolarModel {
  return NONPOLAR_MODELS[radii === 'charmm' || radii === 'parse' ? radii : 'amber'];
}
