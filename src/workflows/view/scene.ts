// All that the viewer shows, as plain data.
import type { VolumeMap } from '../../formats/map-values.js';

export interface SceneAtoms {
  readonly positions: Float32Array;
  readonly radii: Float32Array;
  readonly elements: readonly string[];
  readonly labels: readonly string[];
  /** Of the solvent, kcal/mol/Å. */
  readonly forces?: Float32Array;
}

export interface SceneSurface {
  readonly vertices: Float32Array;
  readonly normals: Float32Array;
  readonly triangles: Int32Array;
  readonly nearestAtoms: Int32Array;
  /** The map one probe radius out from each vertex; NaN where it does not reach. */
  readonly values: Float32Array;
  /** Å. */
  readonly probeRadius: number;
}

export interface Scene {
  /** The input's name without its folder. */
  readonly title: string;
  readonly atoms?: SceneAtoms;
  readonly surface?: SceneSurface;
  /** kT/e. */
  readonly map: VolumeMap;
  /** z of its faces, Å. */
  readonly membrane?: { readonly bottom: number; readonly top: number };
  readonly summary: string;
  readonly warnings: readonly string[];
  /** What can be downloaded beside the map. */
  readonly pqr?: string;
  readonly json?: string;
}

/** Slices and isosurfaces use no more nodes, and a saved page holds no more. */
export const MOST_SHOWN_NODES = 2_500_000;

const ARRAYS = { Float32Array, Int32Array };

/** JSON that may stand within a script element. Typed arrays become base64 by `encode`. */
export function packScene(scene: Scene, encode: (bytes: Uint8Array) => string): string {
  const pack = (_key: string, value: unknown) =>
    value instanceof Float32Array || value instanceof Int32Array
      ? {
          array: value.constructor.name,
          bytes: encode(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
        }
      : value;
  return JSON.stringify(scene, pack).replaceAll('<', '\\u003c');
}

export function unpackScene(text: string): Scene {
  return JSON.parse(text, (_key, value: { array?: keyof typeof ARRAYS; bytes: string } | null) => {
    if (!value?.array) return value;
    const letters = atob(value.bytes);
    const bytes = new Uint8Array(letters.length);
    for (let n = 0; n < bytes.length; n++) bytes[n] = letters.charCodeAt(n);
    return new ARRAYS[value.array](bytes.buffer);
  });
}
