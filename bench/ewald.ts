import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import {
  createEvaluator,
  type EvaluatorOptions,
  type MdOptions,
  md,
  pspcWater,
  readStructureFile,
  readTinker,
  readTinkerFiles,
  type TinkerInput,
} from '../src/index-node.js';
import type { SystemInput } from '../src/workflows/system.js';
import { crystalOf, expand, inputOf } from '../test/support/crystals.js';
import { referencePath } from '../test/support/reference-data.js';
import { printTable } from './measure.js';

/** D. */
const DIPOLE_TOLERANCE = 1e-5;
const SIDE = 18.643;

const inBox = (name: string) => referencePath(`amoeba/cases/water_box/${name}`);

/** For each system, the least ms for energy and forces from dipoles of zero. They take turns, so that all meet the same load. */
async function evaluationTimes(
  systems: readonly (readonly [SystemInput, EvaluatorOptions?])[],
  runs: number,
): Promise<number[]> {
  const evaluators = await Promise.all(
    systems.map(([input, options]) => createEvaluator(input, { dipoleTolerance: DIPOLE_TOLERANCE, ...options })),
  );
  const times = systems.map(() => Number.POSITIVE_INFINITY);
  for (let run = 0; run < runs; run++) {
    for (const [index, { molecule, evaluate }] of evaluators.entries()) {
      const start = performance.now();
      evaluate(molecule.positions, new Float64Array(molecule.positions.length));
      times[index] = Math.min(times[index], performance.now() - start);
    }
  }
  for (const evaluator of evaluators) evaluator.release();
  return times;
}

async function stepTime(input: TinkerInput, options: MdOptions): Promise<number> {
  const run = { timeStep: 0.001, steps: 400, seed: 1, dipoleTolerance: DIPOLE_TOLERANCE };
  return 86.4 / (await md(input, { ...run, ...options })).nanosecondsPerDay;
}

/** The box of 216 waters with the types 1 and 2, repeated along each edge. */
async function waters(counts: readonly number[]) {
  const { positions } = await readStructureFile(inBox('water_box.pdb'));
  const molecules = Array.from({ length: 216 * counts[0] * counts[1] * counts[2] }, (_, n) => {
    const copy = Math.floor(n / 216);
    const shifts = [
      copy % counts[0],
      Math.floor(copy / counts[0]) % counts[1],
      Math.floor(copy / counts[0] / counts[1]),
    ];
    const placeOf = (atom: number) =>
      shifts.map((shift, axis) => positions[9 * (n % 216) + 3 * atom + axis] + SIDE * shift);
    return [0, 1, 2].map((atom) => ({ type: atom ? 2 : 1, place: placeOf(atom) }));
  });
  return { molecules, cell: [...counts.map((count) => SIDE * count), 90, 90, 90] };
}

async function besideOpenmm(): Promise<void> {
  const command = ['bench/ewald-openmm.py', inBox('water_box.pdb'), String(DIPOLE_TOLERANCE)];
  const peer = 1000 * JSON.parse(execFileSync('/usr/bin/python3', command, { encoding: 'utf8' })).seconds;
  const amoeba = await readTinkerFiles(inBox('water_box.xyz'), { key: inBox('pme.key') });
  const { molecules, cell } = await waters([1, 1, 1]);
  const pspc = pspcWater(inputOf('drude', molecules, cell));
  const rows = [];
  for (const [name, input, options] of [
    ['AMOEBA', amoeba, {}],
    ['AMOEBA, no predictor', amoeba, { predictor: 'none' }],
    ['AMOEBA, constant pressure', amoeba, { pressure: 1 }],
    ['Gaussian multipoles', inputOf('gaussian', molecules, cell), {}],
    ['Bond capacities', inputOf('capacity', molecules, cell), {}],
    ['PSPC, relaxed', pspc, { drude: 'relaxed' }],
    ['PSPC, cold', pspc, {}],
  ] as const) {
    const time = await stepTime(input, options);
    rows.push({
      '216 waters': name,
      'ms a step': time.toFixed(1),
      'Times faster': input === amoeba ? (peer / time).toFixed(0) : '',
    });
  }
  printTable([{ '216 waters': 'OpenMM, AMOEBA', 'ms a step': peer.toFixed(0), 'Times faster': 1 }, ...rows]);
}

async function scaling(): Promise<void> {
  const parameters = readFileSync(referencePath('amoeba/params/amoebabio18.prm'));
  const boxes: TinkerInput[] = [];
  for (const counts of [
    [1, 1, 1],
    [2, 2, 1],
    [2, 2, 2],
    [3, 3, 2],
    [4, 4, 2],
  ]) {
    const { molecules, cell } = await waters(counts);
    const { structure, types } = inputOf('amoeba', molecules, cell);
    const { keywordFiles } = readTinker({ xyz: '1\n1 O 0 0 0 349', parameters });
    boxes.push({ structure, types: types.map((type) => 348 + type), keywordFiles });
  }
  const times = await evaluationTimes(
    boxes.map((box) => [box]),
    5,
  );
  printTable(
    boxes.map(({ types: { length: atoms } }, n) => ({
      Atoms: atoms,
      ms: times[n].toFixed(0),
      'µs over N ln N': ((1000 * times[n]) / (atoms * Math.log(atoms))).toFixed(1),
    })),
  );
}

async function symmetry(): Promise<void> {
  const gains: [number, number][] = [];
  for (let number = 2; number <= 230; number++) {
    const { cell, molecules } = crystalOf(number, 8);
    const [unit, whole] = await evaluationTimes(
      [
        [inputOf('amoeba', molecules, cell), { spaceGroup: `${number}`, threads: 1 }],
        [inputOf('amoeba', expand(molecules, cell, `${number}`), cell), { threads: 1 }],
      ],
      number < 195 ? 25 : 5,
    );
    gains.push([whole / unit, number]);
  }
  gains.sort((a, b) => a[0] - b[0]);
  const show = ([gain, number]: [number, number]) => `${gain.toFixed(2)} (group ${number})`;
  printTable([
    {
      'Whole cell over asymmetric unit': 'Groups 2 to 230',
      Least: show(gains[0]),
      Median: show(gains[114]),
      Most: show(gains[228]),
    },
  ]);
}

/** Particle mesh Ewald beside OpenMM; its growth with size; and the gain from symmetry. */
export async function run(): Promise<void> {
  await besideOpenmm();
  await scaling();
  await symmetry();
}
