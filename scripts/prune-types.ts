import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FOLDER = join('dist', 'types');

/** Removes the declarations that the entry points do not lead to. */
export function pruneTypes(): void {
  const reached = new Set(['index.d.ts', 'index-node.d.ts'].map((name) => join(FOLDER, 'src', name)));
  for (const file of reached)
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import\()['"](\.[^'"]*)\.js['"]/g))
      reached.add(join(dirname(file), `${path}.d.ts`));
  for (const name of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }))
    if (name.endsWith('.d.ts') && !reached.has(join(FOLDER, name))) rmSync(join(FOLDER, name));
}
