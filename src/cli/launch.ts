// The installed command. It runs the bundled program with the bytecode that the build saved, because compiling it
// takes longer than solving a small protein. Another version of Node rejects the bytecode and compiles as usual.
// It is built as CommonJS, which spares Node the start of its loader for ES modules.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command', 'main.cjs');
// Bytecode is loaded whole, so the command that needs no kernels has its own.
const bytecodeFile = join(__dirname, 'command', process.argv[2] === 'prepare' ? 'prepare.bytecode' : 'main.bytecode');
const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});
if (process.env.KIRKWOOD_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
script.runInThisContext()(createRequire(filename));
