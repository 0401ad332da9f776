import { LIMITS } from '../../../base/limits.ts';
import { count } from '../../../base/text.ts';
import { Head } from './head.ts';
import { Merges } from './merges.ts';
import { columnLetters, SHEET_COLUMNS } from './references.ts';
import { tooLarge } from './refusals.ts';
import type { SheetEvents, SheetRow } from './sheet-reader.ts';

interface ColumnSurvey {
  /** The last row with a stored number, and the last with one that is not whole. */
  lastNumber: number;
  lastFraction: number;
  /** Whether it has text such as "1,5" or "1.234". */
  typedMarks: boolean;
  /** The first few units that formats show and the text leaves off. */
  unread: Set<string>;
}

export interface Formulas {
  count: number;
  first: string;
  columns: Set<number>;
}

const TYPED_MARK = /^\D{0,4}\d[\d\s'’]{0,20}[.,]\d/;

const noFormulas = (): Formulas => ({ count: 0, first: '', columns: new Set() });

/** What can be known only once the whole sheet has been read. */
export class Survey implements SheetEvents {
  readonly head = new Head();
  readonly merges: Merges;
  readonly columns: ColumnSurvey[] = [];
  readonly hiddenRows = { count: 0, first: 0 };
  /** Formulas with no stored value, and those that store 0. */
  readonly uncalculated = noFormulas();
  readonly zeros = noFormulas();
  otherFormulas = 0;
  lastRow = 0;
  readonly #place: string;
  /** For the first column of each hidden range, the column after its last. */
  readonly #hiddenUntil = new Uint16Array(SHEET_COLUMNS);

  constructor(place: string) {
    this.#place = place;
    this.merges = new Merges(place, this.head);
  }

  get width(): number {
    return this.columns.length;
  }

  add(row: SheetRow): void {
    const { number, cells } = row;
    this.lastRow = number;
    this.#widen(cells.at(-1)!.column + 1);
    this.head.add(row);
    if (row.hidden && this.hiddenRows.count++ === 0) this.hiddenRows.first = number;
    for (const { column, text, kind, unread } of cells) {
      const seen = this.columns[column]!;
      if (kind === 'text') seen.typedMarks ||= TYPED_MARK.test(text);
      else if (kind !== 'value') seen.lastNumber = number;
      if (kind === 'fraction') seen.lastFraction = number;
      if (unread && seen.unread.size < 4) seen.unread.add(unread);
    }
  }

  formula(column: number, row: number, stored: string | undefined): void {
    if (stored !== undefined && stored !== '0') {
      this.otherFormulas++;
      return;
    }
    const formulas = stored === undefined ? this.uncalculated : this.zeros;
    if (formulas.count++ === 0) formulas.first = `${columnLetters(column)}${row}`;
    formulas.columns.add(column);
  }

  hiddenColumns(first: number, last: number): void {
    const until = this.#hiddenUntil[first];
    if (until !== undefined && last >= until) this.#hiddenUntil[first] = Math.min(last + 1, SHEET_COLUMNS);
  }

  merge(range: string): void {
    this.merges.add(range);
  }

  /** The hidden columns within the sheet's width. */
  hidden(): number[] {
    let until = 0;
    return [...this.columns.keys()].filter((column) => {
      until = Math.max(until, this.#hiddenUntil[column]!);
      return column < until;
    });
  }

  /**
   * The columns with stored numbers under the header. Whole numbers have no decimal mark, so beside typed ones such as
   * "1,5" they leave the mark to be detected.
   */
  numberColumns(): number[] {
    const header = this.head.rows.length > 1 ? this.head.header!.number : 0;
    return this.columns.flatMap(({ lastNumber, lastFraction, typedMarks }, column) =>
      (typedMarks ? lastFraction : lastNumber) > header ? [column] : [],
    );
  }

  #widen(width: number): void {
    const widest = Math.max(width, this.width);
    if (widest > LIMITS.columns || widest * this.lastRow > LIMITS.sheetCells) {
      const what = widest > LIMITS.columns ? count(LIMITS.columns, 'column') : count(LIMITS.sheetCells, 'cell');
      const reach = `It reaches at least column ${columnLetters(widest - 1)} and row ${this.lastRow}.`;
      throw tooLarge(this.#place, `over ${what}`, `${reach} Delete any stray cells far from the table, or split it.`);
    }
    while (this.width < width)
      this.columns.push({ lastNumber: 0, lastFraction: 0, typedMarks: false, unread: new Set() });
  }
}
