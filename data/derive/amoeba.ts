// Writes data/amoeba.json from the amoeba2018.xml of Debian's python3-simtk: npx tsx data/derive/amoeba.ts [FOLDER]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { amoebaKeywords, amoebaRecords } from './amoeba-records.js';
import { amoebaResidues } from './amoeba-residues.js';
import { readAmoebaSource } from './amoeba-source.js';

const FORMAT_VERSION = 1;

/** Six decimals undo the source's change of units. */
const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(6)) : value);

const entries = (object: object, show: (value: never) => string) =>
  `{\n${Object.entries(object)
    .map(([key, value]) => `"${key}":${show(value as never)}`)
    .join(',\n')}\n}`;

/** One record a line, so that a change reads well in a diff. */
const lines = (records: number[][]) => `[\n${records.map((record) => JSON.stringify(record, rounded)).join(',\n')}\n]`;

const source = readAmoebaSource();
const parts = [
  `"version":${FORMAT_VERSION}`,
  `"keywords":${entries(amoebaKeywords(source), JSON.stringify)}`,
  `"residues":${entries(amoebaResidues(source), JSON.stringify)}`,
  `"records":${entries(amoebaRecords(source), lines)}`,
];
writeFileSync(join(process.argv[2] ?? 'data', 'amoeba.json'), `{${parts.join(',\n')}}\n`);
