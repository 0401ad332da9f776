import { isValue, type Row, sameCells } from './rows.ts';
import type { Body } from './table-start.ts';

/** How a row's words compare with those further down their columns. */
export interface WordEvidence {
  /** Per cell that is one of its column's categories: how often it comes again. */
  familiar: number[];
  /** Cells that never come again, in columns whose values nearly all do. */
  foreign: number;
  /** The chance that a row of data would bring so many new words. */
  chance: number;
}

const FEWEST_ROWS = 5;

const cellsUnder = (rows: readonly Row[], column: number) => rows.flatMap(({ cells }) => cells[column] || []);

/** A survey's column for one choice, which holds that choice's name where it was ticked and nothing elsewhere. */
export function isTicked(cell: string, column: number, below: readonly Row[]): boolean {
  const others = cellsUnder(below, column);
  return others.length < below.length && others.every((other) => other === cell);
}

export function weighWords(row: Row, below: readonly Row[], body: Body): WordEvidence {
  const rows = below.filter((other) => !sameCells(row, other));
  const evidence: WordEvidence = { familiar: [], foreign: 0, chance: 1 };
  row.cells.forEach((cell, column) => {
    if (!cell || isValue(body.kinds[column]) || isTicked(cell, column, rows)) return;
    const others = cellsUnder(rows, column);
    const counts = new Map<string, number>();
    for (const other of others) counts.set(other, (counts.get(other) ?? 0) + 1);
    // Good and Turing: the share of values seen once is the chance that the next one is new.
    const novelty = ([...counts.values()].filter((count) => count === 1).length + 0.5) / (others.length + 1);
    const again = counts.get(cell) ?? 0;
    if (again > 1 || (again === 1 && novelty < 0.5)) evidence.familiar.push(again);
    if (again > 0 || others.length < FEWEST_ROWS) return;
    evidence.chance *= novelty;
    if (novelty < 0.2) evidence.foreign++;
  });
  return evidence;
}

/** Whether a cell reads like the sentences under it, rather than like a name or a question for them. */
export function sharesProse(row: Row, body: Body): boolean {
  return row.cells.some((cell, column) => {
    const words = cell.split(' ');
    if (words.length < 4 || /[?:]/.test(cell)) return false;
    const others = cellsUnder(body.rows, column);
    const most = (test: (other: string) => boolean) => others.filter(test).length > Math.max(2, others.length / 2);
    const closed = (text: string) => /[.!]$/.test(text);
    return (
      most((other) => other.startsWith(`${words[0]} ${words[1]} `)) ||
      (closed(cell) && most(closed)) ||
      (words.length >= 10 && most((other) => other.split(' ').length >= 6))
    );
  });
}
