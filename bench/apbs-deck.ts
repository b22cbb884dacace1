import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { boundingBox, centerOf, sidesOf } from '../grids/box.js';
import { readStructureFile } from '../src/index-node.js';
import { inTemporaryFolder, measureProcess } from './measure.js';

const KILOJOULES = 4.184;

/** Runs a deck in its folder, with APBS or a `command` that prints as it does. `kilojoules` is the deck's last print. */
export function runDeck(path: string, command: readonly string[] = ['apbs']) {
  const usage = measureProcess([...command, basename(path)], 1, dirname(path));
  const printed = [...usage.stdout.matchAll(/Global net (?:ELEC )?energy = (\S+)/g)];
  const kilojoules = Number(printed.at(-1)?.[1]);
  return { ...usage, kilojoules, energy: kilojoules / KILOJOULES };
}

/** Runs APBS on a copy of the deck's folder. */
export const runExampleDeck = (path: string) =>
  inTemporaryFolder((folder) => {
    cpSync(dirname(path), folder, { recursive: true });
    return runDeck(join(folder, basename(path)));
  });

export interface ApbsProblem {
  /** The grid of 0.5 Å holds these points, with at least `margin` Å around them. */
  readonly positions: Float64Array;
  readonly margin: number;
  /** mol/L. */
  readonly salt: number;
  readonly equation: 'lpbe' | 'npbe';
  readonly surface: 'mol' | 'smol';
}

/** The usual two solves for each solvation energy, in dielectrics 1 and 80, on 32n + 1 points along each axis. */
function apbsDeck(files: readonly string[], { positions, margin, salt, equation, surface }: ApbsProblem): string {
  const box = boundingBox(positions);
  const points = sidesOf(box).map((side) => 32 * Math.ceil((side + 2 * margin) / 0.5 / 32) + 1);
  const geometry = `dime ${points.join(' ')} grid 0.5 0.5 0.5 gcent ${centerOf(box).join(' ')}`;
  const model = `bcfl mdh pdie 1 chgm spl0 srfm ${surface} srad 1.4 swin 0.3 sdens 10 temp 298.15`;
  const ions = salt > 0 ? [1, -1].map((charge) => `ion charge ${charge} conc ${salt} radius 2`).join(' ') : '';
  const solve = (name: string, molecule: number, solvent: string) =>
    `elec name ${name}${molecule} mg-manual ${geometry} mol ${molecule} ${model} ${solvent} calcenergy total calcforce no end`;
  const partners = files.slice(1).map((_, index) => ` - solvent${index + 2} + vacuum${index + 2}`);
  return [
    `read ${files.map((file) => `mol pqr ${file}`).join(' ')} end`,
    ...files.flatMap((_, index) => [
      solve('solvent', index + 1, `${equation} ${ions} sdie 80`),
      solve('vacuum', index + 1, 'lpbe sdie 1'),
    ]),
    `print elecEnergy solvent1 - vacuum1${partners.join('')} end`,
    'quit\n',
  ].join('\n');
}

/** The polar solvation energy of the first of these PQR files' contents, less those of the others. */
export const solvatePqrs = (pqrs: readonly string[], problem: ApbsProblem, command?: readonly string[]) =>
  inTemporaryFolder((folder) => {
    const files = pqrs.map((_, index) => `${index}.pqr`);
    for (const [index, file] of files.entries()) writeFileSync(join(folder, file), pqrs[index]);
    writeFileSync(join(folder, 'deck.in'), apbsDeck(files, problem));
    return runDeck(join(folder, 'deck.in'), command);
  });

/** With salt, the solvent takes the nonlinear equation. */
export async function solveWithApbs(path: string, salt = 0) {
  const { positions } = await readStructureFile(path);
  const equation = salt > 0 ? 'npbe' : 'lpbe';
  return solvatePqrs([readFileSync(path, 'utf8')], { positions, margin: 8, salt, equation, surface: 'mol' });
}
