import { compare, type Row } from './rows.ts';
import type { Body } from './table-start.ts';
import { weighWords } from './words.ts';

/** What SurveyMonkey writes under a question that has a single column. */
const STOCK_LABEL =
  /^(open[- ]ended response|response|respuesta( abierta)?|réponse( ouverte)?|(offene )?antwort|resposta( aberta)?|risposta( aperta)?)$/i;

/** SurveyMonkey's second row: blank under the respondent's id, and "Response" or a choice under each question. */
export function labelsAnswers(row: Row, below: readonly Row[]): boolean {
  return row.cells.some(
    (cell, column) =>
      STOCK_LABEL.test(cell) &&
      (row.cells[0] === '' || /^open/i.test(cell)) &&
      !below.some(({ cells }) => cells[column] === cell && cells[0] !== row.cells[0]),
  );
}

/** The same in a survey tool's own words: no id, no values, and several words that are no answer to their questions. */
export function mayLabelAnswers(row: Row, body: Body, below: readonly Row[]): boolean {
  if (row.cells[0] !== '' || below.some(({ cells }) => cells[0] === '')) return false;
  const { values, labels } = compare(row, body.kinds);
  const { familiar, foreign } = weighWords(row, below, body.kinds);
  return values === 0 && familiar.length === 0 && foreign > 0 && labels + foreign > 1;
}

/** Blanks "Response" under a question, where it adds nothing to the name. */
export function withoutStockLabels(row: Row, questions: Row): Row {
  const adds = (cell: string, column: number) => !STOCK_LABEL.test(cell) || !questions.cells[column];
  const spans = (column: number) => questions.cells[column + 1] === '' && row.cells[column + 1];
  return { ...row, cells: row.cells.map((cell, column) => (adds(cell, column) || spans(column) ? cell : '')) };
}

/** The row of JSON that Qualtrics writes under its names and questions. */
export const isImportRow = (row: Row | undefined) =>
  row !== undefined && row.cells.filter((cell) => /^\{\s*["']?ImportId\b/.test(cell)).length > row.filled / 2;

const letters = (cell: string) => cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The questions under their short names: "Start Date" under StartDate, or "How old are you?" under Q1. */
export function spellsOutNames(row: Row, names: Row, body: Body, below: readonly Row[]): boolean {
  if (below.length < 3 || compare(row, body.kinds).values > 0) return false;
  const restated = row.cells.filter(
    (cell, column) => letters(cell) && letters(cell) === letters(names.cells[column] ?? ''),
  );
  const asks = (cell = '') => /\p{L} .*\?$/u.test(cell);
  const questions = row.cells.filter((cell, column) => asks(cell) && !below.some(({ cells }) => asks(cells[column])));
  return restated.length + questions.length >= Math.max(2, row.filled / 3);
}
