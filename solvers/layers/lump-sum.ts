// The fast sum of layer potentials between two trees. Cells that are far apart meet through their Chebyshev points, on both
// sides. That needs only values of the kernel, so it serves Laplace's and Yukawa's alike.
import type { KernelRecord } from '../../kernels/pointers.js';
import { countsToOffsets, sumOf } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { LumpTree } from './lump-tree.js';

/** Densities at the vertices. */
export interface Layers {
  readonly single?: Float64Array;
  readonly double?: Float64Array;
}

/** A potential and its slope along the normal, each integrated against every vertex's function. */
export interface Traces {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/**
 * Nearer than this, lumps do not see each other any stronger. At this distance a lump gives itself what completes the sum of
 * 1/r over a hexagonal lattice to the integral: 3.921 √area.
 */
export const coreOf = ({ lumps: { areas } }: LumpTree): number => Math.sqrt(sumOf(areas) / areas.length) / 3.921;

function listPartners(targets: LumpTree, sources: LumpTree, separation: number): number[][] {
  const lists = Array.from({ length: targets.cellCount }, (): number[] => []);
  const [targetBoxes, sourceBoxes] = [targets.layout.boxes, sources.layout.boxes];
  const sizeOf = ({ layout: { boxes }, secondChildren }: LumpTree, cell: number) =>
    secondChildren[cell] ? Math.max(boxes[8 * cell + 4], boxes[8 * cell + 5], boxes[8 * cell + 6]) : 0;
  function walk(target: number, source: number): void {
    let squaredGap = 0;
    for (let a = 8 * target, b = 8 * source; a < 8 * target + 3; a++, b++)
      squaredGap +=
        Math.max(Math.abs(targetBoxes[a] - sourceBoxes[b]) - (targetBoxes[a + 4] + sourceBoxes[b + 4]), 0) ** 2;
    const [own, other] = [sizeOf(targets, target), sizeOf(sources, source)];
    const larger = Math.max(own, other);
    if (larger === 0 || Math.sqrt(squaredGap) >= separation * larger) {
      lists[target].push(source);
      targets.used[target] = 1;
      sources.used[source] = 1;
      return;
    }
    // Equal cells both split, so that the sum of a tree with itself is its own transpose.
    for (const first of own === larger ? [target + 1, targets.secondChildren[target]] : [target])
      for (const second of other === larger ? [source + 1, sources.secondChildren[source]] : [source])
        walk(first, second);
  }
  walk(0, 0);
  return lists;
}

export class LumpSum {
  private readonly record: KernelRecord<'BlockSum'>;

  constructor(
    private readonly workspace: Workspace,
    private readonly targets: LumpTree,
    private readonly sources: LumpTree,
    separation: number,
  ) {
    const lists = listPartners(targets, sources, separation);
    const starts = workspace.array(Int32Array, [...lists.map(({ length }) => length), 0]);
    const partners = workspace.array(Int32Array, countsToOffsets(starts));
    for (const [cell, list] of lists.entries()) partners.set(list, starts[cell]);
    const trees = { targets: targets.record, sources: sources.record };
    this.record = workspace.record('BlockSum', { ...trees, starts, partners, core: coreOf(sources) });
  }

  /** With the kernel 1/4πr. */
  values(layers: Layers): Float64Array {
    this.run(layers, 0, false);
    return this.targets.read('value', 1 / (4 * Math.PI));
  }

  /** With 1/4πr, or if `kappa` is given with what Yukawa's kernel adds to that: (e^(−κr) − 1)/4πr. */
  traces(layers: Layers, kappa = 0): Traces {
    this.run(layers, kappa, true);
    const [values, slopes] = (['value', 'slope'] as const).map((column) =>
      this.targets.read(column, 1 / (4 * Math.PI)),
    );
    return { values, slopes };
  }

  private run({ single, double }: Layers, kappa: number, wantsSlopes: boolean): void {
    const { workspace, targets, sources } = this;
    sources.setSources(single, double);
    workspace.run('gatherSources', sources.cellCount, sources.record);
    workspace.run(
      'sumBlocks',
      targets.cellCount,
      this.record,
      kappa,
      Number(double !== undefined),
      Number(wantsSlopes),
    );
    workspace.run('spreadValues', targets.cellCount, targets.record);
  }
}
