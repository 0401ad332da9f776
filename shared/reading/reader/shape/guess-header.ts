import { quoteList } from '../../../base/text.ts';
import type { ReadOptions } from '../options.ts';
import { judgeFirstRow } from './header.ts';
import { levelsAbove, levelsBelow, mayBeTitle, numbersAreLabels, withoutTitles } from './levels.ts';
import { type Row, sameCells } from './rows.ts';
import { isImportRow, labelsAnswers, withoutStockLabels } from './survey.ts';
import { type Body, isLabels } from './table-start.ts';
import { completesGroups, isNotesRow, labelsColumns, splitsGroup } from './under-header.ts';

export interface Guess {
  header: Row[];
  reason: string;
  /** Warnings for what could be read another way. */
  doubts: string[];
}

export const shown = (row: Row) => `Line ${row.line + 1} (${quoteList(row.cells.filter(Boolean), 3)})`;

export const rowsFrom = (rows: readonly Row[], index: number) => rows.slice(index, index + 500);

/** Words in place of numbers are all that marks such a row, and a row of data can have those too. */
export const mayBeData = (row: Row) =>
  `${shown(row)} has words unlike the rows below, so it was taken to belong to the header. If it is data, set read.header to 1.`;

/** Questions and descriptions, which would make poor names. */
const isWordy = ({ cells }: Row) => cells.some((cell) => cell.split(' ').length > 3 || /\?$|!!/.test(cell));

/** The first row, and those under it that go on naming the columns. */
function headerFrom(rows: Row[], body: Body, doubts: string[]): Row[] {
  const [first, second] = rows as [Row, Row | undefined];
  if (!second || sameCells(first, second) || isImportRow(second) || isImportRow(rows[2])) return [first];
  const below = rowsFrom(rows, 2);
  const notes = isNotesRow(second, body, below);
  const completes = completesGroups(first, second, body, below);
  const labels =
    (!notes || splitsGroup(first, second)) && (completes || (labelsColumns(second, body, below) && !isWordy(second)));
  const answers = labelsAnswers(second, below);
  // Where the numbers alone show the second row to be labels, models and recipes know names such as "Age Response".
  if (answers && !labels) return [first, withoutStockLabels(second, first)];
  const { header, unsure } = levelsBelow(labels ? [first, second] : [first], rows, body);
  if (unsure) doubts.push(mayBeData(unsure));
  else if (labels && header.length === 2 && !completes && !notes && second.cells[0]) doubts.push(mayBeData(second));
  return header;
}

/** `rows` start at the table and have no blank ones. `above` are the rows before them. */
export function guessHeader(rows: Row[], above: readonly Row[], body: Body, options: ReadOptions): Guess {
  const [first, second] = rows as [Row, Row | undefined];
  const { named, reason, doubt } = judgeFirstRow(first, rowsFrom(rows, 1), body);
  const doubts: string[] = [];
  const groups = second && numbersAreLabels(first, body) && isLabels(second, body);
  const own = (named || groups) && !options.skip_after_header ? headerFrom(rows, body, doubts) : [first];
  if (doubt && (own.length === 1 || (named && !groups))) {
    const seen = `${shown(first)} was taken as ${named ? 'the header' : 'data'}, although ${doubt}.`;
    doubts.unshift(`${seen} Set read.header to true or false to settle it.`);
  }
  if (!named && own.length === 1) return { header: [], reason, doubts };

  const levels = levelsAbove(own, above, body);
  const header = options.skip === undefined ? withoutTitles(levels, body) : levels;
  const open = levels.length === 1 && options.skip === undefined && options.skip_after_header === undefined;
  const described = isImportRow(second) || isImportRow(rows[2]);
  if (open && second && !described && mayBeTitle(first, second, body, rowsFrom(rows, 2))) {
    doubts.push(
      `${shown(second)} was kept as data, although it may hold names. If line ${first.line + 1} is a title, set ` +
        `read.skip to ${second.line}. Otherwise set read.header to the number of header rows.`,
    );
  }
  const several = header.length > 2 ? 'each row holds labels' : 'both rows hold labels';
  return { header, reason: header.length > 1 ? several : reason, doubts };
}
