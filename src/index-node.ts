export * from './index.js';
export { readStructureFile } from './node/files.js';
