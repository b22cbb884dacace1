import { FINAL_TENSION, flowTolerance } from '../../continuum/geoflow/options.js';
import { nonpolarEnergies } from '../../continuum/nonpolar/area-term.js';
import { gatherIntoCell } from '../../continuum/pb/gather.js';
import { solvateOnGrid } from '../../continuum/pb/solvation.js';
import type { ResolvedSolute } from '../solute-input.js';
import { accessibleAreas, completeWithArea, gradientFor } from './areas.js';
import type { Job, Outcome } from './outcome.js';
import { siteOf } from './site.js';
import { smallRadiusWarnings } from './small-radii.js';

export async function chargesOnGrid(job: Job, resolved: ResolvedSolute): Promise<Outcome> {
  const { workspace, settings, monitor } = job;
  const given = resolved.solute;
  const solute = gatherIntoCell(given, settings);
  const site = settings.focus === undefined ? undefined : siteOf(solute, settings.focus);
  const gradient = gradientFor(job, solute);
  const { surface, margin, atomEnergies, error, ...rest } = await solvateOnGrid(workspace, solute, settings, monitor, {
    site,
    gradient,
  });
  const { columns, constants, forces } = completeWithArea(job, { ...resolved, solute }, gradient, surface);
  return {
    ...rest,
    perAtom: { polar: atomEnergies, ...columns },
    ...(forces && { forces }),
    polarError: error,
    warnings: [
      ...(solute === given ? [] : ['atoms were moved by whole cells to make the solute whole']),
      ...rest.warnings,
    ],
    chosen: {
      spacing: rest.grid.spacing,
      margin,
      ...constants,
      ...(rest.fineGrid && { focusSpacing: rest.fineGrid.spacing }),
    },
  };
}

export async function chargesOnMesh(job: Job, resolved: ResolvedSolute): Promise<Outcome> {
  const { workspace, settings, monitor } = job;
  const { solute } = resolved;
  const { solvateInMeshes, solvateOnMesh } = await import('../../continuum/bem/solvation.js');
  const gradient = gradientFor(job, solute);
  const { surface, density, atomEnergies, error, ...rest } = await (settings.mesh
    ? solvateInMeshes(workspace, solute, { ...settings, mesh: settings.mesh }, monitor)
    : solvateOnMesh(workspace, solute, settings, monitor, gradient));
  const { columns, constants, forces } = completeWithArea(job, resolved, gradient, surface);
  return {
    ...rest,
    perAtom: { polar: atomEnergies, ...columns },
    forces,
    polarError: error,
    chosen: { density, ...constants },
  };
}

export async function chargesInFlow(job: Job, { solute }: ResolvedSolute): Promise<Outcome> {
  const { solvateByFlow } = await import('../../continuum/geoflow/solvation.js');
  const { atomEnergies, nonpolarArea, margin, ...rest } = await solvateByFlow(
    job.workspace,
    solute,
    job.settings,
    job.monitor,
  );
  const { surfaceTension = FINAL_TENSION, nonpolarOffset = 0 } = job.settings;
  const area = accessibleAreas(job, solute);
  const nonpolar = nonpolarEnergies(area, {
    surfaceTension: 0,
    offset: surfaceTension * nonpolarArea + nonpolarOffset,
  });
  return {
    ...rest,
    perAtom: { polar: atomEnergies, nonpolar, area },
    polarError: 0,
    chosen: {
      spacing: rest.grid.spacing,
      margin,
      surfaceTension,
      nonpolarOffset,
      tolerance: flowTolerance(job.settings),
    },
  };
}

export async function chargesInGb(job: Job, { solute }: ResolvedSolute): Promise<Outcome> {
  const { solvateByGb } = await import('../../continuum/gb/solvation.js');
  await job.monitor.step('solve', 0.3);
  const { perAtom, gradient, bornRadii } = await solvateByGb(job.workspace, solute, job.settings);
  return {
    perAtom: { ...perAtom, area: accessibleAreas(job, solute), bornRadius: bornRadii.slice() },
    forces: job.settings.forces ? gradient.map((slope) => -slope) : undefined,
    ...{ polarError: 0, chosen: {}, warnings: smallRadiusWarnings(solute) },
  };
}
