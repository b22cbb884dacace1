// What `write` asks for, on the finest grid of its section.
import type { Monitor } from '../../../core/progress.js';
import { type Box, boundingBox, widen } from '../../../grids/box.js';
import type { Field } from '../../../grids/grid.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { containsPoints } from '../../../surfaces/excluded-surface.js';
import { type BoundarySettings, boundarySpheres, buildBoundary, type Spline } from '../../continuum/boundary.js';
import { enclose } from '../../continuum/enclose.js';
import { chooseGrid } from '../../continuum/pb/choose-grid.js';
import { checkMaps, solveMaps } from '../../continuum/pb/map-solve.js';

import { splineShares } from '../../continuum/pb/spline-medium.js';
import type { Elec, MapRequest } from '../../formats/apbs/deck.js';
import type { VolumeMap } from '../../formats/map-values.js';
import { mixtureOf } from '../../molecule/ions.js';
import type { Solute } from '../../molecule/solute.js';
import { type Lattice, latticeIn, resample, sampleNodes, spreadCharges } from './lattice.js';
import { centeredIn, hullOf, spacingOf } from './plan.js';
import { type Problem, splineOf } from './problem.js';

/** For `atompot` the shape is 1 × 1 × atoms, and the origin and spacing mean nothing. */
export type ApbsMap = VolumeMap & Pick<MapRequest, 'type' | 'format' | 'path'>;

/** Å from the solute to the edge of a map's solve, at least. */
const MAP_MARGIN = 10;
/** Å from the deck's grid to that edge. */
const EDGE = 3;
/** Å. In a uniform medium any surface around the charges will do. */
const ANY_RADIUS = 2;
/** Å. The solver takes no coarser grid for a map, however coarse the deck's is. */
const COARSEST = 1;

/** A window too thin to hold a node. */
const SHARP: Spline = { degree: 3, halfWidth: 1e-9 };

/** With two points that stretch the solute's box to `box`. */
function stretched({ positions, charges, radii }: Solute, { low, high }: Box): Solute {
  return {
    positions: Float64Array.from([...positions, ...low, ...high]),
    charges: Float64Array.from([...charges, 0, 0]),
    radii: Float64Array.from([...radii, 0, 0]),
  };
}

/** Makes the maps of one section, which share one solve. `box` is that of its finest grid. */
export class SectionMaps {
  private potential: Float32Array | undefined;

  constructor(
    private readonly job: { workspace: Workspace; monitor: Monitor; spacing: number | undefined },
    private readonly elec: Elec,
    private readonly problem: Problem,
    private readonly box: Box,
  ) {}

  async make({ type, format, path }: MapRequest): Promise<ApbsMap> {
    const lattice = latticeIn(this.box, this.elec.fine.shape, ['dielx', 'diely', 'dielz'].indexOf(type));
    const values = await this.valuesOf(type, lattice);
    return { type, format, path, ...lattice, ...(type === 'atompot' && { shape: [1, 1, values.length] }), values };
  }

  private async valuesOf(type: MapRequest['type'], lattice: Lattice): Promise<Float32Array> {
    const { elec, problem } = this;
    const { settings } = problem;
    switch (type) {
      case 'pot':
        return this.potentialOn(lattice);
      case 'atompot':
        return Float32Array.from((await this.solve(problem.molecule.positions)).points?.potential ?? []);
      case 'charge':
        return spreadCharges(problem.molecule, lattice);
      case 'ndens':
      case 'qdens':
        return this.ionDensity(lattice, type === 'qdens');
      case 'kappa':
      case 'ivdw':
        return this.outside(lattice, 'accessible', Math.max(0, ...elec.ions.map(({ radius }) => radius)));
      case 'smol':
        return this.outside(lattice, 'excluded', elec.srad);
      case 'vdw':
        return this.outside(lattice, 'vdw', 0);
      case 'sspl':
        return this.outside(lattice, 'vdw', 0, splineOf(elec));
      default:
        return this.outside(lattice, settings.surface, settings.probeRadius, settings.spline).map(
          (share) => elec.pdie + share * (elec.sdie - elec.pdie),
        );
    }
  }

