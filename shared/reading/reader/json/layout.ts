import { InputError } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { readAll, type Source } from '../../../base/store/store.ts';
import { quoteList } from '../../../base/text.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { type FirstRow, judgeFirstRow } from '../shape/header.ts';
import { nameColumns } from '../shape/names.ts';
import { checkRecord, commonest, type Row, rowAt } from '../shape/rows.ts';
import { describeBody } from '../shape/table-start.ts';
import { tidy } from '../values/text.ts';
import type { Window } from '../windows.ts';
import { QUOTE } from './bytes.ts';
import { columnsOf, mergeKeys, NUMBER, type Path, type SeenKeys } from './keys.ts';
import { LineScanner } from './line-scanner.ts';
import { pastLimit } from './refusals.ts';

/** The columns of JSON Lines. */
export interface JsonColumns {
  /** Absent where records are lists. */
  paths?: Path[] | undefined;
  /** The positions of the columns that hold JSON numbers. */
  numberColumns: number[];
}

/** What JSON says of a table's shape. The rest is as in a file with nothing but data. */
export interface JsonShape extends JsonColumns {
  names: string[];
  /** Of lists only. */
  header?: Row | undefined;
}

const PIECE_BYTES = LIMITS.rowBytes + (1 << 20);
const JUDGED_ROWS = 500;

export function checkLine(scanner: LineScanner, file: string, where: string): void {
  if (scanner.exceeded) throw pastLimit(scanner.exceeded, `${file}, ${where}`);
  // A broken line is one cell, but no limit on cells applies to it.
  if (!scanner.fault || scanner.end - scanner.start > LIMITS.rowBytes) checkRecord(scanner, file, where);
}

/** Calls `visit` on each line, and returns the keys that they have. */
function scanLines({ bytes, offset }: Window, objects: boolean, file: string, visit?: (scanner: LineScanner) => void) {
  const scanner = new LineScanner(bytes, objects ? [] : undefined);
  while (scanner.next()) {
    if (scanner.exceeded || scanner.end - scanner.start > LIMITS.fieldBytes)
      checkLine(scanner, file, offset === 0 ? `line ${scanner.line + 1}` : `byte ${offset + scanner.start}`);
    visit?.(scanner);
  }
  return scanner.seenKeys();
}

export function checkKeys(seen: SeenKeys, file: string): SeenKeys {
  if (seen.size > LIMITS.jsonKeys) throw pastLimit('keys', file);
  return seen;
}

/** The keys of every object in the file, by a pass of its own. */
export async function allKeys(source: Source): Promise<SeenKeys> {
  const { name: file, size } = source;
  if (size > LIMITS.unpackedBytes)
    throw new InputError(
      `${file} is larger than ${sizeText(LIMITS.unpackedBytes)}, the most JSON that can be scored at once. Split it.`,
    );
  const seen: SeenKeys = new Map();
  for (let offset = 0; offset < size; ) {
    const piece = await readAll(source, { start: offset, end: Math.min(size, offset + PIECE_BYTES) });
    const lastBreak = offset + piece.length === size ? -1 : Math.max(piece.lastIndexOf(10), piece.lastIndexOf(13));
    const bytes = piece.subarray(0, lastBreak + 1 || undefined);
    checkKeys(mergeKeys(seen, scanLines({ offset, bytes, last: false }, true, file)), file);
    offset += bytes.length;
  }
  return seen;
}

export function objectsShape(seen: SeenKeys, file: string): JsonShape {
  const columns = columnsOf(seen);
  if (columns.length > LIMITS.columns) throw pastLimit('keys', file);
  return {
    names: nameColumns(columns.map(({ path }) => path.map(tidy).join('.').normalize('NFC'))),
    paths: columns.map(({ path }) => path),
    numberColumns: columns.flatMap(({ numbers }, column) => (numbers ? column : [])),
  };
}

function chooseHeader(rows: Row[], words: boolean, options: ReadOptions, findings: Findings): Row | undefined {
  const { named, reason, doubt }: FirstRow =
    options.header !== undefined
      ? { named: Boolean(options.header), reason: FROM_RECIPE }
      : words
        ? judgeFirstRow(rows[0]!, rows.slice(1), describeBody(rows))
        : { named: false, reason: 'the first list holds more than text' };
  decide(findings, 'Header', named ? `line ${rows[0]!.line + 1}` : 'none', reason, 'read.header');
  if (doubt) {
    const seen = `The first list (${quoteList(rows[0]!.cells, 3)}) was taken as ${named ? 'the header' : 'data'}, which is a guess.`;
    warn(findings, 'unsure-header', `${seen} Set read.header to true or false to settle it.`);
  }
  return named ? rows[0] : undefined;
}

/** The columns of JSON Lines, going by a sample. */
export function jsonShape(
  windows: Window[],
  objects: boolean,
  file: string,
  options: ReadOptions,
  findings: Findings,
): JsonShape {
  const rows: Row[] = [];
  let fault: string | undefined;
  let words = false;
  const visitHead = (scanner: LineScanner) => {
    if (scanner.fault) fault ??= `line ${scanner.line + 1}: ${scanner.fault}`;
    if (objects || scanner.fault || rows.length === JUDGED_ROWS) return;
    const row = rowAt(scanner, windows[0]!);
    // What lies above a header is skipped, so a broken line there would be lost.
    if (row.filled > 0 && rows.push(row) === 1)
      words = !fault && row.cells.every((_, cell) => scanner.bytes[scanner.starts[cell]! - 1] === QUOTE);
  };
  const seen = windows
    .map((window, index) => scanLines(window, objects, file, index === 0 ? visitHead : undefined))
    .reduce(mergeKeys);
  if (objects ? seen.size === 0 : rows.length === 0) {
    throw new InputError(
      `${file} has no rows of data${fault ? ` (${fault})` : ''}. It needs JSON objects such as {"rooms": 3}, or lists of cells.`,
    );
  }
  if (objects) return objectsShape(seen, file);
  const header = chooseHeader(rows, words, options, findings);
  const names = nameColumns(header?.cells ?? Array(commonest(rows.map(({ cells }) => cells.length))).fill(''));
  const numberColumns = [...names.keys()].filter((column) => (seen.get(`["${column}"]`) ?? 0) & NUMBER);
  return { names, header, numberColumns };
}
