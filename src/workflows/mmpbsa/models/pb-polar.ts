// The reaction field of each body. Partners that are cut from the complex lie on its grid.
import { InputError } from '../../../../core/errors.js';
import { runToEnd } from '../../../../core/progress.js';
import { boundingBox, centerOf } from '../../../../grids/box.js';
import { sumOf } from '../../../../kernels/tasks.js';
import type { Workspace } from '../../../../kernels/workspace.js';
import type { Spheres } from '../../../../surfaces/sphere-union.js';
import { enclose } from '../../../continuum/enclose.js';
import { polarChange } from '../../../continuum/pb/binding.js';
import { cropPlan, type GridPlan, planGrids, requirePlanMemory } from '../../../continuum/pb/grid-plan.js';
import { energiesBetween } from '../../../continuum/pb/group-pairs.js';
import { isNonlinear, type PoissonSettings } from '../../../continuum/pb/options.js';
import { placeOnPlan, solvePlanned } from '../../../continuum/pb/planned-solute.js';
import { LARGEST_TAN_LUO_RADIUS } from '../../../forcefield/tan-luo-radii.js';
import { checkSolute } from '../../../molecule/check-solute.js';
import { hasMembrane, NO_MEMBRANE } from '../../../molecule/membrane.js';
import { atomsWithin } from '../../../molecule/within.js';
import { INTERFACE } from '../../binding/contacts.js';
import { type Assembly, type Body, type ByRole, type FrameModel, mapRoles, type Role } from '../model.js';
import type { PbModelSettings } from '../settings.js';
import { sharesOfAtoms } from './atom-shares.js';
import { polarWarnings, type SolvedBody } from './pb-warnings.js';

/** A partner leaves out the nodes far from it if at most this share remains. That moves ΔEPB by hundredths of a kcal/mol. */
const WORTH_CROPPING = 0.85;

/** Grids, and the solvent with its membrane in place. */
interface Placement {
  readonly plan: GridPlan;
  readonly settings: PoissonSettings;
}

/** A free ligand in bulk water also leaves the cell that the membrane needs. */
function surroundingsOf(role: Role, placed: PoissonSettings, { freeLigand }: PbModelSettings): PoissonSettings {
  if (role !== 'ligand' || freeLigand !== 'water' || !hasMembrane(placed)) return placed;
  return { ...placed, ...NO_MEMBRANE, boundary: 'free', cell: undefined, margin: undefined };
}

function place(workspace: Workspace, whole: Spheres, role: Role, given: PbModelSettings): Placement {
  // An anchor has the topology's radii. So that it gives the wild type's grid, neither depends on Tan and Luo's.
  const radii = given.tanLuoRadii ? whole.radii.map(() => LARGEST_TAN_LUO_RADIUS) : whole.radii;
  const spheres = { positions: whole.positions, radii };
  const [, , middle] = centerOf(boundingBox(spheres.positions, radii));
  const settings = surroundingsOf(
    role,
    given.membraneFollowsSolute ? { ...given, membraneCenter: middle } : given,
    given,
  );
  const plan = planGrids(spheres, settings);
  requirePlanMemory(workspace, spheres, plan, settings);
  return { plan, settings };
}

function solveBody(workspace: Workspace, { topology, groups }: Body, positions: Float64Array, at: Placement) {
  const { settings } = at;
  const solute = { ...topology.structure, positions };
  return workspace.temporary((scope) => {
    const surface = enclose(scope, solute, settings);
    const plan = cropPlan(at.plan, solute, settings, WORTH_CROPPING);
    const placed = runToEnd(placeOnPlan(scope, { solute, surface }, plan, settings));
    const energy = scope.temporary((scratch) => runToEnd(solvePlanned(scratch, placed)).energy);
    const between = groups?.pairs ? runToEnd(energiesBetween(scope, placed.system, solute.charges, groups)) : undefined;
    const shares = groups && { shares: { polar: sharesOfAtoms(groups, energy.atomEnergies, between) } };
    const result = { terms: { polar: sumOf(energy.atomEnergies) }, ...shares };
    return { solute, settings, domain: plan.domain, energy, result };
  });
}

/** The errors of separate grids do not cancel. */
function errorOf(solved: ByRole<SolvedBody>, inLigand: Uint8Array | undefined): number {
  const { complex, receptor, ligand } = solved;
  if (!inLigand || !complex || !receptor || !ligand)
    return Math.hypot(...Object.values(solved).map(({ energy }) => energy.error));
  const [nearLigand, nearReceptor] = [inLigand, inLigand.map((flag) => 1 - flag)].map((partner) =>
    atomsWithin(complex.solute.positions, partner, INTERFACE),
  );
  const energies = { complex: complex.energy, receptor: receptor.energy, ligand: ligand.energy };
  return polarChange(energies, inLigand, (atom) => nearLigand[atom] + nearReceptor[atom] === 2).error;
}

/** Gives `polar` and its error, with the radii that the bodies have. */
export function polarModel(
  workspace: Workspace,
  { bodies, inLigand }: Assembly,
  settings: PbModelSettings,
): FrameModel {
  if (isNonlinear(settings) && bodies.complex.groups?.pairs) {
    throw new InputError(
      'the nonlinear PB equation has no energies between pairs of residues, since its potentials do not add up; ' +
        'decompose by residue (idecomp=1 or 2), or set npbopt=0',
    );
  }
  return {
    async evaluate(frame, anchor) {
      const solutes = mapRoles(frame, (positions, role) => ({ ...bodyOf(role).topology.structure, positions }));
      for (const solute of Object.values(solutes)) checkSolute(solute);
      const whole = anchor ?? solutes.complex;
      const shared = whole && place(workspace, whole, 'complex', settings);
      const solved = mapRoles(solutes, (solute, role) => {
        const { plan, settings: placed } =
          shared && (inLigand || role === 'complex') ? shared : place(workspace, solute, role, settings);
        const at = { plan, settings: surroundingsOf(role, placed, settings) };
        return solveBody(workspace, bodyOf(role), solute.positions, at);
      });
      return {
        energies: mapRoles(solved, ({ result }) => result),
        polarError: errorOf(solved, inLigand),
        warnings: [...new Set(Object.values(mapRoles(solved, (body, role) => polarWarnings(role, body))).flat())],
      };
    },
  };

  function bodyOf(role: Role): Body {
    const body = bodies[role];
    if (!body) throw new TypeError(`the assembly has no ${role}`);
    return body;
  }
}
