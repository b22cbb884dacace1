// How the equation meets the surface: by the harmonic mean on cut edges, or by rows of second order over that.
import type { Box } from '../../../grids/box.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { SortedCharges } from '../../../solvers/points.js';
import type { InterfaceRows } from '../../../solvers/stencil/iterate.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { crossingsOf } from '../../../surfaces/mesh/marching-cubes.js';
import { supportsOf } from '../../../surfaces/projection.js';
import { ChargeCoupling, type Coupling } from './charge-coupling.js';
import { ImmersedCoupling } from './immersed-coupling.js';
import { ImmersedRows, type Immersion } from './immersed-rows.js';
import { MatchedCoupling } from './matched-coupling.js';
import { MatchedRows, type Matching } from './matched-rows.js';
import type { Medium } from './medium.js';
import type { PoissonSettings } from './options.js';

/** How many rows a method of second order laid, and how many of them fell short of it. */
export type InterfaceCounts = Matching & Partial<Immersion>;

export interface InterfaceScheme {
  readonly coupling: Coupling;
  readonly rows?: InterfaceRows;
  readonly counts?: InterfaceCounts;
}

interface Setting {
  readonly medium: Medium;
  readonly surface: ExcludedSurface;
  readonly atoms: SortedCharges;
  /** Holds all cut edges. */
  readonly box: Box;
}

export function interfaceScheme(
  workspace: Workspace,
  { medium, surface, atoms, box }: Setting,
  settings: PoissonSettings,
): InterfaceScheme {
  const { density } = medium;
  if (settings.method !== 'mib' && !density) return { coupling: new ChargeCoupling(workspace, medium, atoms, box) };
  const crossings = crossingsOf(medium.grid, medium.cut);
  const normals = density?.normalsAt(crossings) ?? supportsOf(workspace, surface, crossings, { depth: 0.01 }).normals;
  const matched = new MatchedRows(workspace, medium, crossings, normals);
  if (!density)
    return {
      rows: matched,
      counts: matched.matching,
      coupling: new MatchedCoupling(workspace, medium, matched, atoms, settings),
    };
  const rows = new ImmersedRows(workspace, medium, matched, density, settings);
  return {
    rows,
    counts: { ...matched.matching, ...rows.immersion },
    coupling: new ImmersedCoupling(workspace, medium, matched, atoms, settings, rows),
  };
}
