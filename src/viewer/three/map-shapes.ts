import {
  type Box3,
  BufferAttribute,
  BufferGeometry,
  CircleGeometry,
  DataTexture,
  DoubleSide,
  Group,
  LinearFilter,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  SRGBColorSpace,
  Vector3,
} from 'three';
import { InputError } from '../../../core/errors.js';
import { vectorOf } from '../../../grids/vector.js';
import { isosurface } from '../../../surfaces/mesh/isosurface.js';
import { spacingsOf, type VolumeMap } from '../../formats/map-values.js';
import { samplerOf } from '../../workflows/view/map-sampling.js';
import { cssOf, NEGATIVE, POSITIVE, writeColor } from '../colors.js';
import { geometryOf } from './molecule-shapes.js';

/** The surfaces at +`level` and −`level`. One that the map does not reach is left out. */
export function isopotentialShapes(map: VolumeMap, level: number): Group {
  const group = new Group();
  for (const sign of [1, -1]) {
    try {
      const mesh = isosurface(
        { shape: map.shape, origin: [0, 0, 0], spacing: 1, values: map.values.map((value) => sign * value) },
        level,
      );
      const material = new MeshLambertMaterial({
        color: cssOf(sign > 0 ? POSITIVE : NEGATIVE),
        transparent: true,
        opacity: 0.4,
        depthWrite: false,
      });
      group.add(new Mesh(geometryOf(mesh.vertices, mesh.normals, mesh.triangles), material));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  group.position.fromArray(map.origin);
  group.scale.fromArray(spacingsOf(map));
  return group;
}

/** A plane across `axis`, at `depth` from 0 to 1 through the map. */
export function sliceShape(map: VolumeMap, axis: number, depth: number, range: number): Mesh {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const [width, height] = [map.shape[first], map.shape[second]];
  const [valueAt, spacings] = [samplerOf(map), spacingsOf(map)];
  const placeOf = (u: number, v: number) =>
    vectorOf(
      (along) =>
        map.origin[along] +
        spacings[along] * (along === first ? u : along === second ? v : depth * (map.shape[axis] - 1)),
    );
  const pixels = new Uint8Array(4 * width * height).fill(255);
  for (let n = 0; n < width * height; n++)
    writeColor(valueAt(placeOf(n % width, Math.floor(n / width))), range, pixels, 4 * n);
  const texture = Object.assign(new DataTexture(pixels, width, height), {
    magFilter: LinearFilter,
    minFilter: LinearFilter,
    colorSpace: SRGBColorSpace,
    needsUpdate: true,
  });
  const corners = [0, 1, 2, 3].map((corner) => [(corner & 1) * (width - 1), (corner >> 1) * (height - 1)]);
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(Float32Array.from(corners.flatMap(([u, v]) => placeOf(u, v))), 3))
    .setAttribute(
      'uv',
      new BufferAttribute(Float32Array.from(corners.flatMap(([u, v]) => [(u + 0.5) / width, (v + 0.5) / height])), 2),
    )
    .setIndex([0, 1, 2, 2, 1, 3]);
  return new Mesh(geometry, new MeshBasicMaterial({ map: texture, side: DoubleSide }));
}

export function membraneShapes(heights: readonly number[], solute: Box3): Group {
  const [center, size] = [solute.getCenter(new Vector3()), solute.getSize(new Vector3())];
  const geometry = new CircleGeometry(0.75 * Math.max(size.x, size.y) + 5, 64);
  const material = new MeshBasicMaterial({
    color: '#c99a2e',
    transparent: true,
    opacity: 0.35,
    side: DoubleSide,
    depthWrite: false,
  });
  return new Group().add(
    ...heights.map((z) => new Mesh(geometry, material).translateX(center.x).translateY(center.y).translateZ(z)),
  );
}
