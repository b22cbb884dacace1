// A solute of multipoles in Generalized Kirkwood or Poisson-Boltzmann solvent: AMOEBA, or fixed charges as a special case.

import { InputError } from '../../../core/errors.js';
import { edgeLengthAt } from '../../../surfaces/mesh/mesh.js';
import { creviceWarnings, sizeOf } from '../../continuum/bem/mesh-checks.js';
import { MeshContinuum } from '../../continuum/bem/mesh-continuum.js';
import { createGeneralizedKirkwood } from '../../continuum/gk/generalized-kirkwood.js';
import { KIRKWOOD_MODELS, type KirkwoodParameters, kirkwoodParameters } from '../../continuum/gk/parameters.js';
import { nonpolarEnergies } from '../../continuum/nonpolar/area-term.js';
import { accuracyWarnings } from '../../continuum/pb/accuracy-warnings.js';
import { GridContinuum } from '../../continuum/pb/grid-continuum.js';
import { perfectRadii } from '../../continuum/pb/perfect-radii.js';
import { nameAtom, soluteError } from '../../molecule/check-solute.js';
import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import { fastSummationOf } from '../../polarization/choose-summation.js';
import { orientationOf } from '../../polarization/frames.js';
import { bareCharges } from '../../polarization/parameters.js';
import type { PolarizableOptions } from '../../polarization/polarizable-solute.js';
import type { Amoeba } from '../amoeba-input.js';
import { inductionOf, nonpolarTerms } from '../amoeba-terms.js';
import { createElectrostatics, type Electrostatics } from '../electrostatics.js';
import { refuseLatticeKeywords } from '../periodic/keywords.js';
import type { ResolvedSolute } from '../solute-input.js';
import { settleSummation } from '../summation-settings.js';
import { accessibleAreas, completeWithArea, gradientFor } from './areas.js';
import type { Job, Outcome } from './outcome.js';
import { smallRadiusWarnings } from './small-radii.js';

interface Multipoles extends Electrostatics {
  /** In the arena. */
  readonly positions: Float64Array;
  readonly kirkwood: KirkwoodParameters;
  readonly induction: PolarizableOptions;
}

type Polar = Pick<Outcome, 'polarError' | 'grid' | 'mesh' | 'interfaceRows' | 'chosen' | 'dipole'> & {
  polar: Float64Array;
  bornRadius?: Float64Array;
};

async function radiiFromGrid({ workspace, settings, monitor }: Job, { positions, polarizable, kirkwood }: Multipoles) {
  const scope = workspace.child();
  const count = kirkwood.baseRadii.length;
  const multipoles =
    settings.perfectRadii === 'kirkwood' ? scope.array(Float64Array, MULTIPOLE_SIZE * count) : undefined;
  if (multipoles) orientationOf(scope, polarizable).rotate(positions, multipoles);
  const field = new GridContinuum(scope, kirkwood.baseRadii, { ...settings, salt: 0, ions: undefined }).prepare(
    positions,
  );
  const bornRadii = await monitor.follow(perfectRadii(field, count, settings, multipoles));
  scope.release();
  return { bornRadii, grid: field.grid, chosen: { spacing: field.grid.spacing, margin: field.margin } };
}

/** Sets `gradient` to the opposite of that in vacuum, so that the solvated solute's makes it that of the solvation energy. */
function startWithVacuum({ workspace }: Job, solute: Multipoles, gradient: Float64Array | null) {
  if (gradient) {
    workspace.temporary((scratch) =>
      createElectrostatics(scratch, solute, solute.induction).evaluate(solute.positions, gradient),
    );
    gradient.set(gradient.map((slope) => -slope));
  }
}

async function inKirkwood(job: Job, solute: Multipoles, gradient: Float64Array | null): Promise<Polar> {
  const { workspace, settings, monitor } = job;
  const { positions, polarizable, kirkwood, induction } = solute;
  const perfect = settings.perfectRadii && (await radiiFromGrid(job, solute));
  await monitor.step('solve', 0.3);
  startWithVacuum(job, solute, gradient);
  const fast = fastSummationOf(polarizable, induction);
  const continuum = createGeneralizedKirkwood(workspace, kirkwood, settings, { bornRadii: perfect?.bornRadii, fast });
  const term = createElectrostatics(workspace, solute, { ...induction, continuum });
  term.evaluate(positions, gradient);
  return {
    ...{ polar: term.solvationShares(), polarError: 0, bornRadius: continuum.bornRadii.slice() },
    dipole: term.dipoles(),
    ...{ grid: perfect?.grid, chosen: perfect?.chosen ?? {} },
  };
}

