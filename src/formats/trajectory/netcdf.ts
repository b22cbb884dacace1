// Amber's convention for NetCDF trajectories and restarts.
import { InputError } from '../../../core/errors.js';
import { XdrCursor } from '../xdr.js';
import { ANGSTROMS_PER_NM, boxOfNumbers, type Expectation, FrameFault, type Frames, readExactly } from './frames.js';
import { type NetcdfVariable, readNetcdfHeader } from './netcdf-header.js';
import type { ByteSource } from './trajectory.js';

const LONGEST_HEADER = 2 ** 20;
/** What NetCDF leaves where nothing was written, as a float or a double. */
const FILL_VALUE = 15 * 2 ** 119;

/** One variable's values, frame by frame. */
class Series {
  readonly count: number;
  readonly size: number;
  readonly stride: number;
  /** How many frames the header states. */
  readonly stated: number | undefined;
  private readonly factor: number;

  /** `rank` is the number of dimensions within a frame. A restart has no others. */
  constructor(
    private readonly source: ByteSource,
    private readonly variable: NetcdfVariable,
    rank: number,
    records: { readonly recordCount: number | undefined; readonly recordSize: number },
  ) {
    const { shape, width, attributes } = variable;
    this.count = shape.slice(-rank).reduce((product, length) => product * length, 1);
    this.size = this.count * width;
    this.stride = shape[0] === 0 ? records.recordSize : this.size;
    this.stated = shape.length === rank ? 1 : shape[0] || records.recordCount;
    const unit = /^(?:nm|nanomet)/i.test(String(attributes.get('units'))) ? ANGSTROMS_PER_NM : 1;
    this.factor = unit * Number(attributes.get('scale_factor') ?? 1);
  }

  /** Frames whose values lie wholly in the file. */
  get present(): number {
    return Math.max(0, Math.floor((this.source.size - this.variable.offset - this.size) / this.stride) + 1);
  }

  /** Undefined where they were never written. */
  async read(index: number): Promise<Float64Array | undefined> {
    const { source, variable, factor } = this;
    const bytes = await readExactly(source, variable.offset + index * this.stride, this.size);
    const values = new XdrCursor(bytes, source.name).reals(this.count, variable.width, factor);
    return values[0] === factor * FILL_VALUE ? undefined : values;
  }
}

export async function openNetcdf(source: ByteSource, { cell }: Expectation): Promise<Frames> {
  const file = source.name;
  const header = readNetcdfHeader(await source.read(0, LONGEST_HEADER), file);
  const find = (name: string, rank: number) => {
    const variable = header.variables.get(name);
    if (!variable) return undefined;
    const { shape, isReal } = variable;
    if (!isReal || shape.at(-1) !== 3 || shape.at(-rank) === 0 || ![rank, rank + 1].includes(shape.length)) {
      throw new InputError(`the NetCDF variable "${name}" does not have the type and shape of Amber's`, { file });
    }
    return new Series(source, variable, rank, header);
  };
  const [coordinates, lengths, angles] = [find('coordinates', 2), find('cell_lengths', 1), find('cell_angles', 1)];
  if (!coordinates) {
    const advice = header.variables.has('compressedpos') ? '; write it again without compression' : '';
    throw new InputError(`the NetCDF file has no variable "coordinates"${advice}`, { file });
  }

  const present = Math.min(...[coordinates, lengths, angles].map((series) => series?.present ?? Infinity));
  const stated = coordinates.stated ?? present;
  return {
    atomCount: coordinates.count / 3,
    frameCount: Math.min(present, stated),
    damage: present < stated ? `the file is truncated: it holds ${present} of its ${stated} frames` : undefined,
    async read(index) {
      const positions = await coordinates.read(index);
      if (!positions) throw new FrameFault('its coordinates were never written');
      const edges = await lengths?.read(index);
      return { positions, box: edges && boxOfNumbers([...edges, ...((await angles?.read(index)) ?? [])], cell) };
    },
  };
}
