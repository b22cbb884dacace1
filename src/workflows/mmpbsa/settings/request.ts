import type { Settings } from '../../../../core/options.js';
import type { TopologyFormat } from '../../../forcefield/topology/topology.js';
import type { mmpbsaOptions } from '../options.js';
import type { Program } from '../settings.js';
import type { InputFile } from './input-file.js';

/** What the defaults depend on. */
export interface TopologyTraits {
  readonly format: TopologyFormat;
  readonly isCharmm: boolean;
  readonly hasRadii: boolean;
}

/** The sources of a run's settings. An option comes first, then the file, then the program's default. */
export interface Request {
  readonly options: Settings<typeof mmpbsaOptions>;
  readonly file: InputFile;
  readonly program: Program;
  readonly topology: TopologyTraits;
  readonly warnings: string[];
}
