import { readFileSync } from 'node:fs';
import { bytesSource } from '../src/index-node.js';
import { readTopologyFile } from '../src/node/topology-files.js';
import { referencePath } from '../test/support/reference-data.js';

export const RAS_RESIDUES = 166;

/** The topology and the trajectory. */
export const RAS_RAF = ['ras-raf_complex.prmtop', 'prod_complex.mdcrd'].map((file) =>
  referencePath(`mmpbsa/amber_ras_raf/${file}`),
);

export const openRasRaf = async () => ({
  topology: await readTopologyFile(RAS_RAF[0]),
  trajectory: bytesSource('prod_complex.mdcrd', readFileSync(RAS_RAF[1])),
});
