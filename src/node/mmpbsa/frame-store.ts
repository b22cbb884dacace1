// The results of frames, one file each. docs/mmpbsa-runs.md gives the layout; every version must stay readable.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../core/errors.js';
import { inspectSeal, seal, unseal, type WithArrays } from '../../formats/sealed-arrays.js';
import type { FrameRecord } from '../../workflows/mmpbsa/frame-calculator.js';
import { explaining, makeFolder, writeFileAtomically } from '../files.js';

const FORMAT = { title: 'KIRKWOOD FRAME\n', version: 1 };
const EXTENSION = '.frame';

export interface StoredFrame {
  /** The Kirkwood that computed it. */
  readonly build: string;
  readonly record: FrameRecord;
}

interface Content extends WithArrays {
  readonly job: string;
  readonly coordinates: string;
  readonly build: string;
  readonly warnings: readonly string[];
  /** The arrays that stand for one number. */
  readonly scalars: readonly string[];
}

/**
 * The frames of one job, by the digest of their coordinates. A file appears whole, by a rename, and two writers of one
 * name write the same result, so there are no locks. Nothing is flushed: the checksum finds what a power cut damaged.
 */
export class FrameStore {
  readonly folder: string;

  constructor(
    output: string,
    readonly job: string,
  ) {
    this.folder = join(output, 'frames', job);
  }

  /** The number of files. Listing them also makes a network file system show those that other hosts have added. */
  count(): number {
    if (!existsSync(this.folder)) return 0;
    const names = explaining('read the folder', this.folder, () => readdirSync(this.folder));
    return names.filter((name) => name.endsWith(EXTENSION)).length;
  }

  /** Whether the output folder has frames of another job, and none of this one. */
  hasOnlyOthers(): boolean {
    const jobs = dirname(this.folder);
    const names = existsSync(jobs) ? explaining('read the folder', jobs, () => readdirSync(jobs)) : [];
    return names.length > 0 && !names.includes(this.job);
  }

  /** `damaged` is a file that must be computed again. */
  read(coordinates: string): StoredFrame | 'absent' | 'damaged' {
    const file = this.fileOf(coordinates);
    if (!existsSync(file)) return 'absent';
    const bytes = explaining('read the file', file, () => readFileSync(file));
    const found = inspectSeal(FORMAT, bytes);
    if (typeof found === 'string' || !found.isIntact) return 'damaged';
    if (found.version !== FORMAT.version) {
      const cause = `the saved frame has version ${found.version}, and this Kirkwood reads version ${FORMAT.version}`;
      throw new InputError(`${cause}; update Kirkwood, or choose another --output`, { file });
    }
    const content = unseal<Content>(FORMAT, bytes);
    if (content.job !== this.job || content.coordinates !== coordinates) return 'damaged';
    const values: Record<string, number | Float64Array> = { ...content.arrays };
    for (const name of content.scalars) values[name] = content.arrays[name][0];
    return { build: content.build, record: { values, warnings: [...content.warnings] } };
  }

  async write(coordinates: string, { build, record: { values, warnings } }: StoredFrame): Promise<void> {
    const arrays: Record<string, Float64Array> = {};
    for (const [name, value] of Object.entries(values)) {
      arrays[name] = typeof value === 'number' ? Float64Array.of(value) : value;
    }
    const scalars = Object.keys(values).filter((name) => typeof values[name] === 'number');
    const content: Content = { job: this.job, coordinates, build, warnings, scalars, arrays };
    makeFolder(this.folder);
    await writeFileAtomically(this.fileOf(coordinates), seal(FORMAT, content));
  }

  private fileOf(coordinates: string): string {
    return join(this.folder, coordinates + EXTENSION);
  }
}
