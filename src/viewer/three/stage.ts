import {
  AmbientLight,
  type Box3,
  DirectionalLight,
  Group,
  type Intersection,
  type Object3D,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Sphere,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { TrackballControls } from 'three/addons/controls/TrackballControls.js';

/** The camera, the lights and the pointer's grip on them. It draws only when something has changed. */
export class Stage {
  readonly content = new Group();
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(25);
  private readonly controls: TrackballControls;
  private isDue = false;

  constructor(readonly canvas: HTMLCanvasElement) {
    const { camera, scene } = this;
    this.renderer = new WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor('white');
    const light = new DirectionalLight('white', 2.1);
    light.position.set(0.4, 0.6, 1);
    camera.add(light, light.target);
    scene.add(camera, new AmbientLight('white', 1.1), this.content);
    this.controls = Object.assign(new TrackballControls(camera, canvas), {
      staticMoving: true,
      rotateSpeed: 3,
      panSpeed: 0.3,
    });
    for (const kind of ['pointermove', 'wheel'])
      canvas.addEventListener(kind, (event) => (!(event instanceof PointerEvent) || event.buttons) && this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  /** Looks at a box from the side, with z up, as a membrane is usually shown. */
  frame(box: Box3): void {
    const { center, radius } = box.getBoundingSphere(new Sphere());
    const size = box.getSize(new Vector3());
    const half = Math.max(size.z, size.x / this.camera.aspect) / 2;
    const distance = (1.15 * half) / Math.tan((this.camera.fov * Math.PI) / 360) + size.y / 4;
    this.camera.up.set(0, 0, 1);
    this.camera.position.copy(center).add(new Vector3(0, -distance, distance / 12));
    Object.assign(this.camera, { near: radius / 20, far: 200 * radius });
    this.controls.target.copy(center);
    this.resize();
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => this.draw());
  }

  /** The canvas holds the picture until the browser next paints. */
  draw(): void {
    this.isDue = false;
    this.controls.update();
    this.renderer.render(this.scene, this.camera);
  }

  /** What lies under a point of the canvas, given in CSS pixels. */
  pick(x: number, y: number, objects: Object3D[]): Intersection | undefined {
    const ray = new Raycaster();
    ray.setFromCamera(
      new Vector2((2 * x) / this.canvas.clientWidth - 1, 1 - (2 * y) / this.canvas.clientHeight),
      this.camera,
    );
    return ray.intersectObjects(objects, false)[0];
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.updateProjectionMatrix();
    this.controls.handleResize();
    this.redraw();
  }
}
