import { csvCell, csvLine } from '../../base/table/csv.ts';
import { type ColumnSchema, cellText, schemaOf } from '../../base/table/table.ts';
import { uniqueNames } from '../../reading/reader/shape/names.ts';
import type { Factor } from '../explain.ts';
import { answersOf, type Scored } from '../scorer.ts';

/** A table's names and then its scores'. The scores keep theirs, and a column that has one of them gets a suffix. */
export function namesWithScores(own: readonly string[], added: readonly string[]): string[] {
  const unique = uniqueNames([...added, ...own]);
  return [...unique.slice(added.length), ...unique.slice(0, added.length)];
}

/** The columns that follow the file's own. */
export function addedColumns(scored: Scored, factors: number): ColumnSchema[] {
  const ofFactor = (name: string): ColumnSchema[] => [
    { name, type: 'category' },
    { name: `${name}_effect`, type: 'number' },
    ...(scored.readsText ? [{ name: `${name}_words`, type: 'text' } as const] : []),
  ];
  return [
    ...answersOf(scored).map(schemaOf),
    ...Array.from({ length: factors }, (_, i) => ofFactor(`factor_${i + 1}`)).flat(),
    { name: 'reason', type: 'text' },
  ];
}

export const effectOf = ({ effect }: Factor) => +effect.toPrecision(4);
export const wordsOf = (factor: Factor | undefined) => factor?.words?.join(' | ') ?? '';

/** Exactly `width` cells. Surplus ones stay together in the last, so that nothing is lost and the scores stay in line. */
export function fitted(cells: string[], width: number): string[] {
  if (cells.length === width) return cells;
  const surplus = cells.slice(width).some((cell) => cell.trim() !== '');
  return Array.from({ length: width }, (_, i) =>
    surplus && i === width - 1 ? cells.slice(i).join(',') : (cells[i] ?? ''),
  );
}

/** Writes the new file's rows as they were typed, with the scores after them. */
export class Output {
  readonly #names: readonly string[];
  readonly #factors: number;
  readonly #raw: boolean;

  constructor(names: readonly string[], factors: number, raw: boolean) {
    this.#names = names;
    this.#factors = factors;
    this.#raw = raw;
  }

  header(scored: Scored): string {
    const added = addedColumns(scored, this.#factors).map(({ name }) => name);
    return csvLine(namesWithScores(this.#names, added), this.#raw);
  }

  /** `row` is undefined for a row that has no score. */
  line(cells: string[], scored: Scored, row: number | undefined, reason: string): string {
    let line = '';
    for (const cell of fitted(cells, this.#names.length)) line += `${csvCell(cell, this.#raw)},`;
    for (const column of answersOf(scored))
      line += `${row === undefined ? '' : csvCell(cellText(column, row), this.#raw)},`;
    for (let i = 0; i < this.#factors; i++) {
      const factor = row === undefined ? undefined : scored.factors![row]![i];
      line += factor ? `${csvCell(factor.column, this.#raw)},${effectOf(factor)},` : ',,';
      if (scored.readsText) line += `${csvCell(wordsOf(factor), this.#raw)},`;
    }
    return `${line}${csvCell(reason, this.#raw)}\n`;
  }
}
