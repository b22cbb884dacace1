// `npm run bench` runs every benchmark; `npm run bench -- solvate sweep` runs those named.
import { availableParallelism, cpus } from 'node:os';

const BENCHMARKS: Readonly<Record<string, () => Promise<{ run(): Promise<void> }>>> = {
  solvate: () => import('./solvate.js'),
  startup: () => import('./startup.js'),
  page: () => import('./page.js'),
  sweep: () => import('./sweep.js'),
  bem: () => import('./bem.js'),
  methods: () => import('./methods.js'),
  'pb-forces': () => import('./pb-forces.js'),
  binding: () => import('./binding.js'),
  nonlinear: () => import('./nonlinear.js'),
  periodic: () => import('./periodic.js'),
  ewald: () => import('./ewald.js'),
  continua: () => import('./continua.js'),
  reading: () => import('./reading.js'),
  amber: () => import('./amber.js'),
  preparation: () => import('./preparation.js'),
  amoeba: () => import('./amoeba.js'),
  predictors: () => import('./predictors.js'),
  minimization: () => import('./minimization.js'),
  dynamics: () => import('./dynamics.js'),
  stability: () => import('./stability.js'),
  dipoles: () => import('./dipoles.js'),
  summation: () => import('./summation.js'),
  decks: () => import('./decks.js'),
  frames: () => import('./frames.js'),
  mmpbsa: () => import('./mmpbsa.js'),
  mmgbsa: () => import('./mmgbsa.js'),
};

const requested = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = requested.filter((name) => !(name in BENCHMARKS));
if (unknown.length > 0)
  throw new Error(`no benchmark ${unknown.join(', ')}; there are ${Object.keys(BENCHMARKS).join(', ')}`);

console.log(`${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`);
for (const name of requested) {
  console.log(`\n## ${name}\n`);
  await (await BENCHMARKS[name]()).run();
}
