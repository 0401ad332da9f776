import { countMissing } from '../../../base/kernels/columns.ts';
import { schemaOf } from '../../../base/table/table.ts';
import { add, type Tally } from '../infer/cells.ts';
import { fastDate } from '../values/date.ts';
import { fastNumber } from '../values/fast-number.ts';
import { type ColumnFormat, missingNumbers, valueParser } from '../values/format.ts';
import { type BatchCells, type Builder, type Cells, EVIDENCE_SIZE } from './builder.ts';

const REMEMBERED = 20_000;

/** Numbers and dates. Plain cells are read from bytes; the rest become strings for the general parser. */
export class NumericBuilder implements Builder {
  readonly #format: ColumnFormat;
  readonly #values: Float64Array;
  readonly #parse: (raw: string) => number | undefined;
  readonly #parsed = new Map<string, number | undefined>();
  readonly #bad: Tally = new Map();
  readonly decimal: number;
  readonly #isoDates: boolean;
  #badCells = 0;
  #example: string | undefined;

  /** `values` is the room for all rows. */
  constructor(format: ColumnFormat, values: Float64Array) {
    const { number, date, missing } = format;
    this.#format = format;
    this.#values = values;
    this.#parse = valueParser(format);
    // The bytes of 1.10 give the same number as those of 1.1.
    const plain =
      number?.watch !== 'dotted' &&
      number?.units.some(([unit, factor]) => unit === '' && factor === 1) &&
      missingNumbers(format).length === 0;
    this.decimal = plain && !missing.some((text) => /^-?\d/.test(text)) ? number!.decimal.charCodeAt(0) : 0;
    this.#isoDates = date !== undefined && !missing.some((text) => /^\d{4}-/.test(text));
  }

  add(cells: Cells, cell: number, row: number): boolean {
    const start = cells.starts[cell]!;
    const end = cells.ends[cell]!;
    let value = Number.NaN;
    if (this.decimal !== 0) value = fastNumber(cells.bytes, start, end, this.decimal);
    else if (this.#isoDates) value = fastDate(cells.bytes, start, end, this.#format.date!.time);
    this.#values[row] = value;
    if (Number.isNaN(value)) return start === end || this.#addSlowly(cells.text(cell), row);
    this.#example ??= cells.text(cell);
    return true;
  }

  addAll(cells: BatchCells, count: number, first: number): number[] {
    const bad: number[] = [];
    const values = this.#values;
    const known = this.#example !== undefined;
    const plain = this.#readPlain(cells);
    if (plain) values.set(plain.values, first);
    if (!plain || plain.unread > 0) {
      for (let i = 0; i < count; i++)
        if ((!plain || Number.isNaN(values[first + i])) && !this.add(cells, i, first + i)) bad.push(i);
    }
    const good = known ? -1 : values.subarray(first, first + count).findIndex((value) => !Number.isNaN(value));
    if (good >= 0) this.#example = cells.text(good);
    return bad;
  }

  addMissing(row: number): void {
    this.#values[row] = Number.NaN;
  }

  finish(rows: number) {
    const values = this.#values.subarray(0, rows);
    return {
      column: { ...schemaOf(this.#format), type: this.#format.date ? ('date' as const) : ('number' as const), values },
      evidence: {
        tally: this.#bad,
        complete: this.#bad.size < EVIDENCE_SIZE,
        good: rows - countMissing(values),
        bad: this.#badCells,
        example: this.#example,
      },
    };
  }

  #readPlain(cells: BatchCells) {
    if (this.decimal !== 0) return cells.numbers(this.decimal);
    return this.#isoDates ? cells.dates(this.#format.date!.time) : undefined;
  }

  #addSlowly(raw: string, row: number): boolean {
    const value = this.#parsed.get(raw) ?? this.#parse(raw);
    if (this.#parsed.size < REMEMBERED) this.#parsed.set(raw, value);
    if (value !== undefined) {
      this.#values[row] = value;
      if (!Number.isNaN(value)) this.#example ??= raw;
      return true;
    }
    this.#badCells++;
    if (this.#bad.size < EVIDENCE_SIZE || this.#bad.has(raw)) add(this.#bad, raw);
    return false;
  }
}
