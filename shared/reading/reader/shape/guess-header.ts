import { quoteList } from '../../../base/text.ts';
import { FROM_RECIPE } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { judgeFirstRow } from './header.ts';
import { levelsAbove, levelsBelow, mayBeTitle, numbersAreLabels, withoutTitles } from './levels.ts';
import { type Row, sameCells } from './rows.ts';
import { isImportRow, labelsAnswers, mayLabelAnswers, spellsOutNames, withoutStockLabels } from './survey.ts';
import { type Body, isData, isLabels } from './table-start.ts';
import { completesGroups, isNotesRow, labelsColumns, splitsGroup } from './under-header.ts';

interface Guess {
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
  const skipped = notes || labelsColumns(second, body, below);
  if (header.length === 1 && !skipped && first.cells[0] && mayLabelAnswers(second, body, below)) {
    doubts.push(mayBeData(second));
    return [first, second];
  }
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
  const levels = named || own.length > 1 ? levelsAbove(own, above, body) : [];
  // Numbers that stand over or under other labels are labels too.
  if (doubt && !(levels.length > 1 && numbersAreLabels(first, body))) {
    const seen = `${shown(first)} was taken as ${named ? 'the header' : 'data'}, although ${doubt}.`;
    doubts.unshift(`${seen} Set read.header to true or false to settle it.`);
  }
  if (levels.length === 0) return { header: [], reason, doubts };

  const header = options.skip === undefined ? withoutTitles(levels, body) : levels;
  const open = levels.length === 1 && options.skip === undefined && options.skip_after_header === undefined;
  const below = rowsFrom(rows, 2);
  const described = (row: Row) => isImportRow(row) || isImportRow(rows[2]) || spellsOutNames(row, first, body, below);
  if (open && second && mayBeTitle(first, second, body, below) && !described(second)) {
    doubts.push(
      `${shown(second)} was kept as data, although it may hold names. If line ${first.line + 1} is a title, set ` +
        `read.skip to ${second.line}. Otherwise set read.header to the number of header rows.`,
    );
  }
  const several = header.length > 2 ? 'each row holds labels' : 'both rows hold labels';
  return { header, reason: header.length > 1 ? several : reason, doubts };
}

/** The `count` rows that the recipe asks for. They start at a row of groups if they would otherwise end in the data. */
export function givenHeader(count: number, rows: Row[], above: readonly Row[], body: Body): Guess {
  const plain = rows.slice(0, count);
  const overruns = count > 1 && plain.length === count && isData(plain.at(-1)!, body);
  const found = overruns ? guessHeader(rows, above, body, {}).header : [];
  const higher = overruns && found.length === count && found[0]!.offset < rows[0]!.offset;
  return { header: higher ? found : plain, reason: FROM_RECIPE, doubts: [] };
}
