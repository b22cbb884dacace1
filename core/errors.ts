/** Where in the user's input a fault lies. */
export interface Place {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** Bad input or options. The command exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(cause: string, { file, line }: Place = {}) {
    const place = [file, line ? `line ${line}` : undefined].filter(Boolean).join(', ');
    super(place ? `${place}: ${cause}` : cause);
    this.file = file;
    this.line = line;
  }
}

/** A calculation that failed on valid input: no convergence, or not enough memory. The command exits with status 1. */
export class CalculationError extends Error {
  override readonly name = 'CalculationError';
}
