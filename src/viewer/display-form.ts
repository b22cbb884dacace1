// The controls of the picture.
import type { Scene } from '../workflows/view/scene.js';
import { element } from './dom.js';
import type { Display } from './three/scene-view.js';

const input = (id: string) => element(id, HTMLInputElement);

/** While a field holds no positive number, its first value stands. */
function positive(id: string): number {
  const { valueAsNumber, defaultValue } = input(id);
  return valueAsNumber > 0 ? valueAsNumber : Number(defaultValue);
}

export function readDisplay(): Display {
  const axis = element('axis', HTMLSelectElement).value;
  return {
    ...{ range: positive('range'), opacity: input('opacity').valueAsNumber, atoms: input('atoms').checked },
    level: input('isosurfaces').checked ? positive('level') : undefined,
    slice: axis ? { axis: Number(axis), depth: input('depth').valueAsNumber } : undefined,
    ...{ membrane: input('membrane').checked, forces: input('forces').checked },
  };
}

/** Offers only what the scene has. A map alone would show nothing without its slice and its surfaces. */
export function offerControls(scene: Scene | undefined): void {
  element('display', HTMLFieldSetElement).disabled = !scene;
  if (!scene) return;
  const needs = { opacity: scene.surface, atoms: scene.atoms, membrane: scene.membrane, forces: scene.atoms?.forces };
  for (const [id, needed] of Object.entries(needs)) input(id).disabled = !needed;
  for (const kind of ['pqr', 'json'] as const) element(`save-${kind}`, HTMLButtonElement).disabled = !scene[kind];
  if (scene.surface) return;
  input('isosurfaces').checked = true;
  element('axis', HTMLSelectElement).value = '1';
}

/** Atoms lie within the surface, so showing them lets it turn clear. */
export function onDisplayChange(listener: () => void): void {
  element('display', HTMLFieldSetElement).oninput = ({ target }) => {
    if (target === input('atoms') && input('atoms').checked && input('opacity').valueAsNumber === 1)
      input('opacity').value = '0.4';
    listener();
  };
}
