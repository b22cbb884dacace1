import { compileKernels } from './kernels/compile.js';

await compileKernels();
