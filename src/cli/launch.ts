// The installed command. It runs the bundled program with the bytecode that the build saved, because compiling it
// takes longer than solving a small protein. Another version of Node rejects the bytecode and compiles as usual.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Importing these would also load their optional parts.
const { existsSync, readFileSync, writeFileSync }: typeof import('node:fs') = require('node:fs');
const { Script }: typeof import('node:vm') = require('node:vm');

const filename = require.resolve('./command/main.cjs');
const bytecodeFile = `${filename}.bytecode`;
const script = new Script(`(function (require, module, exports) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});
if (process.env.KIRKWOOD_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
const module = { exports: {} };
script.runInThisContext()(createRequire(filename), module, module.exports);
