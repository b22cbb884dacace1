import type { Workspace } from '../../kernels/workspace.js';

/** Two `Powers` of kernels/assembly/periodic/gaussian.ts. */
export const POWERS_SCRATCH = 192;

/** The table from which kernels take the potential of a Gaussian. */
export function boysTable(workspace: Workspace): Uint8Array {
  const table = workspace.array(Uint8Array, workspace.call('boysTableBytes'));
  workspace.call('fillBoysTable', table);
  return table;
}
