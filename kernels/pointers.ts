/** An array in the arena, or null for none. */
export type Pointer = ArrayBufferView | null;

/** A struct in the arena. `Name` is its AssemblyScript class. */
export interface KernelRecord<Name extends string> extends DataView {
  readonly recordName?: Name;
}

export interface RecordLayout {
  readonly size: number;
  readonly fields: Readonly<Record<string, { readonly offset: number; readonly type: 'i32' | 'f32' | 'f64' }>>;
}
