import { posix } from 'node:path';

/** A file may import from its own layer and from those listed before it. */
const LAYERS = [
  'data/',
  'core/',
  'kernels/',
  'grids/',
  'surfaces/',
  'solvers/',
  'src/molecule/',
  'src/formats/',
  'src/forcefield/',
  'src/polarization/',
  'src/continuum/',
  'src/dynamics/',
  'src/workflows/',
  'src/node/',
  'src/cli/',
  'src/viewer/',
  'src/index.ts',
  'src/index-node.ts',
];

const NODE_ONLY = ['src/node/', 'src/cli/', 'src/index-node.ts'];

const layerOf = (path: string) => LAYERS.findIndex((layer) => path.startsWith(layer));
const needsNode = (path: string) => NODE_ONLY.some((layer) => path.startsWith(layer));

function faultOf(file: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) {
    return specifier.startsWith('node:') && !needsNode(file) ? 'would not run in a browser' : undefined;
  }
  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  if (target === 'package.json') return undefined;
  if (layerOf(target) < 0) return 'is outside the layers';
  if (layerOf(target) > layerOf(file)) return 'belongs to a later layer';
  return needsNode(target) && !needsNode(file) ? 'would not run in a browser' : undefined;
}

/** The imports in `source` that break the layering. `file` is relative to the project's root. */
export function importFaults(file: string, source: string): string[] {
  if (layerOf(file) < 0) return [`${file}: is in no layer`];
  return [...source.matchAll(/\b(?:from|import)\s*\(?\s*'([^']+)'/g)].flatMap(([, specifier]) => {
    const fault = faultOf(file, specifier);
    return fault ? [`${file}: '${specifier}' ${fault}`] : [];
  });
}
