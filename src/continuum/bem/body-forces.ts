// The force and the torque on each body, by the four methods of Addison-Smith, Guzmán and Cooper 2023.
import { runToEnd, type Steps } from '../../../core/progress.js';
import {
  addScaled,
  cross,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  type Vector,
  vectorOf,
} from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { COULOMB } from '../../molecule/units.js';
import type { BemSolution, BemSystem } from './bem-system.js';
import { type Bodies, movedSystem, ownerOfPoint } from './bodies.js';
import { dielectricSlopes, ionicSlopes, tangentialSlopes } from './pressures.js';

/** In kcal/mol/Å, and in kcal/mol about the body's centre. */
export interface Load {
  readonly force: Vector;
  readonly torque: Vector;
}

export interface Solved {
  readonly bodies: Bodies;
  readonly system: BemSystem;
  readonly solution: BemSolution;
}

/** Å. The farthest point of a body moves by this much, which is large beside the noise of the energy. */
const DISPLACEMENT = 0.05;

export const addLoads = (loads: readonly Load[]): Load =>
  loads.reduce((sum, { force, torque }) => ({
    force: addScaled(sum.force, force, 1),
    torque: addScaled(sum.torque, torque, 1),
  }));

/** `forceAt` is in e²/Å². */
function sumByBody(
  { centers }: Bodies,
  points: Float64Array,
  ownerOf: (point: number) => number,
  forceAt: (point: number) => Vector,
): Load[] {
  const loads = centers.map((): Load => ({ force: [0, 0, 0], torque: [0, 0, 0] }));
  for (let point = 0; 3 * point < points.length; point++) {
    const body = ownerOf(point);
    const force = scale(forceAt(point), COULOMB);
    loads[body] = addLoads([
      loads[body],
      { force, torque: cross(subtract(pointAt(points, point), centers[body]), force) },
    ]);
  }
  return loads;
}

function pressureLoads({ bodies, system }: Solved, surface: 'dielectric' | 'stern', slopes: Float64Array): Load[] {
  const [owned, { points, normals }] = [
    bodies[surface] ?? bodies.dielectric,
    system.boundaries[surface] ?? system.boundaries.dielectric,
  ];
  return sumByBody(
    bodies,
    points,
    (point) => ownerOfPoint(owned, point),
    (point) => scale(pointAt(normals, point), -slopes[point]),
  );
}

/** At each atom, the potential of the solvent and of the other bodies, with its gradient. */
function outsidePotentials({ bodies, system, solution }: Solved): Float64Array {
  const potentials = new Float64Array(4 * bodies.owners.length);
  for (const body of bodies.centers.keys()) {
    const own = system
      .outsidePotential(solution, (point) => ownerOfPoint(bodies.dielectric, point) === body)
      .toAtoms(4);
    for (let n = 0; n < own.length; n++) if (bodies.owners[n >> 2] === body) potentials[n] = own[n];
  }
  return potentials;
}

/** The polar solvation energy plus the Coulomb energy between the bodies, kcal/mol. */
export function energyOf(solved: Solved): number {
  const potentials = outsidePotentials(solved);
  return solved.bodies.atoms.charges.reduce(
    (sum, charge, atom) => sum + (COULOMB * charge * potentials[4 * atom]) / 2,
    0,
  );
}

export const ionicLoads = (solved: Solved): Load[] =>
  pressureLoads(solved, 'stern', ionicSlopes(solved.system, solved.solution));

export const dielectricLoads = (solved: Solved, withTangential: boolean): Load[] =>
  pressureLoads(solved, 'dielectric', dielectricSlopes(solved.system, solved.solution, withTangential));

export function chargeLoads(solved: Solved): Load[] {
  const { bodies } = solved;
  const gradients = outsidePotentials(solved).subarray(1);
  const forceOn = (atom: number) => scale(pointAt(gradients, atom, 4), -bodies.atoms.charges[atom]);
  return sumByBody(bodies, bodies.atoms.positions, (atom) => bodies.owners[atom], forceOn);
}

/** Maxwell's stress ε₂ (E E − ½ E²)/4π just outside the dielectric boundary. It lacks the ions' pressure. */
export function stressLoads({ bodies, system, solution }: Solved): Load[] {
  const { points, normals, weights } = system.boundaries.dielectric;
  const slopes = tangentialSlopes(system, solution);
  const forceAt = (point: number) => {
    const [across, along] = [system.media.ratio * solution.flux[point], pointAt(slopes, point)];
    const stress = addScaled(scale(along, across), pointAt(normals, point), (across * across - dot(along, along)) / 2);
    return scale(stress, (system.settings.solventDielectric * weights[point]) / (4 * Math.PI));
  };
  return sumByBody(bodies, points, (point) => ownerOfPoint(bodies.dielectric, point), forceAt);
}

/** Central differences of the energy as each body moves with its mesh: twelve solves a body. */
export function* displacementLoads(workspace: Workspace, { bodies, system, solution }: Solved): Steps<Load[]> {
  const { mesh, owners } = bodies.dielectric;
  const loads: Load[] = [];
  for (const [body, center] of bodies.centers.entries()) {
    const armOf = (points: Float64Array, point: number) => subtract(pointAt(points, point), center);
    const radius = owners.reduce(
      (most, owner, vertex) => (owner === body ? Math.max(most, length(armOf(mesh.vertices, vertex))) : most),
      0,
    );
    const energyAt = (motion: number, step: number) =>
      workspace.temporary((scratch) => {
        const direction = vectorOf((axis) => Number(axis === motion % 3));
        const moved = movedSystem(scratch, bodies, system, (points, pointOwners) => {
          const shifted = points.slice();
          pointOwners.forEach((owner, point) => {
            const shift = motion < 3 ? direction : cross(direction, armOf(points, point));
            if (owner === body) shifted.set(addScaled(pointAt(points, point), shift, step), 3 * point);
          });
          return shifted;
        });
        const request = { needsPotential: true, guess: solution.remainders };
        return energyOf({ bodies, system: moved, solution: runToEnd(moved.solve(bodies.atoms.charges, request)) });
      });
    const slopes: number[] = [];
    for (let motion = 0; motion < 6; motion++) {
      yield { phase: 'forces', fraction: (6 * body + motion) / (6 * bodies.centers.length) };
      const step = motion < 3 ? DISPLACEMENT : DISPLACEMENT / radius;
      slopes.push((energyAt(motion, -step) - energyAt(motion, step)) / (2 * step));
    }
    loads.push({ force: pointAt(slopes, 0), torque: pointAt(slopes, 1) });
  }
  return loads;
}
