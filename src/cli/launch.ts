// The installed command. It runs the bundled program with the bytecode that the build saved, because compiling it
// takes longer than solving a small protein. Another version of Node rejects the bytecode and compiles as usual.
// It is built as CommonJS, which spares Node the start of its loader for ES modules.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

/**
 * Node 20 optimizes a function so early that, for one protein, compiling costs more than it saves. This lets each run
 * 15 times longer first. Any change of a flag makes V8 reject saved bytecode from then on, also that of new threads.
 */
function optimizeLater(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { setFlagsFromString }: typeof import('node:v8') = createRequire(__filename)('node:v8');
  setFlagsFromString('--interrupt-budget=1000000');
}

const isPrepare = process.argv[2] === 'prepare';
const filename = join(__dirname, 'command', 'main.cjs');
// Bytecode is loaded whole, so the command that needs no kernels has its own.
const bytecodeFile = join(__dirname, 'command', isPrepare ? 'prepare.bytecode' : 'main.bytecode');
// The build leaves only ASCII in it, which spares decoding.
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});
script.runInThisContext()(createRequire(filename), filename);
if (process.env.KIRKWOOD_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
else if (isPrepare) optimizeLater();
