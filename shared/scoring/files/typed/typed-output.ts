import { type Column, type ColumnSchema, holdsStrings, isStringColumn } from '../../../base/table/table.ts';
import type { Piece } from '../../../reading/writing/writer.ts';
import { answersOf, type Scored } from '../../scorer.ts';
import { addedColumns, effectOf, fitted, namesWithScores, wordsOf } from '../output.ts';
import type { OwnColumns } from './own-columns.ts';

/** A piece becomes a row group of Parquet, which should not be tiny. */
const FULL = { cells: 1 << 20, characters: 16 << 20 };

/** One column of a piece, as it grows. */
class Cells {
  readonly misfits = new Map<number, string>();
  readonly #schema: ColumnSchema;
  readonly #isText: boolean;
  readonly #values: number[] = [];
  readonly #codes = new Map<string, number>();

  constructor(schema: ColumnSchema) {
    this.#schema = schema;
    this.#isText = holdsStrings(schema.type);
  }

  /** Empty text is missing in a column of any type. */
  add(cell: number | string): void {
    if (typeof cell === 'number') this.#values.push(cell);
    else if (this.#isText) this.#values.push(cell === '' ? -1 : this.#codeOf(cell));
    else {
      if (cell !== '') this.misfits.set(this.#values.length, cell);
      this.#values.push(Number.NaN);
    }
  }

  finish(): Column {
    const { type } = this.#schema;
    return holdsStrings(type)
      ? { ...this.#schema, type, codes: new Int32Array(this.#values), levels: [...this.#codes.keys()] }
      : { ...this.#schema, type, values: new Float64Array(this.#values) };
  }

  #codeOf(text: string): number {
    return this.#codes.get(text) ?? this.#codes.set(text, this.#codes.size).size - 1;
  }
}

const cellAt = (column: Column, row: number) =>
  isStringColumn(column) ? (column.levels[column.codes[row]!] ?? '') : column.values[row]!;

/** Gathers the rows that `Output` would print into typed pieces. */
export class TypedOutput {
  readonly columns: ColumnSchema[];
  readonly #own: OwnColumns;
  readonly #width: number;
  readonly #factors: number;
  #cells: Cells[];
  #rows = 0;
  #characters = 0;

  /** `own` has surveyed the whole file. `scored` shows which scores there are. */
  constructor(own: OwnColumns, scored: Scored, factors: number) {
    const [first, added] = [own.settle(), addedColumns(scored, factors)];
    const names = namesWithScores(
      first.map(({ name }) => name),
      added.map(({ name }) => name),
    );
    this.columns = [...first, ...added].map((column, i) => ({ ...column, name: names[i]! }));
    this.#own = own;
    this.#width = first.length;
    this.#factors = factors;
    this.#cells = this.columns.map((column) => new Cells(column));
  }

  get isFull(): boolean {
    // Only Parquet gains from holding rows back.
    if (!this.#own.needs.oneType) return true;
    return this.#rows * this.columns.length >= FULL.cells || this.#characters >= FULL.characters;
  }

  /** `row` is undefined for a row that has no score. */
  add(cells: string[], scored: Scored, row: number | undefined, reason: string, isData: boolean): void {
    let at = 0;
    const add = (cell: number | string) => {
      if (typeof cell === 'string') this.#characters += cell.length;
      this.#cells[at++]!.add(cell);
    };
    for (const text of fitted(cells, this.#width)) add(this.#own.cell(at, text, isData));
    for (const column of answersOf(scored)) add(row === undefined ? '' : cellAt(column, row));
    for (let i = 0; i < this.#factors; i++) {
      const factor = row === undefined ? undefined : scored.factors![row]![i];
      add(factor?.column ?? '');
      add(factor ? effectOf(factor) : '');
      if (scored.readsText) add(wordsOf(factor));
    }
    add(reason);
    this.#rows++;
  }

  /** The rows that were added since the last call. */
  take(): Piece {
    const [rows, cells] = [this.#rows, this.#cells];
    this.#cells = this.columns.map((column) => new Cells(column));
    this.#rows = this.#characters = 0;
    return { rows, columns: cells.map((column) => column.finish()), misfits: cells.map(({ misfits }) => misfits) };
  }
}
