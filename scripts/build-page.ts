import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type Metafile } from 'esbuild';

async function bundled(entry: string) {
  const options = { bundle: true, minify: true, format: 'iife', target: 'es2023', legalComments: 'eof' } as const;
  const { outputFiles, metafile } = await build({ ...options, entryPoints: [entry], write: false, metafile: true });
  const { text } = outputFiles[0];
  if (/<\/(?:script|style)|<!--/i.test(text)) throw new Error(`the bundle of ${entry} would end its element`);
  return { text, metafile };
}

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Writes the viewer as one file. Its policy lets it run only its own code, and reach no address. */
export async function buildPage(): Promise<Metafile[]> {
  const [style, worker, script] = await Promise.all(
    ['page.css', 'worker.ts', 'page.ts'].map((name) => bundled(`src/viewer/${name}`)),
  );
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script.text)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style.text)}`,
    "worker-src blob:; img-src data:; form-action 'none'; base-uri 'none'",
  ];
  const parts: Readonly<Record<string, string>> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />`,
    style: `<style>${style.text}</style>`,
    scripts: `<script type="text/plain" id="worker">${worker.text}</script>\n<script>${script.text}</script>`,
  };
  mkdirSync('dist/viewer', { recursive: true });
  const template = readFileSync('src/viewer/page.html', 'utf8').replaceAll('\r\n', '\n');
  writeFileSync(
    'dist/viewer/index.html',
    template.replace(/<!-- (\w+) -->/g, (_, name) => parts[name]),
  );
  return [worker.metafile, script.metafile];
}
