// Small systems in each polarization model, and their cells.

import { readFileSync } from 'node:fs';
import { applied, reciprocalOf, transposed } from '../../grids/matrix.js';
import type { SymmetryOperator } from '../../grids/periodic-cell.js';
import { addScaled, pointAt, subtract, type Vector, vectorOf } from '../../grids/vector.js';
import { type Evaluator, pspcWater, readTinker } from '../../src/index-node.js';
import { findSpaceGroup } from '../../src/molecule/crystal/space-groups.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import type { Cell } from '../../src/molecule/structure.js';
import { projectPath } from './command.js';
import { seededRandom } from './spheres.js';

const example = (name: string) => readFileSync(projectPath(`examples/models/${name}`), 'utf8');

const ION = 'atom 3 3 Na "Ion" 11 23 0\natom 4 4 Cl "Ion" 17 35.5 0\nvdw 3 2.6 0.1\nvdw 4 3.6 0.1\n';

/** Waters have the types 1 and 2, and two ions 3 and 4. All values are made up. */
export const MODELS = {
  amoeba: `vdwtype buffered-14-7\nradiusrule cubic-mean\nradiussize diameter\nepsilonrule hhg\n${ION}
atom 1 1 O "O" 8 16 2\natom 2 2 H "H" 1 1 1\nvdw 1 3.4 0.11\nvdw 2 2.6 0.014 0.91\nbond 1 2 500 0.96\nangle 2 1 2 48 108
mpole-13-scale 0.4\npolar-13-scale 0.5
multipole 1 -2 -2 -0.5\n0 0 0.14\n0.4\n0 -0.42\n0 0 0.02
multipole 2 1 2 0.25\n-0.04 0 -0.06\n-0.04\n0 -0.1\n-0.002 0 0.14
multipole 3 1\n0 0 0\n0\n0 0\n0 0 0\nmultipole 4 -1\n0 0 0\n0\n0 0\n0 0 0
polarize 1 0.8 0.39\npolarize 2 0.5 0.39\npolarize 3 0.12 0.39\npolarize 4 2.5 0.39`,
  gaussian: `${example('gaussian-water.prm')}${ION}charge 3 1\ncharge 4 -1\ngaussian 3 0.7 0.15\ngaussian 4 1.1 1.5`,
  capacity: `${example('capacity-water.prm')}${ION}charge 3 1\ncharge 4 -1\ngaussian 3 0.7\ngaussian 4 1.1
electronegativity 3 0 1\nelectronegativity 4 0 1`,
  drude: `electrostatics drude\nradiustype sigma\nradiussize diameter\n${ION}
atom 1 1 O "O" 8 16 2\natom 2 2 H "H" 1 2 1\nvdw 1 3.2 0.15\nvdw 2 1 0.02\nbond 1 2 450 0.96\nangle 2 1 2 55 105
charge 1 -0.7\ncharge 2 0.35\ncharge 3 1\ncharge 4 -1\ndrude 1 0.9 -1.6 1.3\ndrude 2 0.2 -0.8 1.3\ndrude 4 2 -2.5`,
};

/** A molecule is a list of atoms: three for a water, with the oxygen first, or one for an ion. */
export type Atom = { type: number; place: readonly number[] };

export function xyzOf(molecules: Atom[][], cell?: readonly number[]): string {
  const lines: string[] = [];
  for (const atoms of molecules) {
    const first = lines.length + 1;
    const bondsOf = (n: number) => (atoms.length === 1 ? '' : n === 0 ? `${first + 1} ${first + 2}` : first);
    for (const [n, { type, place }] of atoms.entries())
      lines.push(
        `${first + n} ${['', 'O', 'H', 'Na', 'Cl'][type]} ${place.map((value) => value.toFixed(14)).join(' ')} ${type} ${bondsOf(n)}`,
      );
  }
  return [lines.length, ...(cell ? [cell.join(' ')] : []), ...lines, ''].join('\n');
}

export const inputOf = (
  model: keyof typeof MODELS | 'pspc',
  molecules: Atom[][],
  cell?: readonly number[],
  key = '',
) => {
  const input = readTinker({ xyz: xyzOf(molecules, cell), parameters: model === 'pspc' ? [] : MODELS[model], key });
  return model === 'pspc' ? pspcWater(input) : input;
};

/** Turned at random. */
export function waterAt(place: readonly number[], random: () => number, bond = 0.97): Atom[] {
  const direction = () => [0, 1, 2].map(() => random() - 0.5);
  const unit = (vector: number[]) => vector.map((value) => value / Math.hypot(...vector));
  const [axis, guide] = [unit(direction()), direction()];
  const along = axis.reduce((sum, value, n) => sum + value * guide[n], 0);
  const side = unit(guide.map((value, n) => value - along * axis[n]));
  const hydrogen = (sign: number) => ({
    type: 2,
    place: place.map((value, n) => value + bond * (0.59 * axis[n] + sign * 0.807 * side[n])),
  });
  return [{ type: 1, place }, hydrogen(1), hydrogen(-1)];
}

