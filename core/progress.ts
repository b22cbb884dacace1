export interface Progress {
  /** The running step, such as `surface` or `solve`. */
  readonly phase: string;
  /** Share of the whole call that is done, from 0 to 1. */
  readonly fraction: number;
}

/** What every long call accepts beside its settings. */
export interface Control {
  /** Aborting rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Work that pauses before each of its steps, so that a caller can run it at once or with progress. */
export type Steps<Result> = Generator<Progress, Result>;

/** Runs a generator to its end without a pause. */
export function runToEnd<Result>(steps: Generator<unknown, Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Longest stretch of work, in ms, before the event loop gets a turn to deliver an abort or paint. */
const YIELD_INTERVAL = 40;

/** Reports progress, honours cancellation and times the phases of one call. */
export class Monitor {
  /** Wall time of each phase, in seconds. */
  readonly seconds: Record<string, number> = {};
  private phase: string | undefined;
  private phaseStart = 0;
  private lastYield = performance.now();
  private fraction = 0;
  private range = { from: 0, to: 1 };

  constructor(private readonly control: Control = {}) {}

  /** Maps the fractions of later steps into a part of the whole. */
  scale(from: number, to: number): void {
    this.range = { from, to };
  }

  /** Marks the start or continuation of a phase. Throws if the call was cancelled. */
  async step(phase: string, fraction: number): Promise<void> {
    this.closePhase();
    this.phase = phase;
    this.fraction = Math.max(this.fraction, this.range.from + fraction * (this.range.to - this.range.from));
    const { signal, onProgress } = this.control;
    onProgress?.({ phase, fraction: this.fraction });
    if ((signal || onProgress) && this.phaseStart - this.lastYield > YIELD_INTERVAL) {
      await new Promise((resolve) => setTimeout(resolve));
      this.lastYield = performance.now();
    }
    signal?.throwIfAborted();
  }

  async follow<Result>(steps: Steps<Result>): Promise<Result> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await this.step(step.value.phase, step.value.fraction);
    }
  }

  finish(): void {
    this.closePhase();
    this.phase = undefined;
    this.control.onProgress?.({ phase: 'done', fraction: 1 });
  }

  private closePhase(): void {
    const now = performance.now();
    if (this.phase) this.seconds[this.phase] = (this.seconds[this.phase] ?? 0) + (now - this.phaseStart) / 1000;
    this.phaseStart = now;
  }
}
