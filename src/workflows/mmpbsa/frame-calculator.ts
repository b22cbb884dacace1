// Computes the record of one frame: the wild type, its decomposition and the mutants.
import { CalculationError } from '../../../core/errors.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { assemble, assembleMutant, ungrouped, type Variant } from './assembly.js';
import { positionsOf } from './cut.js';
import { type Job, type ModelSettings, methodsOf, withSoluteDielectric } from './job.js';
import { type Methods, openMethods } from './methods.js';
import { type ByRole, type ModelFrame, ROLES, type Term } from './model.js';
import { baselineVariant, errorKey, type FrameRecord, mutantVariant, sharesKey, termKey, WILD_TYPE } from './record.js';
import type { Method } from './settings.js';
import { partsOf, type ShareLayout, tabulateShares } from './shares.js';

export type { FrameRecord } from './record.js';
export type FrameCalculator = (read: ByRole<Float64Array>) => Promise<FrameRecord>;

/** Å between the nearest atoms of partners that still touch. */
const TOUCHING = 5;
/** Atoms that are this far apart in the file lie in different residues, so a contact is met early. */
const STRIDE = 16;

function areTouching(receptor: Float64Array, ligand: Float64Array): boolean {
  for (let start = 0; start < 3 * STRIDE; start += 3)
    for (let i = start; i < ligand.length; i += 3 * STRIDE)
      for (let j = 0; j < receptor.length; j += 3) {
        const [x, y, z] = [ligand[i] - receptor[j], ligand[i + 1] - receptor[j + 1], ligand[i + 2] - receptor[j + 2]];
        if (x * x + y * y + z * z < TOUCHING ** 2) return true;
      }
  return false;
}

function contactWarnings({ division }: Job, complex: Float64Array | undefined): string[] {
  if (!division || !complex) return [];
  const [receptor, ligand] = [0, 1].map((flag) => positionsOf(complex, division.inLigand, flag));
  return areTouching(receptor, ligand) ? [] : [`the partners are over ${TOUCHING} Å apart`];
}

function variantsOf(job: Job): Map<string, Variant & { settings: ModelSettings }> {
  const { bodies, division, settings } = job;
  const variants = new Map([[WILD_TYPE, { ...assemble(bodies, division), settings }]]);
  for (const mutation of job.mutations) {
    const changed = withSoluteDielectric(settings, mutation.soluteDielectric);
    if (!variants.has(baselineVariant(mutation)))
      variants.set(baselineVariant(mutation), { ...assemble(ungrouped(bodies), division), settings: changed });
    variants.set(mutantVariant(mutation), { ...assembleMutant(job, mutation), settings: changed });
  }
  return variants;
}

function* termEntries(
  variant: string,
  method: Method,
  { energies, polarError }: ModelFrame,
): Iterable<[string, number]> {
  for (const role of ROLES)
    for (const [term, energy] of Object.entries(energies[role]?.terms ?? {})) {
      if (!Number.isFinite(energy)) throw new CalculationError(`the ${term} energy of the ${role} is not finite`);
      yield [termKey(variant, method, role, term as Term), energy];
    }
  if (polarError !== undefined) yield [errorKey(variant, method), polarError];
}

function* shareEntries(
  layout: ShareLayout,
  method: Method,
  { energies }: ModelFrame,
): Iterable<[string, Float64Array]> {
  for (const { table, slots } of layout.tables)
    for (const part of partsOf(layout))
      yield [sharesKey(method, table, part), tabulateShares(energies, table, { layout, slots, part })];
}

/** Sets up the models of a job. They live as long as `workspace`, and take one frame at a time. */
export async function openCalculator(workspace: Workspace, job: Job): Promise<FrameCalculator> {
  const variants: { name: string; place: Variant['place']; evaluate: Methods }[] = [];
  for (const [name, { assembly, place, settings }] of variantsOf(job))
    variants.push({ name, place, evaluate: await openMethods(workspace, assembly, settings) });
  const { charges, radii } = job.bodies.complex.topology.structure;

  return async (read) => {
    const entries: [string, number | Float64Array][] = [];
    const warnings = contactWarnings(job, read.complex);
    const anchor = read.complex && { positions: read.complex, charges, radii };
    for (const { name, place, evaluate } of variants) {
      const frames = await evaluate(place(read), name.startsWith(WILD_TYPE) ? undefined : anchor);
      for (const method of methodsOf(job.settings)) {
        const frame = frames[method];
        if (!frame) continue;
        entries.push(...termEntries(name, method, frame));
        if (name === WILD_TYPE && job.layout) entries.push(...shareEntries(job.layout, method, frame));
        warnings.push(...(frame.warnings ?? []));
      }
    }
    return { values: Object.fromEntries(entries), warnings: [...new Set(warnings)] };
  };
}
