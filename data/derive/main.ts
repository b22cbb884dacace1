// Writes the tables in data/ from Debian's python3-simtk and python3-pdb2pqr: npx tsx data/derive/main.ts [FOLDER]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveCharges } from './charges.js';
import { amber, charmm, parse } from './force-fields.js';
import { deriveTopology } from './topology.js';

const FORMAT_VERSION = 1;
const folder = process.argv[2] ?? 'data';

/** One residue a line, so that a change reads well in a diff. */
function write(name: string, residues: object): void {
  const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(6)) : value);
  const lines = Object.entries(residues).map(([key, entry]) => `"${key}":${JSON.stringify(entry, rounded)}`);
  writeFileSync(join(folder, `${name}.json`), `{"version":${FORMAT_VERSION},"residues":{\n${lines.join(',\n')}\n}}\n`);
}

write('residues', deriveTopology());
write('amber', deriveCharges(amber, [charmm, parse]));
write('charmm', deriveCharges(charmm, [parse, amber]));
write('parse', deriveCharges(parse, [amber, charmm]));
