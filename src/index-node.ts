import { setPlatform } from '../kernels/platform.js';
import { nodePlatform } from './node/platform.js';

export * from './index.js';
export { readStructureFile } from './node/files.js';
export { readTinkerFiles } from './node/tinker-files.js';

setPlatform(nodePlatform);
