import { numberOption, type Option, type Settings, switchOption } from '../../../core/options.js';

const MAX_POINTS = 1_000_000;

const isCoordinate = (value: unknown) => typeof value === 'number' && Math.abs(value) <= 1e6;

const points: Option<ArrayLike<number> | undefined> = {
  kind: 'list',
  help: 'also compute the potential and field at these points',
  default: undefined,
  expects: `x, y and z in turn, in Å, of 1 to ${MAX_POINTS} points`,
  accepts(value) {
    const list = Array.isArray(value) || value instanceof Float64Array || value instanceof Float32Array ? value : [];
    return list.length > 0 && list.length % 3 === 0 && list.length <= 3 * MAX_POINTS && list.every(isCoordinate);
  },
};

export const speciesOptions = {
  ionDensityOf: numberOption({
    help: 'map the concentration of the ions with this charge, in place of the net charge of all',
    unit: 'e',
    min: -6,
    max: 6,
  }),
};

/** What a solve can give beside its energy. */
export const mapOptions = {
  potential: switchOption('also compute a map of the potential'),
  dielectricMap: switchOption('also compute a map of the dielectric'),
  ionDensity: switchOption('also compute a map of the ion density'),
  ...speciesOptions,
  points,
};

export type MapSettings = Settings<typeof mapOptions>;
