// The fast path. Nearly all atom records are plain: one pattern checks and splits each, which from a cold start is
// several times quicker than the general readers. A record that the pattern does not match is left to those.

import type { ResidueFields } from '../molecule/builder.js';
import type { LineCursor } from './lines.js';
import type { SiteCollector } from './site-collector.js';

const pattern = (...parts: string[]) => new RegExp(parts.join(''), 'y');

const NAME = String.raw`[A-Z\d][A-Z\d'*]{0,3}`;
const DECIMAL = String.raw`\d{1,5}\.\d{1,9}`;

const PQR_RECORD = pattern(
  String.raw`(ATOM|HETATM) {1,20}\d{1,9} {1,20}(${NAME}) {1,20}`,
  String.raw`((${NAME}) {1,20}(?:([A-Z]) {1,20})?(\d{1,9}))`,
  ` {1,20}(-?${DECIMAL})`.repeat(4),
  ` {1,20}(${DECIMAL})(?: {1,20}([HCNOPS]))? {0,40}\n`,
);

/** A number that ends on the last of its columns, with `before` of them ahead of the point. */
const inColumns = (before: number, decimals: number) => String.raw`(?=.{${before}}\.) *(-?\d+\.\d{${decimals}})`;

const PDB_RECORD = pattern(
  String.raw`(ATOM  |HETATM)(?= *(\w+) )(?:\w{5}| \d{4}|  \d{3}|   \d\d|    \d) `,
  String.raw`([A-Z\d'*]{4}| [A-Z\d'*]{3}| [A-Z\d'*]{2} | [A-Z]  )([ A-Z])`,
  String.raw`(([A-Z\d]{3}| [A-Z]{2}|  [A-Z]) ([ A-Z])(\d{4}| \d{3}|  \d\d|   \d))    `,
  inColumns(4, 3).repeat(3),
  inColumns(3, 2).repeat(2),
  String.raw`(?: {6}([A-Z\d]{4}| {4})(?: ([HCNOPS])|  ))? {0,20}\n`,
);

const ANISOTROPY = /ANISOU.{0,80}\n/y;

/** Adds the plain PQR records that follow. */
export function addPlainPqrRecords(cursor: LineCursor, collector: SiteCollector): void {
  let place = '';
  let residue: ResidueFields | undefined;
  for (let fields = cursor.nextIf(PQR_RECORD); fields; fields = cursor.nextIf(PQR_RECORD)) {
    if (!residue || fields[3] !== place) {
      place = fields[3];
      const hetero = fields[1] === 'HETATM';
      residue = { name: fields[4], chain: fields[5] ?? '', number: +fields[6], insertionCode: '', hetero };
    }
    // Adding zero turns −0 into 0.
    collector.add(residue, {
      name: fields[2],
      element: fields[12],
      x: Number.parseFloat(fields[7]) + 0,
      y: Number.parseFloat(fields[8]) + 0,
      z: Number.parseFloat(fields[9]) + 0,
      line: cursor.line,
      charge: Number.parseFloat(fields[10]) + 0,
      radius: Number.parseFloat(fields[11]),
    });
  }
}

function pdbResidue(fields: RegExpExecArray): ResidueFields {
  const [chain, segment] = [fields[7].trim(), fields[14]?.trim() ?? ''];
  return {
    name: fields[6].trim(),
    chain: chain || segment,
    number: +fields[8],
    insertionCode: '',
    segment: chain && segment,
    hetero: fields[1] === 'HETATM',
  };
}

/** Adds the plain PDB records that follow. */
export function addPlainPdbRecords(cursor: LineCursor, collector: SiteCollector): void {
  let place = '';
  let segment = '';
  let residue: ResidueFields | undefined;
  const next = () => cursor.nextIf(PDB_RECORD) ?? (cursor.nextIf(ANISOTROPY) && cursor.nextIf(PDB_RECORD));
  for (let fields = next(); fields; fields = next()) {
    if (!residue || fields[5] !== place || fields[14] !== segment) {
      place = fields[5];
      segment = fields[14];
      residue = pdbResidue(fields);
    }
    collector.bonds.serials.push(fields[2]);
    const atom = {
      name: fields[3].trim(),
      element: fields[15],
      x: Number.parseFloat(fields[9]) + 0,
      y: Number.parseFloat(fields[10]) + 0,
      z: Number.parseFloat(fields[11]) + 0,
      line: cursor.line,
      occupancy: Number.parseFloat(fields[12]) + 0,
      bFactor: Number.parseFloat(fields[13]) + 0,
    };
    collector.add(residue, atom, fields[4] === ' ' ? '' : fields[4]);
  }
}
