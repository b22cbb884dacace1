import { hasMembrane } from '../../molecule/membrane.js';
import { IGB } from './settings/born-settings.js';
import type {
  AreaSettings,
  CavitySettings,
  DecompositionSettings,
  EntropySettings,
  GbModelSettings,
  MmpbsaSettings,
  PbModelSettings,
  ScanSettings,
} from './settings.js';

const AREAS = { lcpo: 'LCPO area', accessible: 'accessible area', excluded: 'solvent-excluded area' };
const SURFACES = { excluded: 'solvent-excluded', accessible: 'solvent-accessible', vdw: 'van der Waals' };

const listed = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(', ');

const plus = (offset: number) => (offset === 0 ? '' : ` ${offset < 0 ? '-' : '+'} ${Math.abs(offset)} kcal/mol`);

function describeNonpolar(model: AreaSettings | CavitySettings | undefined): string {
  if (model === undefined) return 'none';
  const probe = `(probe ${model.probeRadius} Å)${plus(model.offset)}`;
  if (model.surface !== 'volume') return `${model.surfaceTension} kcal/mol/Å² × ${AREAS[model.surface]} ${probe}`;
  const dispersion = `dispersion (probe ${model.dispersionProbeRadius} Å, water density × ${model.waterDensity})`;
  return `${model.pressure} kcal/mol/Å³ × accessible volume ${probe}, and ${dispersion}`;
}

const describeSolvent = (model: GbModelSettings | PbModelSettings) =>
  `dielectrics ${model.soluteDielectric} and ${model.solventDielectric}, salt ${model.salt} mol/L`;

const describeGb = (gb: GbModelSettings, radii: string) => [
  `GB: ${gb.gbModel} (igb=${IGB[gb.gbModel]}), ${radii}, ${describeSolvent(gb)}, Born radii cut off at ${gb.radiusCutoff} Å`,
  `GB nonpolar: ${describeNonpolar(gb.nonpolar)}`,
];

const describeMembrane = (pb: PbModelSettings) =>
  listed(
    pb.membraneThickness !== undefined && `${pb.membraneThickness} Å thick`,
    `centred ${pb.membraneFollowsSolute ? 'on the complex' : `at z = ${pb.membraneCenter ?? 0} Å`}`,
    `dielectric ${pb.membraneProfile ?? pb.membraneDielectric}`,
    pb.pores ? `water in pores (probe ${pb.lipidRadius} Å)` : 'no pores',
    `free ligand in ${pb.freeLigand === 'water' ? 'water' : 'the membrane'}`,
  );

const describePb = (pb: PbModelSettings, radii: string) => [
  `PB: ${listed(
    pb.nonlinear ? 'nonlinear' : 'linear',
    pb.tanLuoRadii ? 'Tan-Luo radii (radiopt=1)' : radii,
    describeSolvent(pb),
    pb.salt > 0 && `ion radius ${pb.ionRadius} Å`,
  )}`,
  `PB grid: ${listed(
    pb.spacing !== undefined && `spacing ${Number(pb.spacing.toPrecision(4))} Å`,
    `${pb.boundary} boundary`,
    pb.margin !== undefined && `margin ${pb.margin} Å`,
    `${SURFACES[pb.surface]} surface (probe ${pb.probeRadius} Å)`,
  )}`,
  ...(hasMembrane(pb) ? [`PB membrane: ${describeMembrane(pb)}`] : []),
  `PB nonpolar: ${describeNonpolar(pb.nonpolar)}`,
];

const describeDecomposition = ({ by, internal14, residues }: DecompositionSettings) =>
  `Decomposition: by ${by}, residues ${residues}, 1-4 terms ${internal14 ? 'internal' : 'nonbonded'}`;

function describeScan({ mutant, residues = 'the residue of the mutant topology', dielectrics }: ScanSettings): string {
  const byKind = Object.entries(dielectrics ?? {}).map(([kind, value]) => `${value} (${kind})`);
  return `Scan: ${listed(`${residues} to ${mutant}`, dielectrics && `solute dielectric ${byKind.join(', ')}`)}`;
}

const describeEntropy = ({ interaction, segment, c2, quasiHarmonic }: EntropySettings) =>
  listed(interaction && `interaction (segment ${segment}%)`, c2 && 'C2', quasiHarmonic && 'quasi-harmonic');

/** What a run used, one topic a line. */
export function describeSettings(settings: MmpbsaSettings): string[] {
  const { startFrame, endFrame = 'the end', interval, gb, pb, gk, decomposition, scan } = settings;
  const radii = settings.radii === 'topology' ? "the topology's radii" : `${settings.radii} radii`;
  const entropy = describeEntropy(settings.entropy);
  return [
    `Defaults: those of ${settings.program}`,
    `Frames: ${listed(`${startFrame} to ${endFrame}`, interval > 1 && `in steps of ${interval}`)}`,
    `Temperature: ${settings.temperature} K`,
    ...(gb ? describeGb(gb, radii) : []),
    ...(pb ? describePb(pb, radii) : []),
    ...(gk ? [`GK: AMOEBA, solvent dielectric ${gk.solventDielectric}, salt ${gk.salt} mol/L`] : []),
    ...(gk?.ligands ?? []).map(({ xyz, key }) => `GK ligand: ${xyz.name} with ${key.name}`),
    ...(decomposition ? [describeDecomposition(decomposition)] : []),
    ...(scan ? [describeScan(scan)] : []),
    ...(entropy ? [`Entropy: ${entropy}`] : []),
  ];
}
