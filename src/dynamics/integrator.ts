import type { PeriodicCell } from '../../grids/periodic-cell.js';
import { sumOf } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import { BOLTZMANN, KCAL_PER_MOL } from '../molecule/units.js';
import type { Phase, Pressure, Vessel } from './barostat.js';
import { Constraints, type FixedDistance } from './constraints.js';
import { ForceGroup } from './force-group.js';
import { Instability } from './instability.js';
import { Random } from './random.js';
import { removeModes, rigidModes } from './rigid-motion.js';

export interface Mechanics {
  /** Da. */
  readonly masses: Float64Array;
  /** Evaluated at every inner step. */
  readonly innerTerms: readonly EnergyTerm[];
  /** Evaluated exactly once a step. */
  readonly outerTerms: readonly EnergyTerm[];
  readonly distances: readonly FixedDistance[];
  /** Whether moving or turning the whole leaves the energy as it is. A cell then still holds it from turning. */
  readonly isIsolated: boolean;
  readonly vessel?: Vessel;
}

export interface Scheme extends Partial<Pressure> {
  /** ps. */
  readonly timeStep: number;
  readonly innerSteps: number;
  /** 1/ps. Without friction the scheme is velocity Verlet. */
  readonly friction: number;
  /** K. */
  readonly temperature: number;
  readonly seed: number;
  /** Tells apart runs that share a seed and must not share their noise. */
  readonly stream?: number;
}

/** kcal/mol. Ten times a covalent bond's energy, and 50 kT at the highest temperature: no sound run gives an atom this. */
const LARGEST_KINETIC_ENERGY = 1000;

/**
 * One step is B (b A O A b)ⁿ B: half kicks by the outer (B) and inner (b) forces, half drifts (A), and friction with
 * noise (O). That is BAOAB for n = 1, and velocity Verlet or r-RESPA without O. Each drift ends on the constraints.
 * Velocities are projected only where they are read, since the next drift's correction does the same.
 */
