// The flags and files of maps and points.
import { InputError } from '../../core/errors.js';
import { listOption, type Settings, textOption } from '../../core/options.js';
import { readPoints } from '../formats/read-points.js';
import { decodeText } from '../formats/text.js';
import { writeCube } from '../formats/write-cube.js';
import { writeOpenDx } from '../formats/write-opendx.js';
import { inputName, readInputFile, writeFileAtomically } from '../node/files.js';
import type { Solvation } from '../workflows/solvate.js';
import { warn } from './batch.js';

export const mapFileOptions = {
  potential: textOption(
    'write the potential in kT/e, as an OpenDX map or as a .cube file, gzipped if it ends in .gz',
    'OUT.dx',
  ),
  dielectricMap: textOption('write the dielectric likewise', 'OUT.dx'),
  ionDensity: textOption("write the ions' net charge likewise, in e·mol/L", 'OUT.dx'),
  characteristic: textOption("write geoflow's characteristic function likewise", 'OUT.dx'),
};

export const pointOptions = {
  point: listOption('print the potential and field at this point; may be repeated', 'X,Y,Z'),
  points: textOption('print them at the points of a file, one x y z a line', 'FILE'),
};

export async function pointsFromFlags({
  point,
  points,
}: Settings<typeof pointOptions>): Promise<Float64Array | undefined> {
  const single = point.flatMap((text) => {
    const coordinates = text.split(',').map((field) => Number(field.trim() || 'x'));
    if (coordinates.length === 3 && coordinates.every(Number.isFinite)) return coordinates;
    throw new InputError(`--point must be three numbers with commas between, not "${text}"`);
  });
  if (points === undefined) return single.length > 0 ? Float64Array.from(single) : undefined;
  const name = inputName(points);
  const listed = readPoints(decodeText(await readInputFile(points), name), name);
  warn(listed, `${name}: `);
  return Float64Array.from([...single, ...listed.positions]);
}

/** Each chunk is a member of the gzip file, so the whole text is never held. */
function* gzipped(chunks: Iterable<Uint8Array>, { gzipSync }: typeof import('node:zlib')): Generator<Uint8Array> {
  for (const chunk of chunks) yield gzipSync(chunk, { level: 1 });
}

export async function writeMaps(result: Solvation, paths: Settings<typeof mapFileOptions>): Promise<void> {
  const { temperature, ionDensityOf } = result.settings;
  const titles = {
    potential: `Potential in kT/e at ${temperature} K`,
    dielectricMap: 'Dielectric constant',
    characteristic: 'Characteristic function of the solute',
    ionDensity: ionDensityOf ? `Ions of charge ${ionDensityOf} in mol/L` : 'Net charge of the ions in e mol/L',
  };
  for (const kind of ['potential', 'dielectricMap', 'ionDensity', 'characteristic'] as const) {
    const [path, map] = [paths[kind], result[kind]];
    if (!path || !map) continue;
    const isCube = /\.cube?(?:\.gz)?$/i.test(path);
    const bytes = isCube ? writeCube(map, result.molecule, titles[kind]) : writeOpenDx(map, titles[kind]);
    await writeFileAtomically(path, /\.gz$/i.test(path) ? gzipped(bytes, await import('node:zlib')) : bytes);
  }
}