  /** 0 within a surface and 1 beyond it. */
  private outside(lattice: Lattice, surface: BoundarySettings['surface'], probeRadius: number, spline?: Spline) {
    const { molecule } = this.problem;
    return this.job.workspace.temporary((scratch) => {
      const settings = { surface, probeRadius, fillCavities: false };
      if (surface !== 'excluded' || molecule.radii.every((radius) => radius === 0)) {
        const spheres = boundarySpheres(molecule, settings);
        return sampleNodes(lattice, (points) => splineShares(scratch, spheres, spline ?? SHARP, points));
      }
      const boundary = buildBoundary(scratch, molecule, settings);
      const inflated = boundarySpheres(molecule, { ...settings, surface: 'accessible' });
      return sampleNodes(lattice, (points) => {
        // Only between the van der Waals and the accessible surface does the probe decide.
        const [shares, open] = [molecule, inflated].map((spheres) => splineShares(scratch, spheres, SHARP, points));
        const doubtful = Int32Array.from(shares.keys()).filter((point) => shares[point] > open[point]);
        const positions = new Float64Array(3 * doubtful.length).map(
          (_, i) => points[3 * doubtful[Math.floor(i / 3)] + (i % 3)],
        );
        for (const [index, inside] of containsPoints(scratch, boundary, positions).entries())
          shares[doubtful[index]] = 1 - inside;
        return shares;
      });
    });
  }

  /** mol/L, or with `byCharge` e·mol/L. The linear equation has linear Boltzmann factors. */
  private async ionDensity(lattice: Lattice, byCharge: boolean): Promise<Float32Array> {
    const { settings } = this.problem;
    const potential = await this.potentialOn(lattice);
    const boltzmann = settings.nonlinear ? Math.exp : (exponent: number) => 1 + exponent;
    const ions = mixtureOf(settings);
    return this.outside(lattice, 'accessible', settings.ionRadius).map((share, node) => {
      let sum = 0;
      for (const { charge, concentration } of share > 0 ? ions : [])
        sum += (byCharge ? charge : 1) * concentration * boltzmann(-charge * potential[node]);
      return sum;
    });
  }

  private async potentialOn(lattice: Lattice): Promise<Float32Array> {
    this.potential ??= resample((await this.solve()).potential as Field, lattice);
    return this.potential;
  }

  /** For the potential at `points`, or else on a grid that covers the deck's. */
  private async solve(points?: Float64Array) {
    const { workspace, monitor, spacing } = this.job;
    const { molecule, walls, uniform } = this.problem;
    const atoms = uniform ? { ...molecule, radii: molecule.radii.map(() => ANY_RADIUS) } : molecule;
    const given = { ...this.problem.settings, ...(uniform && { spline: undefined }) };
    const content = boundingBox(atoms.positions, atoms.radii);
    const covered = points ? content : hullOf([widen(content, MAP_MARGIN - EDGE), this.box]);
    const solute = stretched(atoms, walls ? centeredIn(walls, content) : covered);
    const standard = chooseGrid(atoms, given).grid.spacing;
    const settings = {
      // With a point, free space ends in graded layers. Boundary values would spoil the faces of the deck's grid.
      ...{ ...given, margin: EDGE, potential: !points, points: points ?? atoms.positions.subarray(0, 3) },
      ...{ dielectricMap: false, ionDensity: false, ionDensityOf: undefined },
      spacing: spacing ?? (points ? standard : Math.max(standard, Math.min(spacingOf(this.elec.fine), COARSEST))),
    };
    checkMaps(workspace, solute, settings);
    const scope = workspace.child();
    const maps = await solveMaps(scope, solute, enclose(scope, atoms, settings), settings, monitor);
    scope.release();
    return maps;
  }
}
