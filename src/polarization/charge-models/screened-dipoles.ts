import { graphOf } from '../../forcefield/graph.js';
import type { Oscillator } from '../../forcefield/models/assign-models.js';
import { pairsBySeparation } from '../../forcefield/nonbonded/scaled-pairs.js';
import { COULOMB } from '../../molecule/units.js';
import type { ChargeParameters } from './charge-solute.js';

interface ScreenedPair {
  readonly points: readonly [number, number];
  /** kcal·Å/mol. */
  readonly strength: number;
  /** 1/Å. */
  readonly rate: number;
}

/**
 * Oscillators one and two bonds apart meet through 1 − (1 + s r/2) e^(−s r) times Coulomb's law, with s = (a + a′)/(α α′)^(1/6), as
 * far as their atoms' pair is scaled away. Points are the atoms, and then the oscillators.
 */
export class ScreenedDipoles {
  private readonly pairs: ScreenedPair[] = [];

  constructor({ charges, bonds, scales, occupancies }: ChargeParameters, oscillators: readonly Oscillator[]) {
    const indexOf = new Map(oscillators.map(({ atom }, index) => [atom, index]));
    const endsOf = (index: number) => [
      [oscillators[index].atom, -1],
      [charges.length + index, 1],
    ];
    for (const [step, atoms] of pairsBySeparation(graphOf(charges.length, bonds), 2).entries()) {
      for (let at = 0; at < atoms.length; at += 2) {
        const [first, second] = [indexOf.get(atoms[at]), indexOf.get(atoms[at + 1])];
        if (first === undefined || second === undefined) continue;
        const [one, other] = [oscillators[first], oscillators[second]];
        const rate = (one.thole + other.thole) / (one.polarizability * other.polarizability) ** (1 / 6);
        const strength = COULOMB * (1 - scales[step]) * one.charge * other.charge * (occupancies?.[one.atom] ?? 1);
        if (rate === 0) continue;
        for (const [a, sign] of endsOf(first))
          for (const [b, otherSign] of endsOf(second))
            this.pairs.push({ points: [a, b], strength: sign * otherSign * strength, rate });
      }
    }
  }

  /** Adds to the gradient and to the energies of the points. */
  add(positions: Float64Array, gradient: Float64Array, energies: Float64Array): void {
    for (const { points, strength, rate } of this.pairs) {
      const [a, b] = points;
      const x = positions[3 * a] - positions[3 * b];
      const y = positions[3 * a + 1] - positions[3 * b + 1];
      const z = positions[3 * a + 2] - positions[3 * b + 2];
      const r = Math.sqrt(x * x + y * y + z * z);
      const decay = Math.exp(-rate * r);
      const energy = (strength * (1 - (1 + (rate * r) / 2) * decay)) / r;
      const slope = ((strength * rate * (1 + rate * r) * decay) / 2 - energy) / (r * r);
      energies[a] += energy / 2;
      energies[b] += energy / 2;
      for (let axis = 0; axis < 3; axis++) {
        const part = slope * (positions[3 * a + axis] - positions[3 * b + axis]);
        gradient[3 * a + axis] += part;
        gradient[3 * b + axis] -= part;
      }
    }
  }
}
