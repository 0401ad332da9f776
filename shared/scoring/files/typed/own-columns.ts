import { type ColumnSchema, DAY } from '../../../base/table/table.ts';
import { inferFormats } from '../../../reading/reader/infer/infer-formats.ts';
import type { ReadOptions } from '../../../reading/reader/options.ts';
import { sampleColumns } from '../../../reading/reader/sample.ts';
import type { ColumnFormat } from '../../../reading/reader/values/format.ts';
import { isMissingMarker } from '../../../reading/reader/values/missing.ts';
import { readWindows } from '../../../reading/reader/windows.ts';
import type { Needs } from '../../../reading/writing/writer.ts';
import type { NewFile } from '../new-file.ts';
import { fitted } from '../output.ts';
import { type CellReader, losslessReader, SAYS_MORE } from './lossless.ts';

interface Own {
  name: string;
  format: ColumnFormat;
  /** Undefined once the column is known to be text. */
  read: CellReader | undefined;
  /** What its cells have been so far. */
  seen: { value?: boolean; misfit?: boolean; time?: boolean };
}

const GUESSES = ['ambiguous-number', 'ambiguous-date', 'damaged-numbers'];

/** Text that Stockpot wrote from stored numbers has decimal points, whatever the recipe or the other columns say. */
const withPlainNumbers = (format: ColumnFormat): ColumnFormat => ({
  ...format,
  number: format.number && { ...format.number, decimal: '.', grouped: false },
});

/** A count since 1970 is a number in the file, and may be finer than a date's milliseconds. */
function withUnixAsNumbers({ date, ...format }: ColumnFormat): ColumnFormat {
  if (!date?.unix) return { ...format, date };
  return { ...format, type: 'number', number: { decimal: '.', units: [['', 1]], codes: false, grouped: false } };
}

/** The model's columns are read as the model reads them, and the rest as `clean` would. None rests on a guess. */
async function candidates({ source, layout, wanted, findings }: NewFile, read: ReadOptions): Promise<Own[]> {
  const sample = sampleColumns({ source, windows: await readWindows(source) }, layout, read).map((column) => {
    // A recipe that was written for training must not fail on a column that the model does not use.
    const { type, decimal, date_order, missing } = column.options;
    const kept = type === 'category' || type === 'text' ? type : undefined;
    return { ...column, options: { type: kept, decimal, date_order, missing }, typeFrom: undefined };
  });
  const inferred = inferFormats(sample, layout.dialect.delimiter).slice(0, layout.shape.minCells);
  const converted = layout.exact || layout.dialect.rowsAreLines;
  const trained = new Map(wanted.map(({ position, format }) => [position, format]));
  return inferred.map((found, position) => {
    const { name } = sample[position]!;
    const format = withUnixAsNumbers(
      trained.get(position) ?? (converted ? withPlainNumbers(found.format) : found.format),
    );
    const { warnings } = trained.has(position) ? findings : found.findings;
    const guessed = warnings.some(({ code, columns }) => GUESSES.includes(code) && columns.includes(name));
    return { name, format, read: guessed ? undefined : losslessReader(format), seen: {} };
  });
}

/** Finds which of a scored file's own columns can be numbers, dates or booleans with nothing lost. */
export class OwnColumns {
  rows = 0;
  readonly needs: Needs;
  readonly #columns: Own[];
  readonly #demoted = new Set<Own>();

  static async of(file: NewFile, read: ReadOptions, target: string | undefined, needs: Needs): Promise<OwnColumns> {
    const columns = await candidates(file, read);
    // A predicted yes or no is text, and the truth beside it should compare equal.
    for (const column of columns)
      if (column.format.type === 'boolean' && column.format.name === target) column.read = undefined;
    return new OwnColumns(columns, needs);
  }

  private constructor(columns: Own[], needs: Needs) {
    this.#columns = columns;
    this.needs = needs;
  }

  /** Every row goes through here before any is written. `isData` is false for a ragged row, a total and the like. */
  survey(cells: string[], isData: boolean): void {
    const width = this.#columns.length;
    const texts = fitted(cells, width);
    for (let i = 0; i < width; i++) {
      const column = this.#columns[i]!;
      this.needs.checkText?.(texts[i]!, column.name, this.rows);
      if (!column.read) continue;
      const value = this.#read(column, texts[i]!, isData, false);
      if (value === SAYS_MORE && isData) this.#demote(column);
      else if (typeof value !== 'number') column.seen.misfit = true;
      else if (!Number.isNaN(value)) {
        column.seen.value = true;
        if (column.format.type === 'date' && value % DAY !== 0) column.seen.time = true;
      }
    }
    this.needs.checkSize?.(++this.rows, width);
  }

  /** Ends the survey. */
  settle(): ColumnSchema[] {
    return this.#columns.map((column) => {
      const { name, format, seen } = column;
      if (seen.misfit && !seen.value) column.read = undefined;
      else if (seen.misfit && this.needs.oneType) this.#demote(column);
      return column.read ? { name, type: format.type, time: seen.time } : { name, type: 'text' };
    });
  }

  /** A cell's value, which is NaN if it is missing, or else its text as typed. */
  cell(position: number, text: string, isData: boolean): number | string {
    const column = this.#columns[position]!;
    // The survey would have made the column text, had a cell of a data row said more than its value.
    const value = column.read && this.#read(column, text, isData, isData);
    return typeof value === 'number' ? value : text;
  }

  /** The columns that only some of their cells kept from having a type. */
  keptAsText(): string[] {
    return this.#columns.filter((column) => this.#demoted.has(column)).map(({ name }) => name);
  }

  #read(column: Own, raw: string, isData: boolean, vetted: boolean): ReturnType<CellReader> {
    const { read, format } = column;
    // Surplus cells are joined with commas, and 1 and 234 are not 1,234.
    if (!isData && column === this.#columns.at(-1) && raw.includes(',')) return undefined;
    const text = raw.trim();
    if (text === '') return Number.NaN;
    return (
      read!(text, vetted) ??
      (isData && isMissingMarker(text) && !format.notMissing.includes(text) ? Number.NaN : undefined)
    );
  }

  #demote(column: Own): void {
    column.read = undefined;
    this.#demoted.add(column);
  }
}
