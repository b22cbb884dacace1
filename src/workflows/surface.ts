import { type Options, refuseUnknownOptions, resolveOptions, type Settings } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import { threadOptions, Workspace } from '../../kernels/workspace.js';
import { findCavities } from '../../surfaces/cavities.js';
import { type Measures, measureSurfaces } from '../../surfaces/measure.js';
import { buildSphereUnion } from '../../surfaces/sphere-union.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { soluteError } from '../molecule/check-solute.js';
import { solventOptions } from '../molecule/solvent.js';
import type { PrepareOptions, PrepareSettings } from './prepare.js';
import { PREPARATION_KEYS, resolveSolute, type SoluteArrays, type SoluteInput } from './solute-input.js';

export const surfaceOptions = {
  probeRadius: solventOptions.probeRadius,
  fillCavities: boundaryOptions.fillCavities,
  ...threadOptions,
};

export type SurfaceOptions = Options<typeof surfaceOptions> & PrepareOptions & Control;

export type SurfaceInput = SoluteInput | Omit<SoluteArrays, 'charges'>;

const UNITS = { length: 'Å', area: 'Å²', volume: 'Å³' } as const;

/** Beyond this the patches outgrow the JavaScript heap. */
const MAX_ATOMS = 500_000;

export interface SurfaceMeasures {
  readonly atoms: number;
  readonly excluded: Readonly<Measures>;
  readonly accessible: Readonly<Measures>;
  readonly vdw: Readonly<Measures>;
  /** Closed cavities that hold a probe, filled or not. */
  readonly cavities: number;
  readonly settings: Settings<typeof surfaceOptions> & Partial<PrepareSettings>;
  readonly units: typeof UNITS;
  readonly warnings: readonly string[];
}

/** Surfaces need no charges, so a file with radii alone counts as uncharged. */
export function withCharges(input: SurfaceInput): SoluteInput {
  const { radii, charges }: Partial<SoluteArrays> = Object(input);
  return (radii && !charges ? { ...input, charges: new Float64Array(radii.length) } : input) as SoluteInput;
}

/** The exact area and volume of the solvent-excluded, solvent-accessible and van der Waals surfaces. */
export async function measureSurface(input: SurfaceInput, options: SurfaceOptions = {}): Promise<SurfaceMeasures> {
  refuseUnknownOptions(surfaceOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const settings = resolveOptions(surfaceOptions, options);
  const monitor = new Monitor(options);
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const { solute, prepared } = await resolveSolute(withCharges(input), options);
    const atoms = solute.radii.length;
    if (atoms > MAX_ATOMS)
      throw soluteError(solute, `surfaces are measured for up to ${MAX_ATOMS} atoms, not ${atoms}`);
    const measure = (probeRadius: number) =>
      workspace.temporary((scratch) => {
        const union = buildSphereUnion(scratch, solute, probeRadius);
        const counted = probeRadius === settings.probeRadius;
        const cavities = counted || settings.fillCavities ? findCavities(scratch, union, settings.fillCavities) : 0;
        return { ...measureSurfaces(scratch, union), cavities };
      });
    await monitor.step('surface', 0.1);
    const { excluded, accessible, cavities } = measure(settings.probeRadius);
    await monitor.step('surface', 0.6);
    const vdw = measure(0).accessible;
    monitor.finish();
    return {
      ...{ atoms, excluded, accessible, vdw, cavities },
      settings: { ...settings, threads: workspace.threads, ...prepared?.settings },
      units: UNITS,
      warnings: prepared?.warnings ?? [],
    };
  });
}
