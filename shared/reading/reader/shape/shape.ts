import { InputError } from '../../../base/errors.ts';
import { SEP_LINE } from '../dialect.ts';
import { textStart } from '../encoding/detect.ts';
import { decide, type Findings, FROM_RECIPE } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import type { Dialect } from '../scanner.ts';
import type { Window } from '../windows.ts';
import { Frame } from './margins.ts';
import { checkRecord, columnKinds, kindOf, type Row, rowAt, scanWindow } from './rows.ts';
import { findStrays, type Strays } from './stray-rows.ts';
import { describeBody, findTableStart, isComment } from './table-start.ts';
import { findHeader, nameTable, reportSkipped } from './top-rows.ts';

/** Where the table is in the file, and which of its rows are data. */
export interface Shape extends Strays {
  /** The first data row's offset, and the lines above it. */
  start: number;
  linesAbove: number;
  names: string[];
  /** Columns that the header leaves blank. */
  unnamed: number[];
  /** The header's rows, to recognise when they come again. */
  headerRows: string[][];
  /** A row with fewer cells is short. Trailing separators do not count. */
  minCells: number;
  padShortRows: boolean;
  comment?: string;
  /** Whether the first column only numbers the rows. */
  dropFirst: boolean;
  /** The table's first column, where empty ones stand to its left. */
  firstColumn?: number;
}

function headRows(head: Window, dialect: Dialect, file: string): Row[] {
  const rows: Row[] = [];
  const from = textStart(head.bytes);
  scanWindow(head, dialect, from, (scanner) => {
    checkRecord(scanner, file, `line ${scanner.line + 1}`);
    const row = rowAt(scanner, head);
    // One blank row stands for a run of them.
    if (row.filled > 0 || rows.at(-1)?.filled !== 0) rows.push(row);
  });
  return rows;
}

function countsRows(rows: readonly Row[], fromStart: boolean): boolean {
  const numbers = rows.map(({ cells }) => cells[0]!).filter((cell) => /^\d+$/.test(cell));
  if (numbers.length < rows.length * 0.7 || (fromStart && Number(numbers[0]) > 1)) return false;
  return numbers.every((cell, index) => Number(cell) === Number(numbers[0]) + index);
}

function choosePadding(data: Row[], minCells: number, options: ReadOptions, findings: Findings): boolean {
  const short = data.filter((row) => row.cells.length < minCells && row.filled > 1 && !isComment(row));
  // Some programs leave out trailing empty cells throughout. The odd short row has more likely lost one.
  const pad = options.short_rows ? options.short_rows === 'pad' : short.length >= 3 && short.length >= data.length / 5;
  if (short.length === 0) return pad;
  const reason = pad
    ? 'so many are short that their last cells were probably empty'
    : 'it is unknown which cell they lack';
  decide(
    findings,
    'Short rows',
    pad ? 'padded' : 'rejected',
    options.short_rows ? FROM_RECIPE : reason,
    'read.short_rows',
  );
  return pad;
}

