import type { Steps } from '../../../core/progress.js';
import { boundingBox, centerOf } from '../../../grids/box.js';
import { countsToOffsets } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import type { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { gmres } from '../../../solvers/gmres.js';
import { LayerOperators } from '../../../solvers/layers/layer-operators.js';
import type { Traces } from '../../../solvers/layers/lump-sum.js';
import { SortedCharges } from '../../../solvers/points.js';
import { combine } from '../../../solvers/vectors.js';
import { concatenate } from '../../../surfaces/mesh/mesh.js';
import { integrateAtVertices, type Panels, valuesAtPoints } from '../../../surfaces/mesh/panels.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { COULOMB } from '../../molecule/units.js';
import { directFormulation } from './direct.js';
import type { Media } from './formulation.js';
import { jufferFormulation } from './juffer.js';
import { type BemSettings, bemStoppingRule } from './options.js';
import { type PointTraces, SurfaceCoupling } from './surface-coupling.js';

/** Of the fast sum. Twice as much moves the energy of a protein by 0.01%. */
const SEPARATION = 1.5;
/** Lumps err to first order in V, which only the direct formulation has, and to third order in K. */
const NEAR_EDGES = { juffer: 2.5, direct: 4 };
/** About how far the energies of proteins move when those ranges are widened. */
const LUMP_ERROR = { juffer: 5e-4, direct: 3e-3 };
/** Leaves 4e-6 of the error. */
const PROJECTION_STEPS = 12;

export interface Boundaries {
  readonly dielectric: Panels;
  /** Where the ions begin, if that is further out. */
  readonly stern?: Panels;
}

export interface BemSolution {
  /** At the vertices, in the blocks of a formulation. */
  readonly unknowns: readonly Float64Array[];
  /** The unknowns less what the atoms alone give them. They vary more slowly, so they carry over to another mesh. */
  readonly remainders: readonly Float64Array[];
  /** At the points of the dielectric boundary: q in e/Å², and Φ in e/Å if it was solved for. */
  readonly flux: Float64Array;
  readonly potential?: Float64Array;
  /** The part of ½ Σ q φ that lies in detail finer than the mesh, e²/Å. */
  readonly fineEnergy: number;
  readonly convergence: Convergence;
}

export interface SolveRequest {
  /** Whether Φ is wanted even if the energy does not need it. */
  readonly needsPotential?: boolean;
  /** The `remainders` of a like problem, to start from. Blocks that it lacks count as 0. */
  readonly guess?: readonly Float64Array[];
}

/** The boundary integral equations of one geometry, whatever the charges. */
export class BemSystem {
  readonly media: Media;
  readonly atoms: SortedCharges;
  private readonly couplings: SurfaceCoupling[];
  private readonly surfaces: LayerOperators[];

  /** With the system from before a small movement, the energy is smooth in that movement. */
  constructor(
    workspace: Workspace,
    readonly positions: Float64Array,
    readonly boundaries: Boundaries,
    readonly settings: BemSettings,
    unmoved?: BemSystem,
  ) {
    const center = unmoved?.atoms.center ?? centerOf(boundingBox(boundaries.dielectric.mesh.vertices));
    const all = boundaries.stern ? [boundaries.dielectric, boundaries.stern] : [boundaries.dielectric];
    this.atoms = new SortedCharges(workspace, positions, center);
    const setup = {
      center,
      separation: settings.separation ?? SEPARATION,
      nearEdges: NEAR_EDGES[settings.formulation],
    };
    this.surfaces = all.map(
      (panels, index) => new LayerOperators(workspace, panels, { ...setup, unmoved: unmoved?.surfaces[index] }),
    );
    this.couplings = all.map((panels) => new SurfaceCoupling(workspace, panels, this.atoms));
    const [boundary, operators] = this.surfaces;
    this.media = {
      ...{
        boundary,
        ratio: settings.soluteDielectric / settings.solventDielectric,
        kappa: inverseDebyeLength(settings),
      },
      stern: operators && {
        operators,
        toBoundary: boundary.sumFrom(operators),
        fromBoundary: operators.sumFrom(boundary),
      },
    };
  }

  /** `sources` holds a charge or a multipole for each atom. */
  *solve(sources: Float64Array, { needsPotential = false, guess }: SolveRequest = {}): Steps<BemSolution> {
    const { settings, media, surfaces } = this;
    yield { phase: 'sources', fraction: 0.3 };
    this.atoms.setSources(sources, 1 / settings.soluteDielectric);
    const coulomb = this.couplings.map((coupling) => coupling.coulombTraces());
    const tested = surfaces.map(({ panels }, index) => ({
      values: integrateAtVertices(panels, coulomb[index].values),
      slopes: integrateAtVertices(panels, coulomb[index].slopes),
    }));
    const formulation =
      settings.formulation === 'direct' ? directFormulation(media) : jufferFormulation(media, needsPotential);
    const rhs = formulation.rhs(tested);
    const starts = Int32Array.from(rhs, ({ length }) => length);
    countsToOffsets(starts);
    const split = (whole: Float64Array) => rhs.map((_, block) => whole.subarray(starts[block], starts[block + 1]));
    const plain = formulation.precondition(rhs);
    const solution = concatenate(
      plain.map((block, index) => (guess?.[index] ? combine([1, block], [1, guess[index]]) : block)),
    );
    if (!guess) solution.fill(0);
    const { tolerance, maxIterations } = bemStoppingRule(settings);
    const system = {
      apply: (x: Float64Array) => concatenate(formulation.apply(split(x))),
      precondition: (residual: Float64Array) => concatenate(formulation.precondition(split(residual))),
    };
    const steps = gmres(system, concatenate(rhs), solution, { tolerance, maxIterations });
    let step = steps.next();
    for (; !step.done; step = steps.next())
      yield { phase: 'solve', fraction: 0.4 + (0.5 * Math.log(step.value.residual)) / Math.log(tolerance) };

    const unknowns = split(solution);
    const remainders = unknowns.map((block, index) => combine([1, block], [-1, plain[index]]));
    return { unknowns, remainders, ...this.refine(unknowns, coulomb[0], tested[0]), convergence: step.value };
  }

  /** Sloan's iterate. Detail finer than the mesh passes through the integral operators, so it is G's own over ½(1 + e). */
  private refine(unknowns: readonly Float64Array[], coulomb: PointTraces, tested: Traces) {
    const { boundary, ratio } = this.media;
    const { panels, mass } = boundary;
    const [fineFlux, finePotential] = (['slopes', 'values'] as const).map((trace) => {
      const resolved = valuesAtPoints(panels, mass.solve(tested[trace], PROJECTION_STEPS));
      return combine([2 / (1 + ratio), coulomb[trace]], [-2 / (1 + ratio), resolved]);
    });
    let product = 0;
    for (let point = 0; point < fineFlux.length; point++)
      product += panels.weights[point] * fineFlux[point] * finePotential[point];
    const [flux, potential] = [fineFlux, finePotential]
      .slice(0, unknowns.length)
      .map((fine, block) => combine([1, valuesAtPoints(panels, unknowns[block])], [1, fine]));
    return {
      flux,
      potential,
      fineEnergy: (this.settings.soluteDielectric * (1 - ratio ** 2) * product) / (16 * Math.PI),
    };
  }

  /** An estimate of the discretization error of an `energy` from this solution, both in kcal/mol. */
  errorOf({ fineEnergy, convergence }: BemSolution, energy: number): number {
    return (
      COULOMB * Math.abs(fineEnergy) + (LUMP_ERROR[this.settings.formulation] + convergence.residual) * Math.abs(energy)
    );
  }

  /** Green's identity, Sq − e DΦ, over the points that `isCounted`: within them, the potential of all that lies outside. */
  outsidePotential({ flux, potential }: BemSolution, isCounted: (point: number) => boolean): CoulombSum {
    const { ratio } = this.media;
    const kept = (values: Float64Array, factor: number) =>
      values.map((value, point) => (isCounted(point) ? factor * value : 0));
    return this.couplings[0].setLayers(kept(flux, 1), potential && kept(potential, -ratio));
  }

  /** The sum over charges on the boundary whose potential within the solute is the reaction potential. */
  reaction(solution: BemSolution): CoulombSum {
    const { ratio, kappa } = this.media;
    // Without ions the outside has DΦ = Sq.
    return kappa === 0
      ? this.couplings[0].setLayers(combine([1 - ratio, solution.flux]))
      : this.outsidePotential(solution, () => true);
  }

  /** The share of the full solid angle under which each atom sees the boundary: 1 inside it, and 0 outside. */
  enclosure(): Float64Array {
    const { length } = this.boundaries.dielectric.weights;
    return this.couplings[0].setLayers(new Float64Array(length), new Float64Array(length).fill(-1)).toAtoms();
  }
}
