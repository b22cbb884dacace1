// Between the page and the worker that computes for it.
import type { Progress } from '../../core/progress.js';
import type { SolvateOptions } from '../workflows/solvate.js';
import type { Scene } from '../workflows/view/scene.js';

export interface Request {
  readonly files: readonly File[];
  readonly options: SolvateOptions;
}

export type Reply =
  | { readonly progress: Progress }
  | { readonly summary: string }
  | { readonly scene: Scene }
  | { readonly error: string };
