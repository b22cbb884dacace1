import { LAYOUTS, type Records } from './generated/module.js';
import type { RecordLayout } from './pointers.js';

export type RecordName = keyof Records;

/** Bytes from one record to the next in an array. */
export const recordSize = (name: RecordName): number => LAYOUTS[name].size;

/** Records of one `@unmanaged` class, side by side in the arena. Pointers read and write as addresses. */
export class RecordArray<Name extends RecordName> {
  readonly view: DataView;
  readonly fields: readonly (string & keyof Records[Name])[];
  private readonly layout: RecordLayout;

  constructor(name: Name, memory: ArrayBufferView) {
    this.layout = LAYOUTS[name];
    this.fields = Object.keys(this.layout.fields) as (string & keyof Records[Name])[];
    this.view = new DataView(memory.buffer, memory.byteOffset, memory.byteLength);
  }

  get(index: number): Record<keyof Records[Name], number> {
    const values = {} as Record<keyof Records[Name], number>;
    for (const field of this.fields) values[field] = this.read(index, field);
    return values;
  }

  set(index: number, values: Record<keyof Records[Name], number>): void {
    for (const field of this.fields) this.write(index, field, values[field]);
  }

  read(index: number, field: string & keyof Records[Name]): number {
    const { offset, type } = this.layout.fields[field];
    const at = index * this.layout.size + offset;
    if (type === 'f64') return this.view.getFloat64(at, true);
    return type === 'f32' ? this.view.getFloat32(at, true) : this.view.getInt32(at, true);
  }

  write(index: number, field: string & keyof Records[Name], value: number): void {
    const { offset, type } = this.layout.fields[field];
    const at = index * this.layout.size + offset;
    if (type === 'f64') this.view.setFloat64(at, value, true);
    else if (type === 'f32') this.view.setFloat32(at, value, true);
    else this.view.setInt32(at, value, true);
  }
}
