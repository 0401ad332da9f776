import { LIMITS } from '../../../base/limits.ts';
import { quote } from '../../../base/text.ts';
import type { Book, Sheet } from './book.ts';
import { isoText } from './dates.ts';
import { amountText, specialText } from './numbers.ts';
import { columnLetters, columnOf, rowOf, SHEET_COLUMNS } from './references.ts';
import { damaged, rowTooLong, tooLarge } from './refusals.ts';
import { CellText, decodeEscapes } from './strings.ts';
import { type Attributes, isTrue, type XmlListener } from './xml.ts';

export interface Cell {
  /** From 0. */
  column: number;
  text: string;
  /** A `value` is a date, a time, a code, a boolean or an error. */
  kind: 'text' | 'whole' | 'fraction' | 'value';
  /** A unit in its format that the text leaves off. */
  unread?: string;
}

/** A row that holds anything, with only the cells that do. */
export interface SheetRow {
  /** From 1. */
  number: number;
  hidden: boolean;
  cells: Cell[];
}

/** What a sheet says besides its cells' values. */
export interface SheetEvents {
  formula(column: number, row: number, stored: string | undefined): void;
  /** Both from 0, and included. */
  hiddenColumns(first: number, last: number): void;
  merge(range: string): void;
}

/** Spaces alone are no content. A longer text is not searched, as any number of cells can repeat it. */
const LONGEST_BLANK = 1000;
const GAP_ROWS = 10;

/** Turns a sheet's XML into rows, which wait in `rows` until they are taken. */
export class SheetReader implements XmlListener {
  readonly rows: SheetRow[] = [];
  readonly #book: Book;
  readonly #place: string;
  readonly #events: SheetEvents | undefined;
  readonly #text = new CellText((what) => tooLarge(this.#place, what, `Shorten ${this.#reference()}.`));
  #inData = false;
  #row: SheetRow = { number: 0, hidden: false, cells: [] };
  #inRow = false;
  #numbered = false;
  #lastFilled = 0;
  #rowLength = 0;
  #column = -1;
  #cell: Attributes | undefined;
  #formula = false;

  constructor(book: Book, { place }: Sheet, events?: SheetEvents) {
    this.#book = book;
    this.#place = place;
    this.#events = events;
  }

  /** Whether the row in hand, or one shortly before it, holds anything. */
  get amongCells(): boolean {
    return this.#row.cells.length > 0 || this.#lastFilled >= this.#row.number - GAP_ROWS;
  }

  open(name: string, attributes: () => Attributes): void {
    if (this.#cell) {
      if (name === 'f') this.#formula = true;
      else this.#text.open(name);
    } else if (this.#inData) {
      if (name === 'c') this.#startCell(attributes());
      else if (name === 'row') this.#startRow(attributes());
    } else if (name === 'sheetData') this.#inData = true;
    else if (name === 'mergeCell') this.#events?.merge(attributes().ref ?? '');
    else if (name === 'col') {
      const { min, max, hidden } = attributes();
      if (isTrue(hidden)) this.#events?.hiddenColumns(Number(min) - 1, Number(max ?? min) - 1);
    }
  }

  text(text: string): void {
    this.#text.add(text);
  }

  close(name: string): void {
    if (this.#cell) {
      if (name === 'c') this.#endCell(this.#cell);
      else this.#text.close(name);
    } else if (name === 'row' && this.#inRow) this.#endRow();
    else if (name === 'sheetData') this.#inData = false;
  }

  #reference = () => `${columnLetters(Math.max(0, this.#column))}${this.#row.number}`;

  #startRow({ r, hidden }: Attributes): void {
    if (this.#inRow) throw damaged(this.#place, `row ${this.#row.number} has another row inside it`);
    this.#row = { number: r === undefined ? this.#row.number + 1 : Number(r), hidden: isTrue(hidden), cells: [] };
    this.#inRow = true;
    this.#numbered = r !== undefined;
    this.#rowLength = 0;
    this.#column = -1;
  }

  #endRow(): void {
    this.#inRow = false;
    const { number, cells } = this.#row;
    if (cells.length === 0) return;
    if (!Number.isSafeInteger(number) || number <= this.#lastFilled) {
      throw damaged(this.#place, `its rows are out of order after row ${this.#lastFilled}`);
    }
    this.#lastFilled = number;
    this.rows.push(this.#row);
  }

  #startCell(cell: Attributes): void {
    const column = cell.r ? columnOf(cell.r) : this.#column + 1;
    if (!this.#inRow || column <= this.#column || column >= SHEET_COLUMNS) {
      throw damaged(this.#place, `a cell is out of place after ${this.#reference()}`);
    }
    if (cell.r && !this.#numbered) {
      this.#row.number = rowOf(cell.r) || this.#row.number;
      this.#numbered = true;
    }
    this.#column = column;
    this.#cell = cell;
    this.#formula = false;
  }

  #endCell({ t: type = 'n', s: style }: Attributes): void {
    this.#cell = undefined;
    const stored = this.#text.take();
    if (this.#formula) {
      // Only a formula that gives text can have an empty result.
      const calculated = stored !== '' || type === 'str' || type === 'inlineStr';
      this.#events?.formula(this.#column, this.#row.number, calculated ? stored : undefined);
    }
    if (stored === '') return;
    const cell = this.#read(stored, type, style === undefined ? 0 : Number(style));
    if (cell.kind === 'text' && cell.text.length < LONGEST_BLANK && cell.text.trim() === '') return;
    this.#rowLength += cell.text.length;
    if (this.#rowLength > LIMITS.rowBytes) throw rowTooLong(this.#place, this.#row.number);
    this.#row.cells.push(cell);
  }

  #read(stored: string, type: string, style: number): Cell {
    const [book, column] = [this.#book, this.#column];
    switch (type) {
      case 'n': {
        const value = Number(stored);
        // Some writers store NaN or INF, or forget to mark text.
        if (!Number.isFinite(value) || (value === 0 && !stored.trim())) return { column, text: stored, kind: 'text' };
        const format = book.formatOf(style);
        const special = specialText(value, format, book);
        if (special !== undefined) return { column, text: special, kind: 'value' };
        const text = amountText(stored, value, format, book);
        const unread = format.kind === 'amount' ? format.unread : undefined;
        return { column, text, kind: Number.isInteger(value) ? 'whole' : 'fraction', unread };
      }
      case 's': {
        const text = book.sharedString(Number(stored));
        if (text !== undefined) return { column, text, kind: 'text' };
        throw damaged(this.#place, `${this.#reference()} refers to a text, ${quote(stored, 12)}, that is missing`);
      }
      case 'b':
        return { column, text: /^\s*(0|false)\s*$/i.test(stored) ? 'FALSE' : 'TRUE', kind: 'value' };
      case 'd':
        return { column, text: isoText(stored.trim(), book.formatOf(style).kind !== 'date'), kind: 'value' };
      default:
        return { column, text: decodeEscapes(stored), kind: type === 'e' ? 'value' : 'text' };
    }
  }
}
