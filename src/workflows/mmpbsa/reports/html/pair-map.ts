import type { ResidueLabel } from '../../result.js';
import type { Share } from '../digest.js';
import { residueName, shareName } from '../names.js';
import { fixed } from '../text.js';
import { type Content, figureOf, html } from './markup.js';

const MOST_RESIDUES = 24;
const [CELL, MARGIN, CAPTION_WIDTH] = [15, 96, 300];

/** The first residues to appear, in the order of the sequence. */
function leading(residues: readonly (ResidueLabel | undefined)[]): ResidueLabel[] {
  const distinct = new Map(residues.flatMap((residue) => (residue ? [[residue.position, residue]] : [])));
  return [...distinct.values()].slice(0, MOST_RESIDUES).sort((a, b) => a.position - b.position);
}

/** A coloured table of the residues in the largest of the ranked `pairs`. A ligand of one residue needs none. */
export function pairMap(title: string, pairs: readonly Share[]): Content {
  const [rows, columns] = [leading(pairs.map(({ residue }) => residue)), leading(pairs.map(({ other }) => other))];
  if (rows.length < 2 || columns.length < 2) return false;
  const largest = Math.abs(pairs[0].row.total.mean) || 1;
  const cells = pairs.map((pair) => {
    const row = rows.findIndex(({ position }) => position === pair.residue.position);
    const column = columns.findIndex(({ position }) => position === pair.other?.position);
    if (row < 0 || column < 0) return false;
    const { mean } = pair.row.total;
    return html`<rect class="${mean < 0 ? 'low' : 'high'}" x="${MARGIN + CELL * column}" y="${MARGIN + CELL * row}"
width="${CELL - 1}" height="${CELL - 1}" opacity="${Math.abs(mean) / largest}"><title>${shareName(pair)}: ${fixed(mean)}</title></rect>`;
  });
  const along = (place: number) => MARGIN + CELL * place + 11;
  const caption = `${title}: blue is negative and orange positive, in full at ${fixed(largest)}`;
  return figureOf(caption, Math.max(along(columns.length), CAPTION_WIDTH), along(rows.length), [
    rows.map((label, row) => html`<text class="end" x="${MARGIN - 4}" y="${along(row)}">${residueName(label)}</text>`),
    columns.map(
      (label, at) =>
        html`<text transform="translate(${along(at)} ${MARGIN - 4})rotate(-90)">${residueName(label)}</text>`,
    ),
    html`<path class="grid" d="M${MARGIN} ${MARGIN}h${CELL * columns.length}v${CELL * rows.length}H${MARGIN}z"/>`,
    cells,
  ]);
}
