import { readTpr } from '../../formats/gromacs/read-tpr.js';
import type { TopologyFile } from '../topology/topology.js';
import { topologyFromSystem } from './topology-from-system.js';

/** Reads the topology in a GROMACS run input file. */
export const topologyFromTpr = (bytes: Uint8Array, name: string): TopologyFile =>
  topologyFromSystem(readTpr(bytes, name));
