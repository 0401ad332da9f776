import { isValue, type Kind, type Row, sameCells } from './rows.ts';

/** How a row's words compare with those further down their columns. */
export interface WordEvidence {
  /** Per cell that is one of its column's categories: how often it comes again. */
  familiar: number[];
  /** Cells that never come again, in columns whose values nearly all do or all start in another case. */
  foreign: number;
  /** The chance that a row of data would bring so many new words, raised for each word that is not new. */
  chance: number;
}

const FEWEST_ROWS = 5;
const NAMED_AFTER_VALUE = 20;

const caseOf = (cell: string) => (/^\p{Ll}/u.test(cell) ? 'lower' : /^\p{L}/u.test(cell) ? 'upper' : 'other');

const cellsUnder = (rows: readonly Row[], column: number) => rows.flatMap(({ cells }) => cells[column] || []);

/** A survey's column for one choice, which holds that choice's name where it was ticked and nothing elsewhere. */
export function isTicked(cell: string, column: number, below: readonly Row[]): boolean {
  const others = cellsUnder(below, column);
  return others.length < below.length && others.every((other) => other === cell);
}

/** Leaves out repeats of a header, but not the copies that a row of data has in a run or all over a table of few words. */
function withoutRepeats(row: Row, below: readonly Row[]): readonly Row[] {
  const others = below.filter((other) => !sameCells(row, other));
  const copies = below.length - others.length;
  const inRun =
    copies > 1 && below.some((other, index) => sameCells(row, other) && sameCells(row, below[index - 1] ?? row));
  return inRun || copies > Math.max(3, below.length / 4) ? below : others;
}

export function weighWords(row: Row, below: readonly Row[], kinds: readonly Kind[]): WordEvidence {
  const rows = withoutRepeats(row, below);
  const evidence: WordEvidence = { familiar: [], foreign: 0, chance: 1 };
  row.cells.forEach((cell, column) => {
    if (!cell || isValue(kinds[column]) || isTicked(cell, column, rows)) return;
    const others = cellsUnder(rows, column);
    const counts = new Map<string, number>();
    for (const other of others) counts.set(other, (counts.get(other) ?? 0) + 1);
    // Good and Turing: the share of values seen once is the chance that the next one is new.
    const novelty = ([...counts.values()].filter((count) => count === 1).length + 0.5) / (others.length + 1);
    const again = counts.get(cell) ?? 0;
    if (again > 1 || (again === 1 && novelty < 0.5)) evidence.familiar.push(again);
    // A name can be one of its column's values too, as in "urban" over urban and rural, but few are.
    if (again > 0) evidence.chance *= NAMED_AFTER_VALUE;
    if (again > 0 || others.length < FEWEST_ROWS) return;
    const odd = cell.split(' ').length < 3 && !others.some((other) => caseOf(other) === caseOf(cell));
    const chance = odd ? Math.min(novelty, 1 / (others.length + 1)) : novelty;
    evidence.chance *= chance;
    if (chance < 0.2) evidence.foreign++;
  });
  return evidence;
}

/** Whether a cell reads like the sentences under it, rather than like a name or a question for them. */
export function sharesProse(row: Row, below: readonly Row[]): boolean {
  return row.cells.some((cell, column) => {
    const words = cell.split(' ');
    if (words.length < 4 || /[?:]/.test(cell)) return false;
    const others = cellsUnder(below, column);
    const most = (test: (other: string) => boolean) => others.filter(test).length > Math.max(2, others.length / 2);
    const closed = (text: string) => /[.!]$/.test(text);
    return (
      most((other) => other.startsWith(`${words[0]} ${words[1]} `)) ||
      (closed(cell) && most(closed)) ||
      (words.length >= (caseOf(cell) === 'lower' ? 5 : 10) && most((other) => other.split(' ').length >= 5))
    );
  });
}
