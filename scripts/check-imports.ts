import { readFileSync } from 'node:fs';
import { filesUnder } from './files.js';
import { importFaults } from './layers.js';

const files = ['core', 'kernels', 'grids', 'surfaces', 'solvers', 'src'].flatMap((root) => filesUnder(root, '.ts'));
const faults = files.flatMap((file) => importFaults(file, readFileSync(file, 'utf8')));
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files: ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;
