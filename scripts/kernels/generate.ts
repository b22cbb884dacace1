import type { KernelDeclaration, RecordDeclaration, Slot } from './declarations.js';

const NUMBERS = ['i32', 'f32', 'f64'];
/** The size of the argument block in kernels/assembly/runtime/pool.kernel.ts. */
const MAX_ARGUMENTS = 32;

const importPath = (file: string) => file.replace(/^kernels/, '..').replace(/\.ts$/, '');

function argument({ type }: Slot, index: number): string {
  const value = `load<f64>(args, ${8 * index})`;
  if (NUMBERS.includes(type)) return `<${type}>${value}`;
  return type === 'usize' ? `<usize>${value}` : `changetype<${type}>(<usize>${value})`;
}

/** AssemblyScript that calls a parallel kernel by its number, so that workers never leave WebAssembly. */
export function dispatchSource(kernels: readonly KernelDeclaration[], records: readonly RecordDeclaration[]): string {
  const parallel = kernels.filter((kernel) => kernel.parallel);
  const tooLong = parallel.find((kernel) => kernel.parameters.length > MAX_ARGUMENTS);
  if (tooLong) throw new Error(`${tooLong.name} takes over ${MAX_ARGUMENTS} arguments: pass a record`);
  return [
    ...[...parallel, ...records].map(({ name, file }) => `import { ${name} } from '${importPath(file)}';`),
    'export function dispatch(kernel: i32, task: i32, args: usize): void {',
    '  switch (kernel) {',
    ...parallel.map(
      ({ name, parameters }, id) =>
        `    case ${id}: ${name}(${['task', ...parameters.map(argument)].join(', ')}); break;`,
    ),
    '  }',
    '}',
  ].join('\n');
}

function typeOf({ type }: Slot): string {
  if (NUMBERS.includes(type)) return 'number';
  return type === 'usize' ? 'Pointer' : `KernelRecord<'${type}'>`;
}

const tupleOf = (slots: readonly Slot[]) => `[${slots.map((slot) => `${slot.name}: ${typeOf(slot)}`).join(', ')}]`;

/** Fields lie in order, each aligned to its own size, as AssemblyScript lays them out. */
function layoutOf({ fields }: RecordDeclaration) {
  let size = 0;
  const entries = fields.map(({ name, type }) => {
    const bytes = type === 'f64' ? 8 : 4;
    const offset = Math.ceil(size / bytes) * bytes;
    size = offset + bytes;
    return [name, { offset, type: NUMBERS.includes(type) ? type : 'i32' }] as const;
  });
  return { size, fields: Object.fromEntries(entries) };
}

/** TypeScript that holds the compiled module with the type of each kernel and record. */
export function moduleSource(
  binary: Uint8Array,
  kernels: readonly KernelDeclaration[],
  records: readonly RecordDeclaration[],
): string {
  const parallel = kernels.filter((kernel) => kernel.parallel);
  const serial = kernels.filter((kernel) => !kernel.parallel);
  const fieldsOf = ({ fields }: RecordDeclaration) => fields.map((slot) => `${slot.name}: ${typeOf(slot)}`).join('; ');
  const ids = Object.fromEntries(parallel.map(({ name }, id) => [name, id]));
  const layouts = Object.fromEntries(records.map((record) => [record.name, layoutOf(record)]));
  return [
    "import type { KernelRecord, Pointer, RecordLayout } from '../pointers.js';",
    'export interface ParallelKernels {',
    ...parallel.map(({ name, parameters }) => `  ${name}: ${tupleOf(parameters)};`),
    '}',
    'export interface SerialKernels {',
    ...serial.map(({ name, parameters }) => `  ${name}: ${tupleOf(parameters)};`),
    '}',
    'export interface Records {',
    ...records.map((record) => `  ${record.name}: { ${fieldsOf(record)} };`),
    '}',
    `export const KERNEL_IDS: Record<keyof ParallelKernels, number> = ${JSON.stringify(ids)};`,
    `export const LAYOUTS: Record<keyof Records, RecordLayout> = ${JSON.stringify(layouts)};`,
    `export const MODULE_BASE64: string = '${Buffer.from(binary).toString('base64')}';`,
  ].join('\n');
}
