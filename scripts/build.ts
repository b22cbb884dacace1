import { execSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Metafile } from 'esbuild';

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  splitting: true,
  outdir: 'dist',
  metafile: true,
  charset: 'utf8',
  logLevel: 'warning',
} satisfies BuildOptions;

/** Dependencies are bundled, because loading them file by file takes longer than solving a small protein. */
async function bundle(): Promise<Metafile[]> {
  const library = await build({
    ...common,
    entryPoints: ['src/index.ts', 'src/index-node.ts'],
    chunkNames: 'library/[name]-[hash]',
  });
  const command = await build({
    ...common,
    entryPoints: { cli: 'src/cli/main.ts' },
    chunkNames: 'command/[name]-[hash]',
    minifyWhitespace: true,
    minifySyntax: true,
    // The bundled CommonJS packages call require() for Node's own modules.
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
  });
  writeFileSync('dist/cli.js', `#!/usr/bin/env node\n${readFileSync('dist/cli.js', 'utf8')}`);
  chmodSync('dist/cli.js', 0o755);
  return [library.metafile, command.metafile];
}

function writeBundledLicences(bundles: readonly Metafile[]): void {
  const inputs = bundles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled but has no licence file`);
    return `# ${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', notices.join('\n'));
}

rmSync('dist', { recursive: true, force: true });
execSync('tsc --project tsconfig.types.json', { stdio: 'inherit' });
writeBundledLicences(await bundle());
