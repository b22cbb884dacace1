import { InputError } from '../../../core/errors.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import type { PairBlock, PairColumns } from '../../forcefield/nonbonded/pair-blocks.js';
import { NECK_GAP, type Necks } from './necks.js';
import type { GbParameters } from './parameters.js';

/** Stands for any larger cutoff, and keeps its square in single precision, Å. */
const ENDLESS = 1e6;

const largest = (values: readonly number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Virtual sites form no necks for others. Their own integrals are not used. */
function neckColumns(atoms: PairColumns, { classOf, peaks, heights }: Necks, isSite: (atom: number) => boolean) {
  const classes = Math.sqrt(peaks.length) + 1;
  const classOfAtom = Array.from(classOf, (value, atom) => (isSite(atom) ? classes - 1 : value));
  const columns = atoms.columns(4 * classes, (column, atom) => {
    const [own, other] = column & 2 ? [classOfAtom[atom], column >> 2] : [column >> 2, classOfAtom[atom]];
    if (Math.max(own, other) === classes - 1) return 0;
    return (column & 1 ? heights : peaks)[own * (classes - 1) + other];
  });
  return { classOf: atoms.integers(classOfAtom), neckColumns: columns };
}

/** Born integrals that end at a distance from each atom, as with Amber's `rgbmax`. A screen of 0 marks a virtual site. */
export class CutIntegrals {
  private readonly record: KernelRecord<'CutDescreening'>;

  constructor(
    private readonly atoms: PairColumns,
    { radii, screens, offset, necks }: GbParameters,
    radiusCutoff: number,
  ) {
    const cutoff = Math.min(radiusCutoff, ENDLESS);
    const starts = Array.from(radii, (radius) => radius - offset);
    const scaled = starts.map((start, atom) => start * screens[atom]);
    const [start, reach] = [largest(starts), largest(scaled)];
    const neckGap = NECK_GAP + 2 * offset;
    const seriesFrom = Math.max(4 * reach, start + reach);
    const necksTo = necks ? 2 * start + neckGap : 0;
    const least = Math.max(seriesFrom + reach, necksTo);
    if (!(cutoff >= least)) {
      throw new InputError(`these radii need a cutoff of Born radii (rgbmax) of at least ${Math.ceil(least)} Å`);
    }
    const spheres = [starts, scaled, scaled.map((radius) => (cutoff - Math.abs(radius)) ** 2)];
    this.record = atoms.workspace.record('CutDescreening', {
      spheres: atoms.columns(spheres.length, (column, atom) => spheres[column][atom]),
      cutoff,
      seriesFrom: seriesFrom ** 2,
      edgeFrom: (cutoff - reach) ** 2,
      edgeTo: (cutoff + reach) ** 2,
      necksTo: necksTo ** 2,
      neckGap,
      ...(necks ? neckColumns(atoms, necks, (atom) => screens[atom] === 0) : { classOf: null, neckColumns: null }),
    });
  }

  /** Adds what the block's pairs give to the integral of each slot, in an array of the arena. */
  add(block: PairBlock, integrals: Float64Array): void {
    const { workspace, length, count } = this.atoms;
    workspace.temporary((scratch) => {
      const columns = scratch.array(Float32Array, block.tasks * length);
      scratch.run('sumCutIntegrals', block.tasks, block.record, this.record, columns);
      scratch.call('collectCutIntegrals', block.record, columns, block.tasks, count, integrals);
    });
  }
}
