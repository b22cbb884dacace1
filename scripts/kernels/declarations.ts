/** A parameter of a kernel or a field of a record. */
export interface Slot {
  readonly name: string;
  readonly type: string;
}

export interface KernelDeclaration {
  readonly name: string;
  readonly file: string;
  /** A kernel whose first parameter is `task` runs on the pool; that parameter is not listed. */
  readonly parallel: boolean;
  readonly parameters: readonly Slot[];
  readonly returns: string;
}

export interface RecordDeclaration {
  readonly name: string;
  readonly file: string;
  readonly fields: readonly Slot[];
}

const withoutComments = (source: string) => source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');

const slotsOf = (text: string): Slot[] =>
  [...text.matchAll(/(\w+)!?: (\w+)/g)].map(([, name, type]) => ({ name, type }));

/** The exported functions of a `.kernel.ts` file. */
export function kernelsOf(file: string, source: string): KernelDeclaration[] {
  return [...withoutComments(source).matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map((match) => {
    const slots = slotsOf(match[2]);
    const parallel = slots[0]?.name === 'task';
    return { name: match[1], file, parallel, parameters: slots.slice(parallel ? 1 : 0), returns: match[3] };
  });
}

/** The exported `@unmanaged` classes of a file: plain structs that TypeScript can fill. */
export function recordsOf(file: string, source: string): RecordDeclaration[] {
  return [...withoutComments(source).matchAll(/^@unmanaged\s+export class (\w+) \{([^}]*)\}/gm)].map((match) => ({
    name: match[1],
    file,
    fields: slotsOf(match[2]),
  }));
}
