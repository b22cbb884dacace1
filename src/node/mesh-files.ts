import { InputError } from '../../core/errors.js';
import type { Mesh } from '../../surfaces/mesh/mesh.js';
import { readMsms } from '../formats/mesh/read-msms.js';
import type { MeshFormat } from '../formats/mesh/write-mesh.js';
import { readInputFile } from './files.js';

const MSMS_ENDING = /\.(vert|face)(\.gz)?$/i;

/** The files that a path stands for, by its ending. Either of MSMS's two stands for both. */
export function meshPaths(path: string): [MeshFormat, string][] {
  const single = (['ply', 'obj', 'stl'] as const).find((format) => path.toLowerCase().endsWith(`.${format}`));
  if (single) return [[single, path]];
  if (/\.(vert|face)$/i.test(path))
    return (['vert', 'face'] as const).map((format) => [format, path.replace(MSMS_ENDING, `.${format}`)]);
  throw new InputError('the name of a mesh must end in .ply, .obj, .stl, or .vert for the two files of MSMS', {
    file: path,
  });
}

/** Reads NAME.vert and NAME.face, given either of them or NAME. */
export async function readMsmsFiles(path: string): Promise<Mesh> {
  if (/\.(ply|obj|stl)$/i.test(path))
    throw new InputError('only the .vert and .face files of MSMS can be read', { file: path });
  const read = async (ending: string) => {
    const name = MSMS_ENDING.test(path) ? path.replace(MSMS_ENDING, `.${ending}$2`) : `${path}.${ending}`;
    return { name, content: await readInputFile(name) };
  };
  return readMsms({ vert: await read('vert'), face: await read('face') });
}