/** `count`³ waters on a cubic lattice. */
export function waterLattice(count: number, spacing = 3.15, seed = 1): Atom[][] {
  const random = seededRandom(seed);
  return Array.from({ length: count ** 3 }, (_, n) =>
    waterAt(
      [n % count, Math.floor(n / count) % count, Math.floor(n / count ** 2)].map((index) => spacing * index),
      random,
    ),
  );
}

export const TRICLINIC = [7.1, 7.6, 8.2, 82, 97, 104];

/** Three waters and two ions, which fit into `TRICLINIC`. One lies outside the first cell. */
export function brine(): Atom[][] {
  const random = seededRandom(3);
  const waters = [
    [0.2, 0.3, 0.1],
    [3.3, 0.9, 0.8],
    [1.1, 3.4, -14.2],
  ].map((place) => waterAt(place, random));
  return [...waters, [{ type: 3, place: [4.2, 4.1, 3.9] }], [{ type: 4, place: [1.3, 0.8, 4.6] }]];
}

const operatorsOf = (group: string, cell: Cell) => findSpaceGroup(group, cell)?.operators ?? [];

/** A cell of the group's family. */
export function cellOf(number: number, side: number): Cell {
  if (number <= 2) return [side, 1.1 * side, 1.2 * side, 83, 97, 102];
  if (number <= 74) return [side, 1.1 * side, 1.2 * side, 90, number <= 15 ? 103 : 90, 90];
  return number <= 194 ? [side, side, 1.2 * side, 90, 90, number <= 142 ? 90 : 120] : [side, side, side, 90, 90, 90];
}

/** Waters that keep 2.8 Å from each other and all images, in a cell with 50 Å³ for each, or as much more as that needs. */
export function crystalOf(number: number, count = 1): { cell: Cell; molecules: Atom[][] } {
  const random = seededRandom(number);
  const operators = operatorsOf(`${number}`, cellOf(number, 1));
  const places: Vector[] = [];
  for (let side = Math.cbrt(50 * count * operators.length); ; side *= 1.001) {
    const cell = cellOf(number, side);
    const [toPlace, place] = [transposed(boxOfCell(cell)), vectorOf(random)];
    const isClear = ({ rotation, translation }: SymmetryOperator, index: number) =>
      (index > 0 ? [place, ...places] : places).every((other) => {
        const gap = subtract(addScaled(applied(rotation, place), translation, 1), other);
        return (
          Math.hypot(
            ...applied(
              toPlace,
              vectorOf((n) => gap[n] - Math.round(gap[n])),
            ),
          ) > 2.8
        );
      });
    if (operators.every(isClear) && places.push(place) === count)
      return { cell, molecules: places.map((fractions) => waterAt(applied(toPlace, fractions), random)) };
  }
}

/** All copies under a space group, but of those that lie on each other only one. */
export function expand(molecules: Atom[][], cell: Cell, group: string): Atom[][] {
  const box = boxOfCell(cell);
  const [toFractions, toPlace] = [reciprocalOf(box), transposed(box)];
  return molecules.flatMap((atoms) => {
    const copies = new Map<string, Atom[]>();
    for (const { rotation, translation } of operatorsOf(group, cell)) {
      const moved = atoms.map(({ place }) =>
        addScaled(applied(rotation, applied(toFractions, pointAt(place, 0))), translation, 1),
      );
      const key = moved[0].map((value) => Math.round(1e5 * (value + 10)) % 1e5).join();
      if (!copies.has(key))
        copies.set(
          key,
          moved.map((fractions, n) => ({ type: atoms[n].type, place: applied(toPlace, fractions) })),
        );
    }
    return [...copies.values()];
  });
}

/** Central differences of an evaluator's energy, as forces. */
export function slopesOf(evaluator: Evaluator, step = 1e-4): Float64Array {
  const { positions } = evaluator.molecule;
  const energyAt = (n: number, by: number) => evaluator.evaluate(positions.with(n, positions[n] + by));
  return positions.map((_, n) => (energyAt(n, -step) - energyAt(n, step)) / (2 * step));
}

/** The largest difference over the largest entry. */
export const largestGap = (values: ArrayLike<number>, reference: ArrayLike<number>) =>
  Math.max(...Array.from(values, (value, n) => Math.abs(value - reference[n]))) /
  Math.max(...Array.from(reference, Math.abs));
