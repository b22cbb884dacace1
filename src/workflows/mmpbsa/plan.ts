// Checks a run's input, and settles what is computed from which frames.
import { InputError } from '../../../core/errors.js';
import { cutBondWarnings } from '../binding/contacts.js';
import { netChargeOf } from '../prepare.js';
import { assemble } from './assembly.js';
import type { MmpbsaInput } from './input.js';
import type { Job } from './job.js';
import { type ByRole, mapRoles, PARTNERS, type Partner, ROLES } from './model.js';
import type { MmpbsaChoices } from './options.js';
import { anonymous, mismatchWarnings, type SimulatedBody, takeFreePartner, takeSolute } from './plan/bodies.js';
import { chooseFrames, type FrameRange } from './plan/frame-range.js';
import { withDecomposition } from './plan/groups.js';
import { labelResidues, relabel } from './plan/labels.js';
import { listResidues } from './plan/residue-list.js';
import { planScan } from './plan/scan.js';
import { type Selection, selectPartners } from './plan/select-partners.js';
import { checkQuasiHarmonicSize } from './quasi-harmonic.js';
import { resolveSettings } from './resolve-settings.js';
import type { BodySummary, ResidueLabel } from './result.js';
import type { MmpbsaSettings } from './settings.js';

export type { MmpbsaInput, Simulation } from './input.js';
export type { Job } from './job.js';

export interface Plan extends FrameRange {
  readonly job: Job;
  readonly settings: MmpbsaSettings;
  /** The text of the input file. */
  readonly input?: string;
  readonly bodies: ByRole<BodySummary>;
  /** Of each residue of the complex. */
  readonly labels: readonly ResidueLabel[];
  /** The residues that the decomposition lists. */
  readonly listed: readonly number[];
}

type Solutes = ByRole<SimulatedBody> & { readonly complex: SimulatedBody };

async function takeSolutes(input: MmpbsaInput, selection: Selection, settings: MmpbsaSettings) {
  if (input.trajectories.length === 0) throw new InputError('the complex needs a trajectory');
  const { keep, ligand } = selection;
  const inLigand = ligand?.filter((_, atom) => keep[atom] === 1);
  const complex = await takeSolute(input, { ...selection, inLigand }, settings);
  const warnings = inLigand ? cutBondWarnings(complex.body.topology.structure, inLigand) : [];
  const free: Partial<Record<Partner, SimulatedBody>> = {};
  for (const partner of PARTNERS) {
    if (!ligand || !inLigand) {
      if (input[partner]?.trajectories?.length) throw new InputError(`a stability run takes no ${partner} trajectory`);
      continue;
    }
    const solute = await takeFreePartner(input, { keep, ligand }, partner, settings);
    if (!solute) continue;
    free[partner] = solute;
    warnings.push(...mismatchWarnings(complex.body, inLigand, solute.body, partner));
  }
  const solutes: Solutes = { complex, ...free };
  return { solutes, division: inLigand && { inLigand, cut: PARTNERS.filter((partner) => !free[partner]) }, warnings };
}

function describeBodies(
  input: MmpbsaInput,
  job: Job,
  settings: MmpbsaSettings,
  { counts }: FrameRange,
): ByRole<BodySummary> {
  return mapRoles(assemble(job.bodies, job.division).assembly.bodies, ({ topology: { structure } }, role) => {
    const own = role === 'complex' || !job.bodies[role] ? undefined : input[role];
    return {
      topology: (own?.topology ?? input.topology).structure.source,
      trajectories: (role === 'complex' ? input.trajectories : (own?.trajectories ?? [])).map(({ name }) => name),
      selection: role === 'complex' ? undefined : settings[role],
      ...{ atoms: structure.atoms.count, residues: structure.residues.count, netCharge: netChargeOf(structure) },
      frames: counts[role] ?? counts.complex ?? 0,
    };
  });
}

/** Refuses the analyses that these frames cannot serve. */
function checkAnalyses({ decomposition, scan, entropy }: MmpbsaSettings, bodies: ByRole<BodySummary>): void {
  const summaries = Object.values(bodies);
  if (entropy.quasiHarmonic) for (const { atoms, frames } of summaries) checkQuasiHarmonicSize(atoms, frames);
  const fluctuations = entropy.interaction || entropy.c2;
  if (fluctuations && !bodies.ligand) throw new InputError('the interaction and C2 entropies need two partners');
  const paired = decomposition ? 'a decomposition' : scan ? 'a scan' : fluctuations ? 'this entropy' : undefined;
  if (!paired || summaries.every(({ frames }) => frames === summaries[0].frames)) return;
  const counts = ROLES.map((role) => `${bodies[role]?.frames} of the ${role}`).join(', ');
  throw new InputError(`${paired} needs equally many frames, but there are ${counts}; set --end-frame`);
}

function withAmoebaLigands(settings: MmpbsaSettings, { amoebaLigands: ligands }: MmpbsaInput): MmpbsaSettings {
  if (!ligands?.length) return settings;
  if (!settings.gk) throw new InputError('--amoeba-ligand cannot be used without the method gk');
  return { ...settings, gk: { ...settings.gk, ligands } };
}

export async function planMmpbsa(input: MmpbsaInput, options: MmpbsaChoices): Promise<Plan> {
  const { format, isCharmm, structure } = input.topology;
  const resolved = resolveSettings(options, input.input, { format, isCharmm, hasRadii: structure.radii !== undefined });
  const selection = selectPartners(input, resolved.settings, options);
  const { solutes, division, warnings } = await takeSolutes(input, selection, resolved.settings);
  const range = await chooseFrames(
    mapRoles(solutes, ({ frames }) => frames),
    resolved.settings,
  );

  const { topology } = solutes.complex.body;
  const first = { ...topology.structure, positions: await solutes.complex.frames.read(range.frameNumber(0) - 1) };
  const complex = input.reference ? relabel(first, input.reference, resolved.settings) : first;
  const list = (residues: string) => listResidues(complex, division?.inLigand, residues);
  const scan = planScan(
    {
      input,
      mutantFile: options.scan === 'none' ? undefined : input.mutantTopology,
      selection,
      topology: { ...topology, structure: complex },
      list,
    },
    { ...resolved.settings, stability: !division },
  );
  const settings = withAmoebaLigands(scan.settings, input);
  const { program, radii, gb, pb, gk, decomposition } = settings;
  const bodies = {
    ...mapRoles(solutes, ({ body }, role) => ({ topology: anonymous(body.topology, `the ${role}`) })),
    complex: { topology: anonymous(topology, 'the complex') },
  };
  const plain: Job = { settings: { program, radii, gb, pb, gk }, bodies, division, mutations: scan.mutations };
  const listed = decomposition ? list(decomposition.residues) : [];
  const summaries = describeBodies(input, plain, settings, range);
  if (!range.damage) checkAnalyses(settings, summaries);
  return {
    ...range,
    job: decomposition ? withDecomposition(plain, listed, decomposition) : plain,
    ...{
      settings,
      input: input.input?.text,
      bodies: summaries,
      labels: labelResidues(complex, division?.inLigand),
      listed,
    },
    warnings: [resolved, structure, selection, { warnings }, range, scan].flatMap((step) => step.warnings),
  };
}
