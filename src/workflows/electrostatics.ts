// The polarization model that a force field names: its parameters, and its term.
import { InputError } from '../../core/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import { assignMultipoles } from '../forcefield/amoeba/assign-multipoles.js';
import { assignPolarization } from '../forcefield/amoeba/assign-polarization.js';
import type { Rules } from '../forcefield/amoeba/rules.js';
import type { TypedMolecule } from '../forcefield/amoeba/typed-molecule.js';
import {
  assignCapacities,
  assignCharges,
  assignGaussians,
  assignOscillators,
} from '../forcefield/models/assign-models.js';
import { CapacityModel, type CapacityParameters } from '../polarization/charge-models/bond-capacity.js';
import { chargeSolute } from '../polarization/charge-models/charge-solute.js';
import { DrudeModel } from '../polarization/charge-models/drude.js';
import type { DrudeParameters } from '../polarization/charge-models/drude-energy.js';
import type { DrudeMotion } from '../polarization/charge-models/drude-options.js';
import {
  bareCharges,
  FRAME,
  type PolarizableParameters,
  type Polarization,
  withOccupancies,
} from '../polarization/parameters.js';
import { createPolarizableSolute, type PolarizableOptions } from '../polarization/polarizable-solute.js';
import type { ResponsiveSolute } from '../polarization/responsive-solute.js';

export interface Electrostatics {
  /** For a model of charges alone, these are its charges without polarization. */
  readonly polarizable: PolarizableParameters;
  readonly drude?: DrudeParameters;
  readonly capacity?: CapacityParameters;
}

function amoebaOf(typed: TypedMolecule, rules: Rules, polarization: Polarization) {
  const { multipoles, charges, frames, frameAtoms } = assignMultipoles(typed);
  const polarizable = {
    ...{ multipoles, frameAtoms, bonds: typed.structure.bonds, ...assignPolarization(typed, polarization !== 'none') },
    frameKinds: Uint8Array.from(frames, (kind) => FRAME[kind]),
    ...{ scales: rules.pairScales, polarization, nameAtom: typed.nameAtom },
  };
  return { charges, polarizable };
}

/** Each atom is a group, so that all fields and the energy have the same scales. */
function gaussiansOf(
  typed: TypedMolecule,
  bare: PolarizableParameters,
  [a, b, c]: readonly number[],
  polarization: Polarization,
): PolarizableParameters {
  const [byBonds, byGroups] = [[a, b, c, 1] as const, [1, a, b, c] as const];
  const scales = { multipole: byBonds, polar: byBonds, polarIntra: byBonds, direct: byGroups, mutual: byGroups };
  const { gaussians, polarizabilities } = assignGaussians(typed);
  return { ...bare, gaussians, scales, polarization, ...(polarization !== 'none' && { polarizabilities }) };
}

/** Missing parameters are noted in `typed`. */
export function assignElectrostatics(
  typed: TypedMolecule,
  rules: Rules,
  polarization: Polarization,
): Electrostatics & { readonly charges: Float64Array } {
  const { model, chargeScales: scales } = rules;
  if (model === 'amoeba') return amoebaOf(typed, rules, polarization);
  const { nameAtom, structure } = typed;
  const charges = assignCharges(typed);
  const polarizable = { ...bareCharges(charges, nameAtom), bonds: structure.bonds };
  if (model === 'gaussian') return { charges, polarizable: gaussiansOf(typed, polarizable, scales, polarization) };
  if (polarization === 'direct')
    throw new InputError(`direct polarization is for induced dipoles, not for the ${model} model`);
  const common = { charges, bonds: structure.bonds, scales, nameAtom };
  const polarizes = polarization === 'mutual';
  if (model === 'drude')
    return { charges, polarizable, drude: { ...common, oscillators: polarizes ? assignOscillators(typed) : [] } };
  return {
    charges,
    polarizable,
    capacity: { ...common, ...assignCapacities(typed), ...(!polarizes && { capacitors: [] }) },
  };
}

export function createElectrostatics(
  workspace: Workspace,
  { polarizable, drude, capacity }: Electrostatics,
  options: PolarizableOptions & DrudeMotion,
  occupancies?: Float64Array,
): ResponsiveSolute {
  if (drude) return chargeSolute((own) => new DrudeModel(workspace, { ...drude, occupancies }, own), options);
  if (capacity) return chargeSolute((own) => new CapacityModel(workspace, { ...capacity, occupancies }, own), options);
  return createPolarizableSolute(
    workspace,
    occupancies ? withOccupancies(polarizable, occupancies) : polarizable,
    options,
  );
}
