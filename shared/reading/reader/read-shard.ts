import { isUtf8 } from 'node:buffer';
import { InputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { moreMemoryHint, toFit } from '../../base/memory.ts';
import { type Allocate, allocateAfresh } from '../../base/recycler.ts';
import { type ByteRange, readAll, type Source } from '../../base/store/store.ts';
import type { Table } from '../../base/table/table.ts';
import { count, quote } from '../../base/text.ts';
import type { Builder, Evidence } from './builders/builder.ts';
import { DictionaryBuilder } from './builders/dictionary-builder.ts';
import { NumericBuilder } from './builders/numeric-builder.ts';
import type { SeenKeys } from './json/keys.ts';
import { LineScanner } from './json/line-scanner.ts';
import type { Layout } from './layout.ts';
import { PlainRows } from './plain-rows.ts';
import { checkLimits, scannerFor, sorterFor } from './records.ts';
import { BLANK, type Rejection } from './row-sorter.ts';
import { NeedMoreBytes, type Scanner } from './scanner.ts';
import type { ColumnFormat } from './values/format.ts';
import { countLines, nextLineStart } from './windows.ts';

/** Lines count from 0 at the shard's start, since the lines of earlier shards are not known yet. */
export interface RejectedRow extends Rejection {
  line: number;
  text: string;
}

export interface BadCell {
  row: number;
  /** Its index in the table. */
  column: number;
  text: string;
}

export interface Shard {
  table: Table;
  lineOf: Int32Array;
  /** A row of the table as the file has it. */
  textOf(row: number): string;
  rejected: RejectedRow[];
  badCells: BadCell[];
  blankRows: number;
  paddedRows: number;
  lines: number;
  /** Where its last record ends: past the range, if the cut fell inside a quoted cell. */
  end: number;
  evidence: Evidence[];
  /** Some of the lines that are not UTF-8, if there are any. */
  foreignBytes?: Uint8Array;
  /** Of JSON objects: their keys, which may be more than the plan knows. */
  keys?: SeenKeys;
}

/** A column to read: its position in the file, and how. */
export interface Wanted {
  position: number;
  format: ColumnFormat;
}

const MAX_CELLS = 250_000_000;

function foreignLines(bytes: Buffer): Uint8Array {
  const lines: Buffer[] = [];
  for (let at = 0, size = 0; at >= 0 && size < 65_536; ) {
    const next = nextLineStart(bytes, at);
    const line = bytes.subarray(at, next < 0 ? undefined : next);
    if (!isUtf8(line)) size += lines[lines.push(line) - 1]!.length;
    at = next;
  }
  return Buffer.concat(lines);
}

function tooManyBadCells(file: string, { start }: ByteRange, { format }: Wanted, { text }: BadCell): InputError {
  return new InputError(
    `${file}, from byte ${start}: over ${count(toFit(LIMITS.badCells), 'cell')} do not fit their column's type, such as ` +
      `${quote(text)} in ${quote(format.name)}. List such values under read.missing, or set the column's type to category.${moreMemoryHint()}`,
  );
}

function scan(
  scanner: Scanner,
  file: string,
  range: ByteRange,
  layout: Layout,
  wanted: readonly Wanted[],
  allocate: Allocate,
): Shard {
  const { shape } = layout;
  const length = range.end - range.start;
  const own = scanner.bytes.subarray(0, length);
  const capacity = Math.min(
    countLines(own),
    Math.ceil(length / (shape.padShortRows || layout.json ? 2 : Math.max(1, shape.minCells))) + 1,
  );
  if (capacity * wanted.length > toFit(MAX_CELLS)) {
    const fix = layout.json?.paths ? 'Leave out the keys that few of them have' : 'Set read.short_rows to reject';
    throw new InputError(
      `${file} has too many short rows to pad to ${wanted.length} columns. ${fix}.${moreMemoryHint()}`,
    );
  }
  const integers = () => new Int32Array(allocate(4 * capacity), 0, capacity);
  const builders = wanted.map(
    ({ format }): Builder =>
      format.number || format.date
        ? new NumericBuilder(format, new Float64Array(allocate(8 * capacity), 0, capacity))
        : new DictionaryBuilder(format, integers()),
  );
  const positions = Int32Array.from(wanted, ({ position }) => position);
  const [starts, ends, lineOf] = [integers(), integers(), integers()];
  const sorter = sorterFor(layout);
  const where = () =>
    range.start === shape.start ? `line ${shape.linesAbove + scanner.line + 1}` : `byte ${range.start + scanner.start}`;
  const rejected: RejectedRow[] = [];
  const badCells: BadCell[] = [];
  let [rows, blankRows, paddedRows] = [0, 0, 0];

  const decimals = new Uint8Array(shape.names.length);
  for (const [column, position] of positions.entries()) decimals[position] = builders[column]!.decimal;
  const plain = PlainRows.of(own, range.start, layout, decimals);
  const addBatch = (batch: PlainRows, size: number) => {
    for (let column = 0; column < builders.length; column++) {
      const cells = batch.column(positions[column]!);
      for (const i of builders[column]!.addAll(cells, size, rows))
        badCells.push({ row: rows + i, column, text: cells.text(i) });
    }
    for (let i = 0; i < size; i++) {
      starts[rows] = scanner.position;
      ends[rows] = batch.endOf(i);
      lineOf[rows++] = scanner.lines++;
      scanner.position = batch.nextOf(i);
    }
  };

  while (scanner.position < length) {
    if (badCells.length > toFit(LIMITS.badCells))
      throw tooManyBadCells(file, range, wanted[badCells.at(-1)!.column]!, badCells.at(-1)!);
    const size = plain?.read(scanner.position) ?? 0;
    if (size > 0) {
      addBatch(plain!, size);
      continue;
    }
    scanner.next();
    const { start, end, line, cells } = scanner;
    checkLimits(scanner, file, where);
    const verdict = sorter.sort(scanner, range.start + start);
    if (verdict === BLANK) blankRows++;
    else if (verdict) rejected.push({ ...verdict, line, text: scanner.bytes.toString('utf8', start, end) });
    else {
      if (cells < shape.minCells) paddedRows++;
      for (let column = 0; column < builders.length; column++) {
        const cell = positions[column]!;
        if (cell >= cells) builders[column]!.addMissing(rows);
        else if (!builders[column]!.add(scanner, cell, rows))
          badCells.push({ row: rows, column, text: scanner.text(cell) });
      }
      starts[rows] = start;
      ends[rows] = end;
      lineOf[rows++] = line;
    }
  }

  const built = builders.map((builder) => builder.finish(rows));
  return {
    table: { rows, columns: built.map(({ column }) => column) },
    lineOf,
    textOf: (row) => scanner.bytes.toString('utf8', starts[row], ends[row]),
    rejected,
    badCells: badCells.sort((a, b) => a.row - b.row),
    blankRows,
    paddedRows,
    lines: scanner.lines,
    end: range.start + scanner.position,
    evidence: built.map(({ evidence }) => evidence),
    ...(!isUtf8(own) && { foreignBytes: foreignLines(own) }),
    ...(scanner instanceof LineScanner && layout.json?.paths && { keys: scanner.seenKeys() }),
  };
}

/** Reads the records that start within `range`, which must itself start at a record. */
export async function readShard(
  source: Source,
  range: ByteRange,
  layout: Layout,
  wanted: readonly Wanted[],
  allocate = allocateAfresh,
): Promise<Shard> {
  const attempt = async (end: number, complete: boolean) => {
    const bytes = await readAll(source, { start: range.start, end });
    return scan(scannerFor(layout, bytes, complete), source.name, range, layout, wanted, allocate);
  };
  try {
    return await attempt(range.end, range.end === source.size);
  } catch (error) {
    if (!(error instanceof NeedMoreBytes)) throw error;
    return attempt(Math.min(source.size, range.end + LIMITS.rowBytes + 2), true);
  }
}
