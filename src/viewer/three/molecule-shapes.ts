import {
  BufferAttribute,
  BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  Mesh,
  MeshLambertMaterial,
  MeshPhongMaterial,
  Object3D,
  SphereGeometry,
  Vector3,
} from 'three';
import type { SceneAtoms, SceneSurface } from '../../workflows/view/scene.js';
import { writeColor } from '../colors.js';

const ELEMENT_COLORS: Readonly<Record<string, string>> = {
  H: '#f2f2f2',
  C: '#7d8590',
  N: '#3050f8',
  O: '#ff2a2a',
  S: '#e6c820',
  P: '#ff8000',
};
const OTHER_ELEMENT = '#b45fd6';

/** Of the radius, so that atoms stay within the surface and apart from each other. */
const ATOM_SCALE = 0.5;
/** Å, for the largest force. Those that would be shorter than the least are left out. */
const LONGEST_ARROW = 8;
const SHORTEST_ARROW = 0.4;

/** three.js takes vertex colours as linear, and the legend is in sRGB. */
const LINEAR = Float32Array.from({ length: 256 }, (_, level) => new Color(level).b);

export function geometryOf(
  vertices: ArrayLike<number>,
  normals: ArrayLike<number>,
  triangles: Int32Array,
): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(new Float32Array(vertices), 3))
    .setAttribute('normal', new BufferAttribute(new Float32Array(normals), 3))
    .setIndex(new BufferAttribute(new Uint32Array(triangles), 1));
}

export class SurfaceShape extends Mesh<BufferGeometry, MeshPhongMaterial> {
  private readonly colors: BufferAttribute;

  constructor(private readonly surface: SceneSurface) {
    super(
      geometryOf(surface.vertices, surface.normals, surface.triangles),
      new MeshPhongMaterial({ vertexColors: true, specular: '#222222', shininess: 40 }),
    );
    this.colors = new BufferAttribute(new Float32Array(surface.vertices.length), 3);
    this.geometry.setAttribute('color', this.colors);
  }

  paint(range: number): void {
    const { values } = this.surface;
    const color = new Uint8Array(3);
    for (let vertex = 0; vertex < values.length; vertex++) {
      writeColor(values[vertex], range, color, 0);
      this.colors.setXYZ(vertex, LINEAR[color[0]], LINEAR[color[1]], LINEAR[color[2]]);
    }
    this.colors.needsUpdate = true;
  }

  setOpacity(opacity: number): void {
    this.visible = opacity > 0;
    Object.assign(this.material, { opacity, transparent: opacity < 1, depthWrite: opacity === 1, needsUpdate: true });
  }
}

export function atomShapes({ positions, radii, elements }: SceneAtoms): InstancedMesh {
  const sides = radii.length > 5000 ? 7 : 14;
  const shapes = new InstancedMesh(new SphereGeometry(1, sides, sides - 2), new MeshLambertMaterial(), radii.length);
  const [place, color] = [new Object3D(), new Color()];
  for (const [atom, radius] of radii.entries()) {
    place.position.fromArray(positions, 3 * atom);
    place.scale.setScalar(ATOM_SCALE * Math.max(radius, 0.8));
    place.updateMatrix();
    shapes.setMatrixAt(atom, place.matrix);
    shapes.setColorAt(
      atom,
      color.set(Object.hasOwn(ELEMENT_COLORS, elements[atom]) ? ELEMENT_COLORS[elements[atom]] : OTHER_ELEMENT),
    );
  }
  return shapes;
}

/** Lengths are in proportion to the forces. Each arrow starts on its atom's sphere. */
export function forceArrows({ positions, radii }: SceneAtoms, forces: Float32Array): Group {
  const vectors = Array.from(radii, (_, atom) => new Vector3().fromArray(forces, 3 * atom));
  const scale = LONGEST_ARROW / vectors.reduce((most, force) => Math.max(most, force.length()), 1e-9);
  const atoms = [...radii.keys()].filter((atom) => scale * vectors[atom].length() > SHORTEST_ARROW);
  const material = new MeshLambertMaterial({ color: '#15923a' });
  const parts = [
    new CylinderGeometry(0.1, 0.1, 0.7, 6).translate(0, 0.35, 0),
    new ConeGeometry(0.3, 0.3, 8).translate(0, 0.85, 0),
  ];
  const shapes = parts.map((part) => new InstancedMesh(part, material, atoms.length));
  const place = new Object3D();
  for (const [index, atom] of atoms.entries()) {
    const direction = vectors[atom].clone().normalize();
    place.position.fromArray(positions, 3 * atom).addScaledVector(direction, ATOM_SCALE * radii[atom]);
    place.quaternion.setFromUnitVectors(new Vector3(0, 1, 0), direction);
    place.scale.set(1, scale * vectors[atom].length(), 1);
    place.updateMatrix();
    for (const shape of shapes) shape.setMatrixAt(index, place.matrix);
  }
  return new Group().add(...shapes);
}
