import { InputError } from '../../core/errors.js';
import type { Records } from '../../kernels/generated/module.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import { taskCount } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { PairField, Sources } from '../molecule/continuum.js';

/** Time grows with the square of the count: one evaluation of this many atoms takes minutes. */
export const MAX_POLARIZABLE_ATOMS = 50_000;

export type PairMedium = Records['PairMedium'];

export const VACUUM: PairMedium = {
  coulomb: 1,
  bornRadii: null,
  exponentConstant: 1,
  screening: 0,
  chargeFactor: 1,
  dipoleFactor: 1,
  quadrupoleFactor: 1,
};

/** A block of this many atoms stays in the first-level cache. The limit on blocks bounds the memory of the slots. */
const BLOCK_ATOMS = 128;
const MAX_BLOCKS = 32;

/** What `sumMultipoleTile` can sum. */
const JOBS = { potentials: 0, fields: 1, gradient: 2 };

/** Two coefficients in double precision. */
const CACHED_PAIR_BYTES = 16;

export function checkAtomCount(count: number): void {
  if (count > MAX_POLARIZABLE_ATOMS) {
    throw new InputError(`${count} atoms are too many for atomic multipoles; the limit is ${MAX_POLARIZABLE_ATOMS}`);
  }
}

/** Small molecules get up to four blocks, so that threads have tiles to share. */
function blockSizeOf(count: number): number {
  const blocks = Math.max(Math.min(taskCount(count, 32), 4), Math.min(taskCount(count, BLOCK_ATOMS), MAX_BLOCKS));
  return 2 * taskCount(count, 2 * blocks);
}

/** Sums a medium's response over all pairs of atoms, without scaling or damping. */
export class AllPairs implements PairField {
  private readonly blocks: number;
  private readonly tileCount: number;
  private readonly tiles: KernelRecord<'PairTiles'>;
  private readonly medium: KernelRecord<'PairMedium'>;
  private readonly positions: Float64Array;
  private readonly hasReaction: boolean;
  private isCacheFilled = false;

  /** Up to `cacheBytes` keep the dipoles' coefficients between iterations; the rest are computed each time. */
  constructor(
    private readonly workspace: Workspace,
    count: number,
    medium: PairMedium,
    cacheBytes: number,
  ) {
    checkAtomCount(count);
    const blockSize = blockSizeOf(count);
    const blocks = taskCount(count, blockSize);
    const siteCount = (blocks * blockSize) / 2;
    this.hasReaction = medium.bornRadii !== null;
    this.blocks = blocks;
    this.tileCount = (blocks * (blocks + 1)) / 2;
    this.positions = workspace.array(Float64Array, 3 * count);
    this.medium = workspace.record('PairMedium', medium);
    const tileBytes = CACHED_PAIR_BYTES * blockSize ** 2;
    const budget = Math.max(0, Math.min(cacheBytes, workspace.availableBytes / 3));
    const cachedTiles = Math.min(this.tileCount, Math.floor(budget / tileBytes));
    this.tiles = workspace.record('PairTiles', {
      count,
      blockSize,
      blocks,
      sites: workspace.array(Uint8Array, siteCount * workspace.call('sitesBytes')),
      slots: workspace.array(Uint8Array, blocks * siteCount * workspace.call('sumsBytes')),
      scratch: workspace.scratch(workspace.call('tileScratchBytes', blockSize)),
      cache: workspace.array(Uint8Array, cachedTiles * tileBytes),
      cachedTiles,
    });
  }

  /** Takes a geometry, and the Born radii that the medium holds now. */
  place(positions: Float64Array): void {
    this.positions.set(positions);
    this.workspace.call('placeSites', this.tiles, this.medium, this.positions);
    this.isCacheFilled = false;
  }

  addPotentials(multipoles: Float64Array, potentials: Float64Array): void {
    const { workspace, tiles } = this;
    workspace.call('chargeSites', tiles, multipoles, null);
    workspace.run('sumMultipoleTile', this.tileCount, tiles, this.medium, JOBS.potentials);
    workspace.run('collectMultipoleBlock', this.blocks, tiles, potentials, 0, null, null);
  }

  sumFields(multipoles: Float64Array, coulomb: Float64Array, reaction: Float64Array): void {
    const { workspace, tiles } = this;
    workspace.call('chargeSites', tiles, multipoles, null);
    workspace.run('sumMultipoleTile', this.tileCount, tiles, this.medium, JOBS.fields);
    workspace.run('collectFieldBlock', this.blocks, tiles, coulomb, this.hasReaction ? reaction : null);
    this.isCacheFilled = true;
  }

  addPairedFields(dipoles: Float64Array, fields: Float64Array): void {
    const { workspace, tiles, medium, positions } = this;
    workspace.run('sumDipoleTile', this.tileCount, tiles, medium, Number(this.isCacheFilled), positions, dipoles);
    workspace.run('collectDipoleBlock', this.blocks, tiles, fields);
    this.isCacheFilled = true;
  }

  /** The gradient holds the Born radii fixed; `bornSlopes` gains the derivatives by them. */
  addGradient(
    { multipoles, idleDipoles }: Sources,
    factor: number,
    gradient: Float64Array,
    potentials: Float64Array,
    bornSlopes: Float64Array | null = null,
  ): void {
    const { workspace, tiles } = this;
    workspace.call('chargeSites', tiles, multipoles, idleDipoles);
    workspace.run('sumMultipoleTile', this.tileCount, tiles, this.medium, JOBS.gradient);
    workspace.run('collectMultipoleBlock', this.blocks, tiles, potentials, factor, gradient, bornSlopes);
  }
}