function preparePoisson({ workspace, settings }: Job, { positions, kirkwood }: Multipoles) {
  if (settings.method !== 'bem') {
    const field = new GridContinuum(workspace, kirkwood.baseRadii, settings).prepare(positions);
    return {
      field,
      grid: field.grid,
      interfaceRows: field.counts,
      chosen: { spacing: field.grid.spacing, margin: field.margin },
    };
  }
  const field = new MeshContinuum(workspace, kirkwood.baseRadii, settings).prepare(positions);
  return { field, mesh: sizeOf(field.meshed.system), chosen: { density: field.meshed.density } };
}

async function inPoisson(job: Job, solute: Multipoles, gradient: Float64Array | null): Promise<Polar> {
  const { workspace, settings, monitor } = job;
  const { positions, induction } = solute;
  await monitor.step(settings.method === 'bem' ? 'mesh' : 'grid', 0.1);
  const { field, ...resolution } = preparePoisson(job, solute);
  startWithVacuum(job, solute, gradient);
  await monitor.step('solve', 0.2);
  const term = createElectrostatics(workspace, solute, {
    ...induction,
    continuum: { name: 'pb', prepare: () => field },
  });
  term.evaluate(positions, gradient);
  await monitor.step('energy', 0.9);
  return {
    polar: term.solvationShares(),
    polarError: field.energyError(term.totalMultipoles()),
    dipole: term.dipoles(),
    ...resolution,
  };
}

export async function amoebaInSolvent(job: Job, assigned: Amoeba): Promise<Outcome> {
  const amoeba = settleSummation(assigned, job.settings.method, job.settings);
  const { molecule } = amoeba;
  if (amoeba.isPeriodic)
    throw new InputError('the input has a cell, and solvation is that of a solute alone; energy takes a lattice', {
      file: molecule.source,
    });
  refuseLatticeKeywords(amoeba.periodicKey);
  const positions = job.workspace.array(Float64Array, molecule.positions);
  const induction = inductionOf(amoeba);
  const solute = { ...amoeba, positions, induction };
  const gradient = gradientFor(job, { positions });
  const { polar, bornRadius, chosen, ...rest } = await (job.settings.method === 'gk' ? inKirkwood : inPoisson)(
    job,
    solute,
    gradient,
  );

  await job.monitor.step('nonpolar', 0.95);
  const [cavitation, dispersion] = nonpolarTerms(job.workspace, amoeba).map(
    (term) => term.evaluate(positions, gradient)[0],
  );
  const area = accessibleAreas(job, molecule);
  const nonpolar = nonpolarEnergies(area, { surfaceTension: 0, offset: cavitation + dispersion });
  return {
    ...rest,
    perAtom: { polar, nonpolar, area, bornRadius },
    nonpolarTerms: { cavitation, dispersion },
    forces: gradient?.map((slope) => -slope),
    chosen: { ...amoeba.settings, ...chosen },
    warnings: [
      ...amoeba.warnings,
      ...amoeba.radiusWarnings,
      ...(chosen.density ? creviceWarnings(molecule, job.settings, edgeLengthAt(chosen.density)) : []),
      ...(rest.grid ? accuracyWarnings(molecule, rest.grid, job.settings) : []),
    ],
  };
}

/** Charges without frames or polarization. Their own radii descreen as in the 2023 model, less its fitted necks. */
function asMultipoles({ solute }: ResolvedSolute): Pick<Multipoles, 'polarizable' | 'kirkwood'> {
  const { charges, radii } = solute;
  const count = charges.length;
  const unsized = radii.findIndex((radius) => radius < 0.01);
  if (unsized >= 0) {
    throw soluteError(
      solute,
      `${nameAtom(solute, unsized)} has no radius, which Generalized Kirkwood needs; choose --radii`,
      unsized,
    );
  }
  const [zeros, bonds] = [new Float64Array(count), new Int32Array(0)];
  const elements = 'atoms' in solute ? solute.atoms.elements : (solute.elements ?? Array.from(charges, () => ''));
  const atoms = { elements, bonds, vanDerWaalsRadii: radii, fittedRadii: radii, neckFactors: zeros };
  return {
    kirkwood: kirkwoodParameters(atoms, { ...KIRKWOOD_MODELS[2023], neck: false }),
    polarizable: bareCharges(charges, (atom) => nameAtom(solute, atom)),
  };
}

export async function chargesInKirkwood(job: Job, resolved: ResolvedSolute): Promise<Outcome> {
  const { workspace, settings } = job;
  const { solute } = resolved;
  const positions = workspace.array(Float64Array, solute.positions);
  const gradient = gradientFor(job, { positions });
  const { polar, bornRadius, grid, chosen } = await inKirkwood(
    job,
    { ...asMultipoles(resolved), positions, induction: { summation: 'direct' } },
    gradient,
  );
  const { columns, constants, forces } = completeWithArea(job, resolved, gradient);
  return {
    ...{ perAtom: { polar, ...columns, bornRadius }, grid, polarError: 0 },
    warnings: settings.perfectRadii ? [] : smallRadiusWarnings(solute),
    forces,
    chosen: { ...chosen, ...constants },
  };
}
