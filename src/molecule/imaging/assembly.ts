import { addScaled, pointAt, type Vector } from '../../../grids/vector.js';
import type { Contact } from './contacts.js';
import { isNoShift, type Lattice, NO_SHIFT, type Shift } from './lattice.js';
import type { Molecules } from './molecules.js';

/** Atoms by which a molecule that touches nothing, and each large one in place, are seen. */
const [OWN_SAMPLES, PLACED_SAMPLES] = [24, 300];

/** An image of a molecule, and its contacts with those in place. */
export interface Offer {
  readonly molecule: number;
  readonly shift: Shift;
  score: number;
}

export interface WholeFrame {
  readonly molecules: Molecules;
  readonly positions: Float64Array;
  readonly lattice: Lattice;
  readonly contacts: readonly (readonly Contact[])[];
  /** The weight of a molecule's contacts where the frame has it, against those of its other images. */
  readonly inertia: number;
}

const spreadOver = (atoms: readonly number[], most: number) =>
  atoms.length <= most ? atoms : Array.from({ length: most }, (_, i) => atoms[Math.floor((i * atoms.length) / most)]);

export const bestOf = (offers: readonly Offer[]) =>
  offers.reduce((best, offer) => (offer.score > best.score ? offer : best));

/** Molecules that are put in place one after another. */
export class Assembly {
  /** Undefined for a molecule that is not yet in place. */
  readonly shifts: (Shift | undefined)[];
  private readonly offers = new Map<number, Map<string, Offer>>();
  private readonly landmarks: Vector[] = [];

  constructor(private readonly frame: WholeFrame) {
    this.shifts = frame.contacts.map(() => undefined);
  }

  /** Molecules that touch nothing are later drawn to the landmarks. */
  place(molecule: number, shift: Shift, isLandmark: boolean): void {
    const { contacts, inertia, lattice, molecules, positions } = this.frame;
    this.shifts[molecule] = shift;
    this.offers.delete(molecule);
    for (const { other, pairs, shift: relative } of contacts[molecule]) {
      if (this.shifts[other]) continue;
      const total = addScaled(shift, relative, 1);
      const images = this.offers.get(other) ?? new Map<string, Offer>();
      const offer = images.get(`${total}`) ?? { molecule: other, shift: total, score: 0 };
      offer.score += isNoShift(relative) ? inertia * pairs : pairs;
      this.offers.set(other, images.set(`${total}`, offer));
    }
    if (!isLandmark) return;
    const translation = lattice.translation(shift);
    for (const atom of spreadOver(molecules.members[molecule], PLACED_SAMPLES)) {
      this.landmarks.push(addScaled(pointAt(positions, atom), translation, 1));
    }
  }

  /** The best image of each molecule that touches those in place. */
  bestOffers(): Offer[] {
    return [...this.offers.values()].map((images) => bestOf([...images.values()]));
  }

  /** The image whose atoms come nearest to a landmark. Centres would mislead for long molecules. */
  nearestImage(molecule: number): Shift {
    const { lattice, molecules, positions } = this.frame;
    const landmarks = this.landmarks;
    const stride = Math.ceil(landmarks.length / (2 * PLACED_SAMPLES));
    const shift = new Int32Array(3);
    let [least, nearest] = [Number.POSITIVE_INFINITY, NO_SHIFT];
    for (const atom of spreadOver(molecules.members[molecule], OWN_SAMPLES)) {
      const [x, y, z] = pointAt(positions, atom);
      for (let index = 0; index < landmarks.length; index += stride) {
        const landmark = landmarks[index];
        const square = lattice.shortestImage(x - landmark[0], y - landmark[1], z - landmark[2], shift);
        if (square < least) [least, nearest] = [square, pointAt(shift, 0)];
      }
    }
    return nearest;
  }
}
