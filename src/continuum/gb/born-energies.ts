import type { KernelRecord } from '../../../kernels/pointers.js';
import type { PairBlock, PairColumns, Span } from '../../forcefield/nonbonded/pair-blocks.js';
import { type AtomGroups, type SharedEnergy, shareTerms } from '../../forcefield/shares.js';
import { AMBER_COULOMB } from '../../molecule/units.js';
import type { AmberGbParameters } from './amber-parameters.js';
import { setBornRadius } from './born-radii.js';
import { KAPPA_SCALE } from './gb-term.js';

/** Amber's κ² at 1 mol/L, whatever the temperature and the dielectric, 1/Å². */
const KAPPA_SQUARED_PER_MOLAR = 0.10806;

type Medium = Readonly<Record<'soluteDielectric' | 'solventDielectric' | 'salt', number>>;

/** Generalized Born energies of blocks of pairs, with Amber's constants. */
export class BornEnergies {
  private readonly medium: Readonly<Record<'inside' | 'outside' | 'kappa', number>>;
  /** For each atom, Å. */
  private readonly radii: Float64Array;
  private readonly columns: Float32Array;
  private readonly record: KernelRecord<'BornEnergies'>;

  constructor(
    private readonly atoms: PairColumns,
    private readonly parameters: AmberGbParameters,
    { soluteDielectric, solventDielectric, salt }: Medium,
  ) {
    const kappa = KAPPA_SCALE * Math.sqrt(KAPPA_SQUARED_PER_MOLAR * salt);
    this.medium = { inside: 1 / soluteDielectric, outside: 1 / solventDielectric, kappa };
    this.radii = new Float64Array(atoms.count);
    this.columns = atoms.columns(2, () => 1);
    const charges = atoms.columns(1, (_, atom) => parameters.charges[atom] * Math.sqrt(AMBER_COULOMB));
    this.record = atoms.workspace.record('BornEnergies', { ...this.medium, charges, radii: this.columns });
  }

  /** Sets the Born radii from the integral of each slot. */
  setRadii(integrals: Float64Array): void {
    const { radii, columns, parameters } = this;
    const { count, length, atomOfSlot } = this.atoms;
    for (let slot = 0; slot < count; slot++) radii[atomOfSlot[slot]] = integrals[slot];
    for (let atom = 0; atom < count; atom++) setBornRadius(parameters, atom, radii);
    for (let slot = 0; slot < count; slot++) {
      const atom = atomOfSlot[slot];
      radii[atom] = radii[parameters.hosts[atom]];
      columns[slot] = radii[atom];
      columns[length + slot] = 1 / radii[atom];
    }
  }

  ofPairs(block: PairBlock): SharedEnergy {
    return block.sum(1, (rowSums, tables) =>
      this.atoms.workspace.run('sumBornEnergies', block.tasks, block.record, this.record, rowSums, tables),
    )[0];
  }

  /** Born's ½ q² (e^(−κB)/ε_out − 1/ε_in)/B. */
  ofAtoms(span: Span, groups?: AtomGroups): SharedEnergy {
    const { inside, outside, kappa } = this.medium;
    const atoms = this.atoms.atomOfSlot.subarray(...span);
    const energies = new Float64Array(atoms.length);
    for (let index = 0; index < atoms.length; index++) {
      const charge = this.parameters.charges[atoms[index]];
      const radius = this.radii[atoms[index]];
      energies[index] =
        (AMBER_COULOMB * charge * charge * (outside * Math.exp(-kappa * radius) - inside)) / (2 * radius);
    }
    return shareTerms(energies, atoms, groups);
  }
}
