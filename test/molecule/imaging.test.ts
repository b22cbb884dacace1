import { describe, expect, test } from 'vitest';
import { addScaled, pointAt, type Vector } from '../../grids/vector.js';
import { StructureBuilder } from '../../src/molecule/builder.js';
import { createFrameCheck } from '../../src/molecule/frame-check.js';
import { Lattice } from '../../src/molecule/imaging/lattice.js';
import { createImager } from '../../src/molecule/imaging.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import { gapAfterTranslation, wrapAtoms } from '../support/periodic.js';
import { movedRigidly, seededRandom } from '../support/spheres.js';

const SPACING = 2;

/** Blocks of atoms, each a molecule, given by a corner and the atoms along each axis. The last is the ligand. */
function blocks(...list: (readonly [corner: Vector, shape: Vector])[]) {
  const [points, bonds, inLigand]: number[][] = [[], [], []];
  for (const [block, [corner, [nx, ny, nz]]] of list.entries()) {
    for (let index = 0; index < nx * ny * nz; index++) {
      const at: Vector = [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
      const atom = inLigand.push(Number(block === list.length - 1)) - 1;
      if (index > 0) bonds.push(atom, atom - (at[0] > 0 ? 1 : at[1] > 0 ? nx : nx * ny));
      points.push(...addScaled(corner, at, SPACING));
    }
  }
  return { positions: Float64Array.from(points), image: createImager({ bonds, atomCount: inLigand.length, inLigand }) };
}

// biome-ignore format: one block a line
const COMPLEX = blocks(
  [[0, 0, 0], [7, 7, 7]],
  [[15, 0, 0], [7, 7, 7]],
  [[4, -3, 4], [1, 1, 1]],
  [[20, 15, 4], [3, 2, 2]],
);

const BOXES = {
  cube: boxOfCell([40, 40, 40, 90, 90, 90]),
  'truncated octahedron': boxOfCell([44, 44, 44, 109.4712206, 109.4712206, 109.4712206]),
  dodecahedron: boxOfCell([44, 44, 44, 60, 60, 90]),
  'skewed, left-handed cell': Float64Array.of(40, 0, 0, 125, 41, 0, -77, 90, -42),
};

describe.each(Object.entries(BOXES))('imaging in a %s', (_, box) => {
  const { positions, image } = COMPLEX;

  test('undoes wrapping up to a translation', () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 4; trial++) {
      const wrapped = wrapAtoms(positions, box, random);
      const given = wrapped.slice();
      expect(gapAfterTranslation(image(wrapped, box), positions)).toBeLessThan(1e-10);
      expect(wrapped).toEqual(given);
    }
  });

  test('fetches whole molecules from far images', () => {
    const scattered = positions.map((value, i) => value + (i >= 3 * 343 && i < 6 * 343 ? 70 * box[3 + (i % 3)] : 0));
    expect(gapAfterTranslation(image(scattered, box), positions)).toBeLessThan(1e-10);
  });

  test('finds the shortest image, as a search over many does', () => {
    const lattice = Lattice.of(box, 1) as Lattice;
    const random = seededRandom(2);
    for (let trial = 0; trial < 20; trial++) {
      const [x, y, z] = [0, 1, 2].map(() => 100 * random() - 50);
      const lengths = Array.from({ length: 7 ** 3 }, (_, n) => {
        const shift = pointAt(
          [1, 7, 49].map((unit) => (Math.floor(n / unit) % 7) - 3),
          0,
        );
        return Math.hypot(...addScaled([x, y, z], lattice.translation(shift), 1));
      });
      expect(Math.sqrt(lattice.shortestImage(x, y, z, new Int32Array(3)))).toBeCloseTo(Math.min(...lengths), 9);
    }
  });
});

