import { setPlatform } from '../kernels/platform.js';
import { nodePlatform } from './node/platform.js';

export * from './index.js';
export { readStructureFile } from './node/files.js';
export type { MmpbsaFileOptions, MmpbsaPaths, MmpbsaShardOptions } from './node/mmpbsa/options.js';
export { mmpbsaFiles, mmpbsaShard, type ShardOutcome } from './node/mmpbsa/run.js';
export { readTinkerFiles } from './node/tinker-files.js';

setPlatform(nodePlatform);

export { readMsmsFiles } from './node/mesh-files.js';
