import { writeOpenDx } from '../formats/write-opendx.js';
import type { Scene } from '../workflows/view/scene.js';
import { download, element } from './dom.js';
import type { Stage } from './three/stage.js';

/** The picture with its legend. */
function pictureOf(stage: Stage): Promise<Blob | null> {
  const { width, height, clientWidth } = stage.canvas;
  const legend = element('legend', HTMLCanvasElement);
  const picture = Object.assign(document.createElement('canvas'), { width, height });
  const [across, down] = [legend.clientWidth, legend.clientHeight].map((side) => (side * width) / clientWidth);
  stage.draw();
  picture.getContext('2d')?.drawImage(stage.canvas, 0, 0);
  picture.getContext('2d')?.drawImage(legend, width - across, height - down, across, down);
  return new Promise((resolve) => picture.toBlob(resolve));
}

/** A large map takes seconds to write, so the page gets a turn between its pieces. */
async function mapOf({ map }: Scene): Promise<Blob> {
  const pieces: Blob[] = [];
  for (const piece of writeOpenDx(map, 'Potential in kT/e')) {
    pieces.push(new Blob([piece.slice()]));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return new Blob(pieces);
}

export function offerDownloads(scene: Scene, stage: Stage | undefined): void {
  const stem = scene.title.replace(/\.\w+(?:\.gz)?$/i, '');
  const files = [
    ['png', 'png', () => stage && pictureOf(stage)],
    ['pqr', 'pqr', () => new Blob([scene.pqr ?? ''])],
    ['map', 'dx', () => mapOf(scene)],
    ['json', 'json', () => new Blob([scene.json ?? ''])],
  ] as const;
  for (const [kind, extension, make] of files) {
    element(`save-${kind}`, HTMLButtonElement).onclick = async () => {
      const content = await make();
      if (content) download(`${stem}.${extension}`, content);
    };
  }
}
