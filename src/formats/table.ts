import { columnsOf, type TableCell, type TableRow } from './csv.js';

/** Decimals that show three digits of a column's largest number, and no fewer than two unless all are whole. */
function decimalsFor(numbers: readonly number[]): number {
  if (numbers.every((value) => Math.abs(value - Math.round(value)) < 1e-9)) return 0;
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest < 1 ? Math.min(6, 2 - Math.floor(Math.log10(largest))) : 2;
}

function formatColumn(heading: string, cells: readonly TableCell[]): string[] {
  const numbers = cells.filter((cell) => typeof cell === 'number');
  const decimals = decimalsFor(numbers);
  const show = (cell: TableCell) =>
    typeof cell === 'number' ? cell.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') : String(cell ?? '').split('\n')[0];
  const texts = [heading, ...cells.map(show)];
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  return texts.map((text) => (numbers.length > 0 ? text.padStart(width) : text.padEnd(width)));
}

/** Aligned columns for a terminal: text to the left, rounded numbers to the right. */
export function formatTable(rows: readonly TableRow[], headings: readonly string[] = columnsOf(rows)): string {
  const columns = headings.map((heading) =>
    formatColumn(
      heading,
      rows.map((row) => row[heading]),
    ),
  );
  const lineOf = (index: number) => columns.map((column) => column[index]).join('  ');
  return Array.from({ length: rows.length + 1 }, (_, index) => `${lineOf(index).trimEnd()}\n`).join('');
}