export class Integrator {
  /** Å. */
  readonly positions: Float64Array;
  /** Å/ps. */
  readonly velocities: Float64Array;
  readonly names: readonly string[];
  /** All that the next step depends on. Checkpoints store it, so names and layouts are kept for ever. */
  readonly state: Readonly<Record<string, Float64Array | Int32Array>>;
  private readonly inner: ForceGroup;
  private readonly outer: ForceGroup;
  private readonly constraints: Constraints;
  private readonly random: Random;
  private readonly inverseMasses: Float64Array;
  /** √(kT/m), Å/ps. */
  private readonly thermalSpeeds: Float64Array;
  private readonly kinetic = new Float64Array(1);
  private readonly scratch: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly mechanics: Mechanics,
    private readonly scheme: Scheme,
  ) {
    const { masses, innerTerms, outerTerms, distances } = mechanics;
    this.positions = workspace.array(Float64Array, 3 * masses.length);
    this.velocities = new Float64Array(3 * masses.length);
    this.scratch = new Float64Array(3 * masses.length);
    this.inverseMasses = masses.map((mass) => 1 / mass);
    this.thermalSpeeds = masses.map((mass) => Math.sqrt((KCAL_PER_MOL * BOLTZMANN * scheme.temperature) / mass));
    this.inner = new ForceGroup(workspace, innerTerms, masses.length);
    this.outer = new ForceGroup(workspace, outerTerms, masses.length);
    this.names = [...this.inner.names, ...this.outer.names];
    this.constraints = new Constraints(distances, this.inverseMasses);
    this.random = new Random(scheme.seed, scheme.stream);
    const histories = [...innerTerms, ...outerTerms].flatMap(({ names, history = {} }) =>
      Object.entries(history).map(([name, values]) => [`history.${names[0]}.${name}`, values]),
    );
    this.state = {
      ...{ positions: this.positions, velocities: this.velocities, random: this.random.state, kinetic: this.kinetic },
      ...{ innerGradient: this.inner.gradient, innerEnergies: this.inner.energies },
      ...{ outerGradient: this.outer.gradient, outerEnergies: this.outer.energies },
      ...(mechanics.vessel && { box: mechanics.vessel.cell.box, strainGradient: mechanics.vessel.cell.strainGradient }),
      ...Object.fromEntries(histories),
    };
  }

  /** One for each of `names`, kcal/mol. */
  get energies(): number[] {
    return [...this.inner.energies, ...this.outer.energies];
  }

  get potentialEnergy(): number {
    return sumOf(this.inner.energies) + sumOf(this.outer.energies);
  }

  /** With friction it is that just after O, which has no bias for a harmonic motion, whatever the step. */
  get kineticEnergy(): number {
    return this.kinetic[0];
  }

  /** Of the induced dipoles in the latest step, if there are any. */
  get iterations(): number | undefined {
    return this.outer.terms.find((term) => term.iterations !== undefined)?.iterations;
  }

  /** Of a periodic run, as of the latest step. */
  get cell(): PeriodicCell | undefined {
    return this.mechanics.vessel?.cell;
  }

  /** What the terms and the cell show beside the energies. */
  get readings(): Record<string, number> {
    const { vessel } = this.mechanics;
    const ofCell = vessel && {
      volume: vessel.cell.volume,
      density: vessel.density,
      pressure: vessel.pressureOf(this.phase),
    };
    return Object.assign({}, ...this.outer.terms.map((term) => term.readings), ofCell);
  }

  /** Less the constraints, and the rigid motions that stay at rest. */
  countDegreesOfFreedom(): number {
    return this.positions.length - this.constraints.count - this.restingModes().length;
  }

  /** Sets the first state. Velocities that are not given are drawn from Maxwell's distribution. */
  begin(positions: Float64Array, velocities?: Float64Array): void {
    this.positions.set(positions);
    this.constraints.impose(this.positions);
    if (velocities) this.velocities.set(velocities);
    else this.thermalize(0);
    this.constraints.projectVelocities(this.velocities);
    removeModes(this.velocities, this.restingModes(), this.mechanics.masses);
    this.measureKineticEnergy();
    this.evaluate();
  }

  /** Evaluates all terms at `positions`. */
  evaluate(): void {
    this.inner.evaluate(this.positions);
    this.evaluateOuter();
  }

  /** Takes up a copy of an earlier `state`. */
  restore(saved: Readonly<Record<string, ArrayLike<number>>>): void {
    for (const [name, values] of Object.entries(this.state)) values.set(saved[name]);
    this.constraints.anchor(this.positions);
  }

  /** Takes one step. If it throws, the state is undefined until `restore`. */
  advance(): void {
    const { inner, outer, positions } = this;
    const { timeStep, innerSteps, friction } = this.scheme;
    const innerStep = timeStep / innerSteps;
    this.holdPressure();
    this.kick(outer, timeStep / 2);
    for (let count = 0; count < innerSteps; count++) {
      this.kick(inner, innerStep / 2);
      if (friction > 0) this.driftInBath(innerStep);
      else this.drift(innerStep);
      inner.evaluate(positions);
      this.kick(inner, innerStep / 2);
    }
    this.evaluateOuter();
    this.kick(outer, timeStep / 2);
    this.constraints.projectVelocities(this.velocities);
    const kinetic = this.checkedKineticEnergy();
    if (friction === 0) this.kinetic[0] = kinetic;
  }

  private get phase(): Phase {
    return {
      positions: this.positions,
      velocities: this.velocities,
      gradients: [this.inner.gradient, this.outer.gradient],
    };
  }

  private evaluateOuter(): void {
    this.cell?.strainGradient.fill(0);
    this.outer.evaluate(this.positions);
  }

  private holdPressure(): void {
    const { pressure, barostatTime } = this.scheme;
    if (pressure === undefined || barostatTime === undefined) return;
    const noise = this.scratch.subarray(0, 1);
    this.random.fillNormal(noise);
    this.mechanics.vessel?.rescale(this.phase, { ...this.scheme, pressure, barostatTime }, noise[0]);
  }

  private restingModes(): Float64Array[] {
    const { isIsolated, masses, vessel } = this.mechanics;
    if (!isIsolated || this.scheme.friction > 0) return [];
    return rigidModes(this.positions.slice(), masses).slice(0, vessel ? 3 : undefined);
  }

  private kick({ gradient }: ForceGroup, time: number): void {
    const { velocities, inverseMasses } = this;
    for (let atom = 0; atom < inverseMasses.length; atom++) {
      const scale = KCAL_PER_MOL * time * inverseMasses[atom];
      for (let n = 3 * atom; n < 3 * atom + 3; n++) velocities[n] -= scale * gradient[n];
    }
  }

  private drift(time: number): void {
    const { positions, velocities, constraints, scratch: free } = this;
    for (let n = 0; n < positions.length; n++) positions[n] = free[n] = positions[n] + time * velocities[n];
    if (constraints.count === 0) return;
    constraints.correctPositions(positions);
    const rate = 1 / time;
    for (let n = 0; n < positions.length; n++) velocities[n] += rate * (positions[n] - free[n]);
    constraints.anchor(positions);
  }

  private driftInBath(time: number): void {
    this.drift(time / 2);
    this.thermalize(Math.exp(-this.scheme.friction * time));
    this.constraints.projectVelocities(this.velocities);
    this.measureKineticEnergy();
    this.drift(time / 2);
  }

  /** v ← c v + √((1 − c²) kT/m) ξ. */
  private thermalize(kept: number): void {
    const { velocities, thermalSpeeds, scratch: noise } = this;
    const renewed = Math.sqrt(1 - kept * kept);
    this.random.fillNormal(noise);
    for (let atom = 0; atom < thermalSpeeds.length; atom++) {
      const spread = renewed * thermalSpeeds[atom];
      for (let n = 3 * atom; n < 3 * atom + 3; n++) velocities[n] = kept * velocities[n] + spread * noise[n];
    }
  }

  private measureKineticEnergy(): void {
    this.kinetic[0] = this.checkedKineticEnergy();
  }

  private checkedKineticEnergy(): number {
    const { masses } = this.mechanics;
    let [total, largest] = [0, 0];
    for (let atom = 0; atom < masses.length; atom++) {
      const energy = this.kineticEnergyOf(atom);
      total += energy;
      if (energy > largest) largest = energy;
    }
    if (largest <= LARGEST_KINETIC_ENERGY) return total;
    const fastest = Array.from(masses.keys())
      .filter((atom) => this.kineticEnergyOf(atom) > LARGEST_KINETIC_ENERGY)
      .sort((a, b) => this.kineticEnergyOf(b) - this.kineticEnergyOf(a));
    throw new Instability(`the kinetic energy exceeds ${LARGEST_KINETIC_ENERGY} kcal/mol for`, fastest);
  }

  private kineticEnergyOf(atom: number): number {
    const x = this.velocities[3 * atom];
    const y = this.velocities[3 * atom + 1];
    const z = this.velocities[3 * atom + 2];
    return (0.5 / KCAL_PER_MOL) * this.mechanics.masses[atom] * (x * x + y * y + z * z);
  }
}
