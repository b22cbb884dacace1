// The entropies that a run was asked for.
import { assemble } from '../assembly.js';
import { entropyWarnings, fluctuationEntropy } from '../entropy.js';
import { methodsOf } from '../job.js';
import { mapRoles, ROLES } from '../model.js';
import type { Plan } from '../plan.js';
import { QuasiHarmonic, quasiHarmonicWarnings } from '../quasi-harmonic.js';
import type { ByTable, Entropy, FrameEnergies, QuasiHarmonicEntropy } from '../result.js';
import type { Method } from '../settings.js';
import { mapMethods, seriesOf } from './energies.js';

async function quasiHarmonicOf({ job, settings, frameCount, read }: Plan): Promise<ByTable<QuasiHarmonicEntropy>> {
  const { assembly, place } = assemble(job.bodies, job.division);
  const analyses = mapRoles(assembly.bodies, ({ topology }) => new QuasiHarmonic(topology.masses));
  for (let index = 0; index < frameCount; index++) {
    const positions = place(await read(index));
    for (const role of ROLES) if (positions[role]) analyses[role]?.add(positions[role]);
  }
  const species = mapRoles(analyses, (analysis) => analysis.entropy(settings.temperature));
  const { complex, receptor, ligand } = species;
  if (!complex || !receptor || !ligand) return species;
  const [translational, rotational, vibrational, total] = (
    ['translational', 'rotational', 'vibrational', 'total'] as const
  ).map((part) => complex[part] - receptor[part] - ligand[part]);
  return { ...species, delta: { translational, rotational, vibrational, total } };
}

export async function entropiesOf(
  plan: Plan,
  frames: readonly FrameEnergies[],
): Promise<{ entropy?: Entropy; warnings: string[] }> {
  const { entropy: asked, temperature } = plan.settings;
  const { complex } = plan.bodies;
  const fluctuationsOf = (method: Method) =>
    fluctuationEntropy(
      seriesOf(frames, method, 'delta').map(({ gas }) => gas),
      temperature,
      asked,
    );
  const methods = asked.interaction || asked.c2 ? mapMethods(methodsOf(plan.settings), fluctuationsOf) : undefined;
  const quasiHarmonic = asked.quasiHarmonic ? await quasiHarmonicOf(plan) : undefined;
  return {
    entropy: (methods ?? quasiHarmonic) && { methods, quasiHarmonic },
    warnings: [
      ...Object.values(methods ?? {}).flatMap(entropyWarnings),
      ...(quasiHarmonic && complex ? quasiHarmonicWarnings(complex.atoms, complex.frames) : []),
    ],
  };
}