describe('imaging', () => {
  const random = seededRandom(3);

  test('leaves a whole frame alone, also when a fit has turned it into its own images', () => {
    const { positions, image } = COMPLEX;
    const tight = boxOfCell([34, 27, 20, 90, 90, 90]);
    for (const box of [undefined, new Float64Array(9), tight]) expect(image(positions, box)).toBe(positions);
    // Regular blocks could slide through their images without a clash, which molecules cannot.
    const irregular = positions.map((value) => value + 1.2 * (random() - 0.5));
    for (let trial = 0; trial < 20; trial++) {
      const turned = movedRigidly(irregular, random);
      expect(image(turned, tight)).toBe(turned);
    }
  });

  test.each([3, 7])('joins long partners %d Å apart, whose centres are over half a cell apart', (gap) => {
    // biome-ignore format: one block a line
    const { positions, image } = blocks(
      [[0, 0, 0], [35, 3, 3]],
      [[62, 4 + gap, 0], [35, 3, 3]],
    );
    // The first edge leans, so that the image nearest by centres passes 20 Å further away.
    const box = Float64Array.of(100, -20, 0, 0, 60, 0, 0, 30, 50);
    for (let trial = 0; trial < 5; trial++) {
      expect(gapAfterTranslation(image(wrapAtoms(positions, box, random), box), positions)).toBeLessThan(1e-10);
    }
  });

  test('prefers the wide interface to a chance contact', () => {
    // biome-ignore format: one block a line
    const { positions, image } = blocks(
      [[0, 0, 0], [7, 7, 7]],
      [[14.5, 0, 0], [4, 4, 4]],
    );
    const box = boxOfCell([24.9, 40, 40, 90, 90, 90]);
    const astray = positions.map((value, i) => (i >= 3 * 343 && i % 3 === 0 ? value - box[0] : value));
    expect(gapAfterTranslation(image(astray, box), positions)).toBeLessThan(1e-10);
  });

  describe('of a membrane', () => {
    const places = Array.from({ length: 144 }, (_, n): Vector => [4 * (n % 12) - 16, 4 * Math.floor(n / 12) - 16, 0]);
    const lipids = places.filter(([x, y]) => Math.min(x, y) < 0 || Math.max(x, y) > 12);
    const { positions, image } = blocks(
      [
        [0, 0, 0],
        [7, 7, 7],
      ],
      ...lipids.map((place) => [place, [1, 1, 6]] as const),
      [
        [4, 4, 15],
        [2, 2, 2],
      ],
    );
    const box = boxOfCell([48, 48, 60, 90, 90, 90]);

    test('leaves the patch as it is', () => expect(image(positions, box)).toBe(positions));

    test('gathers wrapped lipids around the protein', () => {
      const imaged = image(wrapAtoms(positions, box, random), box);
      const around = imaged.map((value, i) => value - imaged[i % 3] - 6);
      expect(Math.max(...around.map(Math.abs))).toBeLessThan(26.1);
      const withoutLipids = (all: Float64Array) => Float64Array.of(...all.subarray(0, 3 * 343), ...all.subarray(-24));
      expect(gapAfterTranslation(withoutLipids(imaged), withoutLipids(positions))).toBeLessThan(1e-10);
    });
  });
});

describe('the frame check', () => {
  const builder = new StructureBuilder();
  builder.addResidue({ name: 'MOH', chain: 'A', number: 7, insertionCode: '' });
  for (const name of ['C', 'O', 'H', 'LP', 'NA']) builder.addAtom({ name, x: 0, y: 0, z: 0 });
  const built = builder.build({ source: 'methanol' });
  const atoms = { ...built.atoms, elements: ['C', 'O', 'H', '', 'Na'] };
  const check = createFrameCheck({ ...built, atoms, bonds: Int32Array.of(0, 1, 1, 2, 1, 3) });
  const good = Float64Array.of(0, 0, 0, 1.4, 0, 0, 1.8, 0.9, 0, 1.5, 0, 0, 5, 0, 0);

  test('passes a virtual site that lies on its parent', () => expect(check(good)).toBeUndefined());

  test.each([
    [6, 4.4, /bond between O of MOH A 7 and H of MOH A 7 is 3.13 Å long\. .* another order/],
    [0, -38.6, /C of MOH A 7 and O of MOH A 7 is 40.00 Å long\. .* periodic boundary/],
    [12, 0.1, /C of MOH A 7 and NA of MOH A 7 lie on top of one another, 0.10 Å/],
    [13, Number.NaN, /NA of MOH A 7 has the coordinate NaN/],
  ])('names the atoms if coordinate %d is %d', (index, value, message) => {
    expect(check(good.with(index, value))).toMatch(message);
  });
});
