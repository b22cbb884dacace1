import { type Scene, unpackScene } from '../workflows/view/scene.js';
import { drawLegend } from './colors.js';
import { offerControls, onDisplayChange, readDisplay } from './display-form.js';
import { element, showList, showText } from './dom.js';
import { offerDownloads } from './downloads.js';
import { JobForm } from './job-form.js';
import { SceneView } from './three/scene-view.js';
import { Stage } from './three/stage.js';

/** ms for which the pointer must rest before the triangles are searched. */
const POINTER_REST = 50;

const canvas = element('view', HTMLCanvasElement);
const legend = element('legend', HTMLCanvasElement);
let stage: Stage | undefined;
let shown: { readonly scene: Scene; readonly view: SceneView } | undefined;

function refresh(): void {
  if (!shown) return;
  const display = readDisplay();
  const reach = shown.scene.surface?.probeRadius;
  drawLegend(legend, display.range, `Potential, kT/e${reach ? `; on the surface, ${reach} Å out` : ''}`);
  shown.view.show(display);
}

/** Numbers and downloads do without WebGL. */
function startStage(): Stage | undefined {
  try {
    return new Stage(canvas);
  } catch {
    showText('error', 'error: this browser gives the page no WebGL 2, so it cannot draw');
    return undefined;
  }
}

function show(scene: Scene | undefined): void {
  shown?.view.release();
  if (scene) stage ??= startStage();
  shown = scene && stage && { scene, view: new SceneView(stage, scene) };
  document.title = scene ? `${scene.title} · Kirkwood` : 'Kirkwood';
  showText('title', scene?.title ?? '');
  showText('summary', scene?.summary ?? '');
  showList('warnings', scene?.warnings ?? []);
  legend.hidden = !shown;
  offerControls(scene);
  if (scene) offerDownloads(scene, stage);
  refresh();
}

function followPointer(): void {
  const label = element('pointed', HTMLOutputElement);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hide = () => {
    clearTimeout(timer);
    showText('pointed', '');
  };
  canvas.addEventListener('pointerleave', hide);
  canvas.addEventListener('pointermove', ({ offsetX, offsetY, buttons }) => {
    hide();
    if (buttons) return;
    timer = setTimeout(() => {
      showText('pointed', shown?.view.describe(offsetX, offsetY) ?? '');
      label.style.left = `${Math.min(offsetX + 14, canvas.clientWidth - label.offsetWidth)}px`;
      label.style.top = `${Math.min(offsetY + 14, canvas.clientHeight - label.offsetHeight)}px`;
    }, POINTER_REST);
  });
}

new JobForm(show);
onDisplayChange(refresh);
followPointer();
const saved = element('scene', HTMLScriptElement).text;
if (saved) show(unpackScene(saved));
