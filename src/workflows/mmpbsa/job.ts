import type { Topology } from '../../forcefield/topology/topology.js';
import type { Division } from './cut.js';
import type { Body, ByRole } from './model.js';
import { METHODS, type MmpbsaSettings } from './settings.js';
import type { ShareLayout } from './shares.js';

export type ModelSettings = Pick<MmpbsaSettings, 'program' | 'radii' | 'gb' | 'pb' | 'gk'>;

export interface Mutation {
  /** Its index in the complex. */
  readonly residue: number;
  readonly to: 'ALA' | 'GLY';
  /** The user's mutant complex. */
  readonly given?: Topology;
  /** Takes the place of the run's, for this mutant and the wild type that it is compared with. */
  readonly soluteDielectric?: number;
}

/** All that decides the result of a frame beside its coordinates, as plain data. It holds no path and no frame range. */
export interface Job {
  readonly settings: ModelSettings;
  /** The complex, and the partners that have trajectories of their own. */
  readonly bodies: ByRole<Body> & { readonly complex: Body };
  /** Absent in a stability run. */
  readonly division?: Division;
  readonly layout?: ShareLayout;
  readonly mutations: readonly Mutation[];
}

export const methodsOf = (settings: ModelSettings) => METHODS.filter((method) => settings[method] !== undefined);

export function withSoluteDielectric<Settings extends ModelSettings>(
  settings: Settings,
  soluteDielectric?: number,
): Settings {
  if (soluteDielectric === undefined) return settings;
  const { gb, pb } = settings;
  return {
    ...settings,
    ...(gb && { gb: { ...gb, soluteDielectric } }),
    ...(pb && { pb: { ...pb, soluteDielectric } }),
  };
}
