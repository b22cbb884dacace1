export type TableCell = string | number | boolean | undefined;

/** One line of a table, by column name. */
export type TableRow = Readonly<Record<string, TableCell>>;

/** The columns of all rows, in the order of first appearance. */
export function columnsOf(rows: readonly TableRow[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const column of Object.keys(row)) columns.add(column);
  return [...columns];
}

function formatCell(cell: TableCell): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  // A spreadsheet runs text that begins like a formula, even inside quotes. An apostrophe keeps it text.
  const text = /^(?:\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly TableCell[]): string => `${cells.map(formatCell).join(',')}\n`;

/** A header line and one line for each row, quoted as in RFC 4180. Numbers keep all their digits. */
export function writeCsv(rows: readonly TableRow[], columns: readonly string[] = columnsOf(rows)): string {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map(csvLine).join('');
}
