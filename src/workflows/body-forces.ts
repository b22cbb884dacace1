import { InputError } from '../../core/errors.js';
import { choiceOption, type Options, refuseUnknownOptions, resolveOptions, type Settings } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import type { Vector } from '../../grids/vector.js';
import { threadOptions, Workspace } from '../../kernels/workspace.js';
import type { Convergence } from '../../solvers/conjugate-gradient.js';
import { edgeLengthAt } from '../../surfaces/mesh/mesh.js';
import { meshBodies, systemOf } from '../continuum/bem/bodies.js';
import {
  addLoads,
  chargeLoads,
  dielectricLoads,
  displacementLoads,
  energyOf,
  ionicLoads,
  type Load,
  type Solved,
  stressLoads,
} from '../continuum/bem/body-forces.js';
import {
  cavityWarnings,
  checkEnclosure,
  creviceWarnings,
  type MeshSize,
  sizeOf,
} from '../continuum/bem/mesh-checks.js';
import { bemOptions, bemStoppingRule } from '../continuum/bem/options.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { stoppingOptions } from '../continuum/pb/options.js';
import { solventOptions } from '../molecule/solvent.js';
import { netChargeOf, type PrepareOptions } from './prepare.js';
import { PREPARATION_KEYS, resolveSolute, type SoluteInput } from './solute-input.js';

export const forceMethodOptions = {
  forceMethod: choiceOption({
    help: "Maxwell's stress, the energy functional, its normal-field approximation, or virtual displacements",
    choices: ['maxwell', 'functional', 'normal', 'displacement'],
    default: 'maxwell',
  }),
};

export const bodyForceOptions = {
  ...forceMethodOptions,
  ...solventOptions,
  ...boundaryOptions,
  ...bemOptions,
  ...stoppingOptions,
  ...threadOptions,
};

export type BodyForceOptions = Options<typeof bodyForceOptions> & PrepareOptions & Control;

const UNITS = { energy: 'kcal/mol', force: 'kcal/mol/Å', torque: 'kcal/mol', length: 'Å', charge: 'e' } as const;

/** Each body is compared with every other, and takes a sum over all panels. */
const MAX_BODIES = 100;

/** A net force is a small sum of large parts, and a difference of energies smaller still. Both need more than an energy does. */
const ACCURACY = { forSums: { tolerance: 1e-5, separation: 2.5 }, forDifferences: { tolerance: 1e-6, separation: 5 } };

export interface BodyForce extends Load {
  readonly atoms: number;
  readonly netCharge: number;
  /** The middle of the box around its atoms. The torque is about it. */
  readonly center: Vector;
  /** Of the energy functional and its approximation. The charges' part has the Coulomb force of the other bodies. */
  readonly parts?: Readonly<Record<'charge' | 'dielectric' | 'ionic', Load>>;
}

export interface BodyForces {
  readonly bodies: readonly BodyForce[];
  /** The polar solvation energy plus the Coulomb energy between the bodies. The forces are its slopes. */
  readonly energy: number;
  readonly mesh: MeshSize;
  readonly convergence: Convergence;
  readonly settings: Settings<typeof bodyForceOptions>;
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

function loadsBy(
  method: 'maxwell' | 'functional' | 'normal',
  solved: Solved,
): Pick<BodyForce, 'force' | 'torque' | 'parts'>[] {
  const ionic = ionicLoads(solved);
  if (method === 'maxwell') return stressLoads(solved).map((stress, body) => addLoads([stress, ionic[body]]));
  const dielectric = dielectricLoads(solved, method === 'functional');
  return chargeLoads(solved).map((charge, body) => {
    const parts = { charge, dielectric: dielectric[body], ionic: ionic[body] };
    return { ...addLoads(Object.values(parts)), parts };
  });
}

/** The electrostatic force and torque on each of several rigid solutes, by boundary elements. */
export async function bodyForces(inputs: readonly SoluteInput[], options: BodyForceOptions = {}): Promise<BodyForces> {
  refuseUnknownOptions(bodyForceOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const given = resolveOptions(bodyForceOptions, options);
  if (!Array.isArray(inputs) || inputs.length === 0 || inputs.length > MAX_BODIES)
    throw new InputError(`expected a list of 1 to ${MAX_BODIES} solutes`);
  const { forceMethod } = given;
  const displaces = forceMethod === 'displacement';
  const { tolerance, separation } = displaces ? ACCURACY.forDifferences : ACCURACY.forSums;
  const settings = {
    ...given,
    ...bemStoppingRule({ ...given, tolerance: given.tolerance ?? tolerance }),
  };
  const monitor = new Monitor(options);
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const resolved = await Promise.all(inputs.map((input) => resolveSolute(input, options)));
    const solutes = resolved.map(({ solute }) => solute);
    if (displaces) monitor.scale(0, 0.1);
    const bodies = await monitor.follow(meshBodies(workspace, solutes, settings));
    const system = systemOf(workspace, bodies, { ...settings, separation });
    const warnings = [
      ...resolved.flatMap(({ prepared }) => prepared?.warnings ?? []),
      ...checkEnclosure(system, bodies.atoms),
      ...cavityWarnings(system),
      ...solutes.flatMap((solute) => creviceWarnings(solute, settings, edgeLengthAt(bodies.density))),
    ];
    const solution = await monitor.follow(system.solve(bodies.atoms.charges, { needsPotential: true }));
    const solved = { bodies, system, solution };
    await monitor.step('forces', 0.95);
    monitor.scale(0.1, 1);
    const loads = displaces ? await monitor.follow(displacementLoads(workspace, solved)) : loadsBy(forceMethod, solved);
    const energy = energyOf(solved);
    monitor.finish();
    return {
      bodies: solutes.map((solute, body) => ({
        atoms: solute.charges.length,
        netCharge: netChargeOf(solute),
        center: bodies.centers[body],
        ...loads[body],
      })),
      ...{ energy, mesh: sizeOf(system), convergence: solution.convergence },
      settings: { ...settings, threads: workspace.threads },
      ...{ units: UNITS, seconds: monitor.seconds, warnings: [...new Set(warnings)] },
    };
  });
}
