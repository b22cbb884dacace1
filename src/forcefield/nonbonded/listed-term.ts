import type { PeriodicCell } from '../../../grids/periodic-cell.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { PairList } from '../../../solvers/periodic/pair-list.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { graphOf } from '../graph.js';
import { combineClasses } from './combining-rules.js';
import { checkPairCount } from './pair-loop.js';
import type { BufferedParameters } from './parameters.js';
import { ReducedSites } from './reduced-sites.js';
import { scaledPoints } from './scaled-pairs.js';

/** Halgren's potential, or else that of Lennard-Jones, E = ε (ρ⁻¹² − 2 ρ⁻⁶). */
export type ListedParameters = BufferedParameters & { readonly isBuffered: boolean };

/** Where the van der Waals energy of a lattice ends. */
export interface Truncation {
  readonly cell: PeriodicCell;
  /** Å. */
  readonly cutoff: number;
  readonly taperStart: number;
  /** Whether what is cut off is added for an even liquid. */
  readonly corrects: boolean;
}

const TAIL_STEPS = 2000;

/** ∫ 4π r² u (1 − taper) dr for ε = 1, by midpoints in 1/r. */
function tailOf(
  { isBuffered, delta, gamma }: ListedParameters,
  distance: number,
  { cutoff, taperStart }: Truncation,
): number {
  let sum = 0;
  for (let step = 0.5; step < TAIL_STEPS; step++) {
    const r = (taperStart * TAIL_STEPS) / step;
    const rho = r / distance;
    const t = Math.min(1, (r - taperStart) / (cutoff - taperStart));
    const energy = isBuffered
      ? ((1 + delta) / (rho + delta)) ** 7 * ((1 + gamma) / (rho ** 7 + gamma) - 2)
      : rho ** -12 - 2 * rho ** -6;
    sum += r ** 4 * energy * t ** 3 * (10 - 15 * t + 6 * t * t);
  }
  return (4 * Math.PI * sum) / (taperStart * TAIL_STEPS);
}

/** Atoms of one class and occupancy are of one kind. Those that meet no other are left out. */
function kindsOf({ classes, classOf }: ListedParameters, cell: PeriodicCell | undefined) {
  const { distances, depths } = combineClasses(classes);
  const count = classes.radii.length;
  const meets = (pair: number) => distances[pair] > 0 && depths[pair] > 0;
  const isSized = Array.from(classes.radii, (_, one) =>
    Array.from(classes.radii).some((_, other) => meets(one * count + other)),
  );
  const atoms = Array.from(classOf, (_, atom) => atom).filter((atom) => isSized[classOf[atom]]);
  const codes = atoms.map((atom) => classOf[atom] + count * (cell?.multiplicityOf(atom) ?? 1));
  const kinds = [...new Set(codes)];
  const pairs = kinds.flatMap((one) =>
    kinds.map((other) => {
      const pair = (one % count) * count + (other % count);
      const share = 1 / (Math.floor(one / count) * Math.floor(other / count));
      return meets(pair) ? { distance: distances[pair], depth: share * depths[pair] } : { distance: 1, depth: 0 };
    }),
  );
  return { atoms, kinds: kinds.length, kindOf: codes.map((code) => kinds.indexOf(code)), pairs };
}

/** The energy beyond the taper, times the volume. */
function tailTimesVolume(
  parameters: ListedParameters,
  { kinds, kindOf, pairs }: ReturnType<typeof kindsOf>,
  truncation: Truncation,
): number {
  const counts = new Float64Array(kinds);
  for (const kind of kindOf) counts[kind]++;
  const pairEnergy = ({ distance, depth }: (typeof pairs)[number], pair: number) =>
    counts[Math.floor(pair / kinds)] * counts[pair % kinds] * depth * tailOf(parameters, distance, truncation);
  return (truncation.cell.operators.length / 2) * pairs.reduce((sum, one, pair) => sum + pairEnergy(one, pair), 0);
}

/** The van der Waals energy of a lattice's asymmetric unit or, without `truncation`, of all pairs. */
export function listedTerm(workspace: Workspace, parameters: ListedParameters, truncation?: Truncation): EnergyTerm {
  const { classOf, bonds, reductions, scales, isBuffered, delta, gamma } = parameters;
  const { cell, cutoff = 0, taperStart = 0 } = truncation ?? {};
  const energies = new Float64Array(1);
  const kinded = kindsOf(parameters, cell);
  const { atoms, kinds, kindOf, pairs } = kinded;
  if (atoms.length === 0) return { names: ['vdw'], evaluate: () => energies };
  if (!cell) checkPairCount(atoms.length);
  const graph = graphOf(classOf.length, bonds);
  const scaled = scaledPoints(workspace, graph, atoms, scales);
  const list = new PairList(workspace, { points: atoms.length, cell, cutoff, scaled, owners: atoms });
  const reduced = new ReducedSites(workspace, graph, reductions, atoms);
  const sums = list.sums(1 + 3 * list.sites.count + 9);
  const tail = truncation?.corrects ? tailTimesVolume(parameters, kinded, truncation) : 0;
  const record = workspace.record('ListedVanDerWaals', {
    ...{ isBuffered: Number(isBuffered), delta, gamma, classes: kinds },
    classOf: workspace.array(
      Int32Array,
      Array.from({ length: list.sites.count }, (_, site) => kindOf[site % atoms.length]),
    ),
    table: workspace.array(
      Float64Array,
      pairs.flatMap(({ distance, depth }) => [1 / distance, depth]),
    ),
    ...{ taperStart, taperRate: cutoff > taperStart ? 1 / (cutoff - taperStart) : 0 },
  });
  return {
    names: ['vdw'],
    evaluate(positions, gradient) {
      list.update(reduced.place(positions));
      workspace.run('sumListedVanDerWaals', list.parts, list.record, record, sums.record);
      const total = sums.total();
      const beyond = cell ? tail / cell.volume : 0;
      energies[0] = total[0] + beyond;
      if (!gradient) return energies;
      for (let n = 0; n < 9; n += 4) total[total.length - 9 + n] -= beyond;
      list.sites.addGradient(total.subarray(1), 1, reduced.gradient);
      reduced.addGradient(gradient);
      return energies;
    },
  };
}
