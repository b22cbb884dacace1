import { Box3, InstancedMesh, Mesh, type Object3D, Vector3 } from 'three';
import { spacingsOf, type VolumeMap } from '../../formats/map-values.js';
import { samplerOf, thinned } from '../../workflows/view/map-sampling.js';
import { MOST_SHOWN_NODES, type Scene } from '../../workflows/view/scene.js';
import { isopotentialShapes, membraneShapes, sliceShape } from './map-shapes.js';
import { atomShapes, forceArrows, SurfaceShape } from './molecule-shapes.js';
import type { Stage } from './stage.js';

/** What the user has chosen to see. */
export interface Display {
  /** kT/e. */
  readonly range: number;
  readonly opacity: number;
  readonly atoms: boolean;
  /** Of the isopotential surfaces, if they are shown. */
  readonly level: number | undefined;
  readonly slice: { readonly axis: number; readonly depth: number } | undefined;
  readonly membrane: boolean;
  readonly forces: boolean;
}

type Part = 'surface' | 'atoms' | 'isosurfaces' | 'slice' | 'membrane' | 'forces';

function discard(object: Object3D): void {
  object.removeFromParent();
  object.traverse((shape) => {
    if (!(shape instanceof Mesh)) return;
    for (const held of [
      shape.geometry,
      shape.material.map,
      shape.material,
      shape instanceof InstancedMesh ? shape : undefined,
    ])
      held?.dispose();
  });
}

function boundsOf({ surface, map }: Scene): Box3 {
  if (surface) return new Box3().setFromArray(surface.vertices);
  const low = new Vector3(...map.origin);
  return new Box3(low, new Vector3(...spacingsOf(map)).multiply(new Vector3(...map.shape).subScalar(1)).add(low));
}

const describePotential = (value: number) => (Number.isNaN(value) ? 'outside the map' : `${value.toFixed(2)} kT/e`);

/** The shapes of one scene. Each is built when it is first shown, and again when its settings change. */
export class SceneView {
  private readonly parts = new Map<Part, { readonly key: string; readonly object: Object3D }>();
  private readonly bounds: Box3;
  private readonly map: VolumeMap;

  constructor(
    private readonly stage: Stage,
    private readonly scene: Scene,
  ) {
    this.map = thinned(scene.map, MOST_SHOWN_NODES);
    this.bounds = boundsOf(scene);
    stage.frame(this.bounds);
  }

  show(display: Display): void {
    const { surface, atoms, membrane } = this.scene;
    const { range, opacity, level, slice } = display;
    const forces = atoms?.forces;
    this.keep('surface', surface, () => surface && new SurfaceShape(surface), '');
    this.keep('atoms', display.atoms, () => atoms && atomShapes(atoms));
    this.keep('forces', display.forces, () => forces && forceArrows(atoms, forces));
    this.keep(
      'membrane',
      display.membrane,
      () => membrane && membraneShapes([membrane.bottom, membrane.top], this.bounds),
    );
    this.keep('isosurfaces', level, () => isopotentialShapes(this.map, level ?? 0));
    this.keep(
      'slice',
      slice,
      () => slice && sliceShape(this.map, slice.axis, slice.depth, range),
      JSON.stringify([slice, range]),
    );
    const shape = this.parts.get('surface')?.object;
    if (shape instanceof SurfaceShape) {
      shape.paint(range);
      shape.setOpacity(opacity);
    }
    this.stage.redraw();
  }

  /** The atom and the potential under a point of the canvas; empty if there is nothing. */
  describe(x: number, y: number): string {
    const { surface, atoms, map } = this.scene;
    const shown = (['surface', 'atoms', 'slice'] as const).flatMap((part) => this.parts.get(part)?.object ?? []);
    const hit = this.stage.pick(
      x,
      y,
      shown.filter(({ visible }) => visible),
    );
    if (!hit) return '';
    if (atoms && hit.instanceId !== undefined) {
      const force = atoms.forces && new Vector3().fromArray(atoms.forces, 3 * hit.instanceId).length();
      return atoms.labels[hit.instanceId] + (force === undefined ? '' : `\n${force.toFixed(2)} kcal/mol/Å`);
    }
    if (!(hit.object instanceof SurfaceShape && surface && atoms && hit.face))
      return describePotential(samplerOf(map)(hit.point.toArray()));
    const gapTo = (vertex: number) => new Vector3().fromArray(surface.vertices, 3 * vertex).distanceTo(hit.point);
    const [vertex] = [hit.face.a, hit.face.b, hit.face.c].sort((a, b) => gapTo(a) - gapTo(b));
    return `${atoms.labels[surface.nearestAtoms[vertex]]}\n${describePotential(surface.values[vertex])}`;
  }

  release(): void {
    for (const { object } of this.parts.values()) discard(object);
    this.stage.redraw();
  }

  private keep(part: Part, wish: unknown, build: () => Object3D | undefined, key = String(wish)): void {
    const old = this.parts.get(part);
    if (wish && old?.key === key) return;
    if (old) discard(old.object);
    this.parts.delete(part);
    const object = wish ? build() : undefined;
    if (!object) return;
    this.parts.set(part, { key, object });
    this.stage.content.add(object);
  }
}
