import { existsSync, readdirSync } from 'node:fs';

/** The paths under `folder` that end in `suffix`, sorted, with forward slashes. */
export function filesUnder(folder: string, suffix: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(suffix))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();
}
