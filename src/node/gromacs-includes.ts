import { readFileSync, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import type { Include } from '../formats/gromacs/preprocess.js';
import { checkInputSize } from '../formats/limits.js';
import { explaining } from './files.js';

const USUAL_LIBRARIES = ['/usr/local/gromacs/share/gromacs/top', '/usr/share/gromacs/top'];

/** GMXLIB, then the force fields of the GROMACS that GMXRC, the path or a usual installation points to. */
function libraries({ GMXLIB = '', GMXDATA, PATH = '' }: NodeJS.ProcessEnv): string[] {
  const folders = (list: string) => list.split(delimiter).filter(Boolean);
  return [
    ...folders(GMXLIB),
    ...(GMXDATA ? [join(GMXDATA, 'top')] : []),
    ...folders(PATH).map((folder) => join(folder, '../share/gromacs/top')),
    ...USUAL_LIBRARIES,
  ];
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Finds a file beside the one that includes it or those that led there, in the working folder, or in a library. */
export function gromacsIncludes(environment: NodeJS.ProcessEnv = process.env): Include {
  const searchPaths = new Map<string, readonly string[]>();
  const last = ['.', ...libraries(environment)];
  return (path, from) => {
    const folders = [dirname(from), ...(searchPaths.get(from) ?? last)];
    for (const name of isAbsolute(path) ? [path] : folders.map((folder) => join(folder, path))) {
      const size = sizeOfFile(name);
      if (size === undefined) continue;
      checkInputSize(size, name);
      searchPaths.set(name, folders);
      return { name, content: explaining('read', name, () => readFileSync(name)) };
    }
    return undefined;
  };
}
