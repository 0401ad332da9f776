import { type Column, type ColumnSchema, cellText } from '../../../base/table/table.ts';
import { batched } from '../batched.ts';
import type { Piece, TypedRows } from '../writer.ts';
import { cellWriter, isLongWhole, textCell } from './cells.ts';
import { DECLARATION, NAMESPACE, styled } from './parts.ts';

/** In characters. A number is shown rounded to `number` of them, and a date with a time has at most `time`. */
const WIDTHS = { least: 8, most: 60, margin: 2, number: 11, day: 10, time: 23 };
const MEASURED_ROWS = 1000;

const FROZEN_HEADER =
  '<sheetViews><sheetView tabSelected="1" workbookViewId="0">' +
  '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/><selection pane="bottomLeft"/>' +
  '</sheetView></sheetViews>';

/** A for 0, Z for 25, AA for 26. */
function letters(column: number): string {
  return (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Chinese, Japanese and Korean characters take two places. */
const shownLength = (text: string) => text.slice(0, WIDTHS.most).replace(/[\u2e80-\ud7a3]/g, '..').length;

function widestCell(column: Column, rows: number): number {
  // A date that is too wide is shown as ####, so these are not left to a sample.
  if (column.type === 'date') return column.time ? WIDTHS.time : WIDTHS.day;
  let widest = 0;
  for (let row = 0; row < Math.min(rows, MEASURED_ROWS); row++) {
    const rounded = column.type === 'number' && !isLongWhole(column.values[row]!);
    widest = Math.max(widest, Math.min(shownLength(cellText(column, row)), rounded ? WIDTHS.number : Infinity));
  }
  return widest;
}

/** Everything above the first row of data. The widths suit the first rows. */
function top(rows: number, columns: readonly ColumnSchema[], first: Piece | undefined): string {
  const widths = columns.map(({ name }, i) => {
    const widest = Math.max(WIDTHS.least, shownLength(name), first ? widestCell(first.columns[i]!, first.rows) : 0);
    const width = Math.min(WIDTHS.most, widest + WIDTHS.margin);
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
  });
  const names = columns.map(({ name }, i) => `<c r="${letters(i)}1"${textCell(name, styled('header'))}`);
  return (
    `${DECLARATION}<worksheet xmlns="${NAMESPACE}"><dimension ref="A1:${letters(columns.length - 1)}${rows + 1}"/>` +
    `${FROZEN_HEADER}<cols>${widths.join('')}</cols><sheetData><row r="1">${names.join('')}</row>`
  );
}

export async function* sheetXml({ rows, columns, pieces }: TypedRows): AsyncIterable<string> {
  const starts = columns.map((_, i) => `<c r="${letters(i)}`);
  let before = 0;
  for await (const piece of pieces) {
    if (piece.rows === 0) continue;
    if (before === 0) yield top(rows, columns, piece);
    const cells = piece.columns.map((column, i) => cellWriter(column, piece.misfits?.[i], before));
    yield* batched(piece.rows, (row) => {
      const number = `${before + row + 2}"`;
      let line = `<row r="${number}>`;
      for (let i = 0; i < cells.length; i++) {
        const cell = cells[i]!(row);
        if (cell !== undefined) line += starts[i] + number + cell;
      }
      return `${line}</row>`;
    });
    before += piece.rows;
  }
  if (before === 0) yield top(rows, columns, undefined);
  yield '</sheetData></worksheet>';
}