function chooseComment(skipped: Row[], data: Row[], options: ReadOptions, findings: Findings): string | undefined {
  const marked = data.filter((row) => row.cells[0]!.startsWith('#'));
  const spoken = marked.every(
    (row) => row.filled === 1 && (row.cells.length === 1 ? /\s/ : /^#+\s/).test(row.cells[0]!),
  );
  const announced = skipped.some((row) => row.cells[0]!.startsWith('#')) && marked.length < data.length / 2;
  const detected = announced || (marked.length > 0 && spoken && data.some((row) => row.filled > 1)) ? '#' : 'none';
  const comment = options.comment ?? detected;
  if (comment === 'none') return undefined;
  decide(
    findings,
    'Comments',
    `rows that start with ${comment}`,
    options.comment ? FROM_RECIPE : 'the file has such lines',
    'read.comment',
  );
  return comment;
}

export function detectShape(
  windows: Window[],
  dialect: Dialect,
  file: string,
  options: ReadOptions,
  findings: Findings,
): Shape {
  const head = windows[0]!;
  const all = headRows(head, dialect, file);
  const skip = options.skip ?? (SEP_LINE.test(head.bytes.toString('utf8', 0, 100)) ? 1 : 0);
  const wanted = all.filter((row) => row.line >= skip);
  if (!wanted.some((row) => row.cells.some((cell) => /[^,;|\t]/.test(cell)))) {
    if (!head.last) throw new InputError(`${file} starts with thousands of blank lines. Remove them.`);
    if (options.skip) throw new InputError(`${file} has nothing after line ${skip}. Lower read.skip in the recipe.`);
    throw new InputError(`${file} is empty. It needs a header line and at least one row of data.`);
  }
  const ending: Row[] = [];
  if (!head.last) scanWindow(windows.at(-1)!, dialect, 0, (scanner) => ending.push(rowAt(scanner, windows.at(-1)!)));
  const frame = new Frame(wanted);
  const [rows, tail] = [frame.crop(wanted), frame.crop(ending)];
  const whole = (row: Row) => frame.whole(row);
  const top = rows.slice(0, 1000);
  const body = describeBody(top);
  const index = options.skip === undefined ? findTableStart(top, body) : rows.findIndex((row) => row.filled > 0);
  const filled = rows.slice(index).filter((row) => row.filled > 0);
  const heading = findHeader(filled, rows.slice(0, index), body, options, findings);
  const { header, noteRows } = heading;
  const skipped = all.filter((row) => row.filled > 0 && row.offset < (header[0] ?? filled[0]!).offset);
  reportSkipped(skipped, options, findings);

  const lastAbove = [...header, ...noteRows].at(-1);
  const start = lastAbove?.next ?? filled[0]!.offset;
  const data = filled.filter((row) => row.offset >= start);
  if (data.length === 0 && head.last) {
    throw new InputError(
      `${file} has a header but no rows of data. Add rows, or set read.header to false if that line is data.`,
    );
  }
  const { names, unnamed } = nameTable(heading, data, body, frame, findings);

  const gap = rows.findIndex((row) => row.filled === 0 && row.offset > (data[2]?.offset ?? Number.POSITIVE_INFINITY));
  const firstBlock = data.slice(0, 100).filter((row) => gap < 0 || row.offset < rows[gap]!.offset);
  const kinds = columnKinds(
    firstBlock.filter((row) => firstBlock.length < 3 || row !== data.at(-1)),
    Math.max(body.width, ...header.map(({ cells }) => cells.length)),
  );
  const under = rows.filter((row) => row.offset >= start);
  const isAside = ({ cells }: Row) =>
    cells.some((cell) => kindOf(cell) === 'text') && cells.every((cell, column) => !cell || unnamed.includes(column));
  const asides = [...under, ...tail].filter((row) => row.filled === 0 && isAside(whole(row)));
  const last = head.last ? undefined : tail.slice(-100);
  const sighting = { head: under, tail: last, header: header.at(-1), kinds, asides, left: frame.left };
  const strays = findStrays(sighting, options, findings);

  const excluded = new Set(strays.rows.map(([offset]) => offset));
  const kept = data.filter(
    ({ offset }) => !excluded.has(offset) && offset < (strays.tableEnd ?? Number.POSITIVE_INFINITY),
  );
  const inUse = (column: number) => !unnamed.includes(column) || (kinds[column - frame.left] ?? 'empty') !== 'empty';
  const minCells = names.findLastIndex((_, column) => inUse(column)) + 1;
  const numbered = countsRows(kept, true) && countsRows(tail.slice(5, -5), false);
  const dropFirst =
    header.length > 0 &&
    unnamed.includes(frame.left) &&
    kinds.length > 1 &&
    (options.index ?? (numbered ? 'drop' : 'keep')) === 'drop';
  if (dropFirst) {
    decide(
      findings,
      'Unnamed first column',
      'dropped',
      options.index ? FROM_RECIPE : 'it only numbers the rows',
      'read.index',
    );
  }
  return {
    ...strays,
    start,
    linesAbove: lastAbove?.nextLine ?? filled[0]!.line,
    names,
    unnamed,
    headerRows: [...header, ...noteRows].map((row) => all.find(({ offset }) => offset === row.offset)!.cells),
    minCells,
    padShortRows: choosePadding(kept.map(whole), minCells, options, findings),
    comment: chooseComment(skipped, kept.map(whole), options, findings),
    dropFirst,
    ...(frame.left > 0 && { firstColumn: frame.left }),
  };
}
