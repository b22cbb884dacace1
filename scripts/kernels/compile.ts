import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { filesUnder } from '../files.js';
import { kernelsOf, recordsOf } from './declarations.js';
import { dispatchSource, moduleSource } from './generate.js';

const MODULE_FILE = 'kernels/generated/module.ts';

/** Three pages hold the module's constants; the fourth is the pool's control block. */
const FLAGS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads', '--use', 'abort='],
  // Entry files export their records (235), and pointers have 32 bits by design (201).
  ...['--disableWarning', '235', '--disableWarning', '201'],
  ...['--importMemory', '--sharedMemory', '--noExportMemory', '--initialMemory', '3', '--maximumMemory', '65536'],
];

const read = (file: string) => readFileSync(file, 'utf8');

/** A decorator on a function is not TypeScript, so sources write it as a comment that linters can parse. */
const withDecorators = (source: string) => source.replace(/^\/\/ @inline$/gm, '@inline');

async function assemble(entries: readonly string[]): Promise<Uint8Array> {
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  // Function names cost a few kilobytes and make profiles readable.
  const { error, stderr } = await asc.main([...entries, ...FLAGS, '--debug', '--outFile', 'kernels.wasm'], {
    readFile: (file) => (existsSync(file) ? withDecorators(read(file)) : null),
    writeFile: (_file, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(`the kernels did not compile\n${stderr.toString()}`);
  return binary;
}

/** Compiles kernels/assembly into kernels/generated, unless nothing changed. */
export async function compileKernels(): Promise<void> {
  const files = filesUnder('kernels/assembly', '.ts');
  const inputs = [...files, ...filesUnder('scripts/kernels', '.ts')].flatMap((file) => [file, read(file)]);
  const stamp = `// Generated from sources with hash ${createHash('sha256').update(inputs.join()).digest('hex')}\n`;
  if (existsSync(MODULE_FILE) && read(MODULE_FILE).startsWith(stamp)) return;

  const entries = files.filter((file) => file.endsWith('.kernel.ts'));
  const kernels = entries.flatMap((file) => kernelsOf(file, read(file)));
  const records = files.flatMap((file) => recordsOf(file, read(file)));
  mkdirSync('kernels/generated', { recursive: true });
  writeFileSync('kernels/generated/dispatch.ts', dispatchSource(kernels, records));
  writeFileSync(MODULE_FILE, stamp + moduleSource(await assemble(entries), kernels, records));
}
