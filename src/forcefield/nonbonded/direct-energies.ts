import type { KernelRecord } from '../../../kernels/pointers.js';
import { AMBER_COULOMB } from '../../molecule/units.js';
import type { SharedEnergy } from '../shares.js';
import type { PairBlock, PairColumns } from './pair-blocks.js';
import type { FixedChargeParameters } from './parameters.js';
import { scaledPairs } from './scaled-pairs.js';

/** Lennard-Jones and Coulomb energies of blocks of pairs in vacuum, without the 1-4 pairs, with Amber's constant. */
export class DirectEnergies {
  private readonly record: KernelRecord<'DirectEnergies'>;

  constructor(
    private readonly atoms: PairColumns,
    { charges, classOf, repulsion, dispersion, exclusions }: FixedChargeParameters,
  ) {
    const { workspace, count, atomOfSlot } = atoms;
    const slotOf = new Int32Array(count);
    for (let slot = 0; slot < count; slot++) slotOf[atomOfSlot[slot]] = slot;
    const classes = Math.sqrt(repulsion.length);
    const excluded = Int32Array.from(exclusions).map((atom) => slotOf[atom]);
    this.record = workspace.record('DirectEnergies', {
      charges: atoms.columns(1, (_, atom) => charges[atom] * Math.sqrt(AMBER_COULOMB)),
      classOf: atoms.integers(classOf),
      classColumns: atoms.columns(2 * classes, (column, atom) => {
        return (column % 2 ? dispersion : repulsion)[(column >> 1) * classes + classOf[atom]];
      }),
      exclusions: scaledPairs(workspace, count, [excluded], [0]),
    });
  }

  of(block: PairBlock): Record<'vdw' | 'electrostatic', SharedEnergy> {
    const [vdw, electrostatic] = block.sum(2, (rowSums, tables) =>
      this.atoms.workspace.run('sumDirectEnergies', block.tasks, block.record, this.record, rowSums, tables),
    );
    return { vdw, electrostatic };
  }
}
