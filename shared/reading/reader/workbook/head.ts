import type { SheetRow } from './sheet-reader.ts';

const HEAD_ROWS = 30;
const HEAD_CELLS = 200;
const HEAD_TEXT = 80;

/** One of a sheet's first rows, cut to a small size. */
export interface HeadRow extends SheetRow {
  filled: number;
}

/** The top of a sheet. It gives a rough idea of the header, before the sheet is text whose shape can be detected. */
export class Head {
  readonly rows: HeadRow[] = [];

  add(row: SheetRow): void {
    if (this.rows.length === HEAD_ROWS) return;
    const cells = row.cells.slice(0, HEAD_CELLS).map((cell) => ({ ...cell, text: cell.text.slice(0, HEAD_TEXT) }));
    this.rows.push({ ...row, cells, filled: row.cells.length });
  }

  /** The first row that is over half as full as the fullest, or as full as most. Titles above it are not. */
  get header(): HeadRow | undefined {
    const counts = this.rows.map(({ filled }) => filled).sort((a, b) => a - b);
    const [usual = 0, most = 0] = [counts[counts.length >> 1], counts.at(-1)];
    return this.rows.find(({ filled }) => filled > most / 2 || filled >= Math.max(2, usual));
  }

  nameOf(column: number): string | undefined {
    return this.header?.cells.find((cell) => cell.column === column)?.text.trim();
  }

  /** Whether the row holds more than text. Unknown, and so true, below the head. */
  holdsValues(number: number): boolean {
    if (number > (this.rows.at(-1)?.number ?? 0)) return true;
    return this.rows.some((row) => row.number === number && row.cells.some(({ kind }) => kind !== 'text'));
  }
}
