import { test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { expectNear } from '../support/figures.js';
import { referencePath } from '../support/reference-data.js';

/** Chen, Baker and Wei 2010, Table 11: the polar energy, and the measured total. */
const SMALL = {
  ...{ 'glycerol-triacetate': [-12.44, -8.84], 'benzyl-bromide': [-4.89, -2.38], 'benzyl-chloride': [-5.02, -1.93] },
  ...{ 'm-bis-trifluoromethyl-benzene': [-3.22, 1.07], 'nn-dimethyl-p-methoxybenzamide': [-9.2, -11.01] },
  ...{ 'nn-4-trimethylbenzamide': [-7.67, -9.76], 'bis-2-chloroethyl-ether': [-4.22, -4.23] },
  ...{ '11-diacetoxyethane': [-8.24, -4.97], '11-diethoxyethane': [-4.4, -3.28], '14-dioxane': [-5.65, -5.05] },
  ...{ 'diethyl-propanedioate': [-7.85, -6], dimethoxymethane: [-4.52, -2.93], '12-diethoxyethane': [-4.31, -3.54] },
  ...{ 'ethylene-glycol-diacetate': [-8.43, -6.34], 'diethyl-sulfide': [-2.39, -1.43] },
  ...{ 'phenyl-formate': [-7.84, -4.08], imidazole: [-11.27, -9.81] },
};

/** Their Table 13, with the enlarged radii. */
const PROTEINS = Object.entries({
  ...{
    '1ajj': -1178.5,
    '2erl': -935.8,
    '1fca': -1200.6,
    '2pde': -843,
    '1sh1': -771.8,
    '1ptq': -866.2,
    '1uxc': -1125.7,
  },
  ...{
    '1vjw': -1226.6,
    '1mbg': -1328.2,
    '1r69': -1072.7,
    '1a2s': -1900.3,
    '1svr': -1704.6,
    '1frd': -2844.8,
    '1a63': -2380.5,
  },
});

const flowOf = async (file, options = {}) =>
  solvate(await readStructureFile(referencePath(`pb/${file}.pqr`)), {
    method: 'geoflow',
    solventDielectric: 80,
    ...options,
  });

test("Nicholls' molecules have the paper's polar energies, by either kind of step", async () => {
  const [polar, measured, steps] = [[], [], []];
  for (const [name, [published, experiment]] of Object.entries(SMALL)) {
    const { energy } = await flowOf(`nicholls17/${name}`);
    polar.push(energy.polar - published);
    measured.push(energy.total - experiment);
    steps.push((await flowOf(`nicholls17/${name}`, { flowSteps: 'adi' })).energy.total - energy.total);
  }
  const rms = (gaps) => Math.hypot(...gaps) / Math.sqrt(gaps.length);
  expectNear(rms(polar), 0, 0.5, 'against Table 11');
  expectNear(rms(steps), 0, 0.01, 'ADI against explicit');
  expectNear(rms(measured), 0, 1.9, 'against experiment');
});

test.each(PROTEINS.filter(([name]) => process.env.KIRKWOOD_SLOW || name === '1ajj' || name === '2pde'))(
  "%s has the paper's energy",
  async (name, published) => expectNear((await flowOf(`proteins/${name}`)).energy.polar / published, 1, 0.03, name),
);
