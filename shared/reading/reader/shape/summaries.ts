import { type Kind, kindOf, type Row } from './rows.ts';
import { type Label, type Statistic, TOTAL, TOTAL_PHRASE, wordsIn } from './summary-labels.ts';
import { figuresOf, isAmong, isRate, isSum, passesFor, type Readings, towers } from './summary-numbers.ts';

/** `fits` is a match that a row of data could have by chance. `suspect` is no match, but unlike data all the same. */
export type Verdict = 'sure' | 'fits' | 'suspect' | undefined;

/** Statistics that are no cell of their column, and that a sheet may work out another way for its rates. */
const COMPUTED: Statistic[] = ['mean', 'deviation', 'variance', 'error'];

/** Below this, a match is no accident. */
const BY_CHANCE = 0.015;

const product = (factors: number[]) => factors.reduce((a, b) => a * b, 1);

function judgeStatistic(statistic: Statistic, figures: Readings[], apart: boolean): Verdict {
  const chances = figures.flatMap((figure) => passesFor(statistic, figure) ?? []);
  const computed = COMPUTED.includes(statistic);
  if (chances.length === 0 || chances.length < figures.length * (computed ? 0.5 : 0.8)) return undefined;
  const missed = figures.length - chances.length;
  const chance = product(chances) * 4 ** missed * (apart ? 0.1 : 1);
  if (chance <= BY_CHANCE && (computed || chances.filter((each) => each < 0.35).length > 1)) return 'sure';
  return missed === 0 ? 'fits' : undefined;
}

/** Sums, with averages or rates beside them. */
function judgeSums(figures: Readings[], rows: number): Verdict {
  if (rows < 3) return undefined;
  const others = figures.filter((figure) => !isSum(figure, 2));
  const sums = figures.length - others.length;
  // Among small or signed numbers, a cell can equal the sum by chance.
  const telling = figures.filter((figure) => !others.includes(figure) && !isAmong(figure)).length;
  if (sums > 0 && others.length === 0 && (telling > 0 || sums > 1)) return 'sure';
  const averaged = others.every((figure) => isRate(figure) || passesFor('mean', figure) !== undefined);
  if (telling > 1 ? averaged || rows >= 5 : telling === 1 && averaged && rows >= 5) return 'sure';
  const large = figures.filter(towers).length;
  const counts = figures.filter((figure) => !isRate(figure)).length;
  return (telling > 0 && (averaged || rows >= 8)) || (large > 0 && large >= counts) ? 'suspect' : undefined;
}

/** What the numbers of `others` say of a row's claim to sum them up. */
export function judgeSummary(row: Row, label: Label, others: readonly Row[], kinds: readonly Kind[]): Verdict {
  if (others.length === 0) return undefined;
  const figures = figuresOf(row, others, kinds);
  if (figures.length === 0) return undefined;
  if (label.says === 'blank') {
    const sums = judgeSums(figures, others.length);
    if (sums) return sums;
    // Without a label, only an average that no row could have by chance counts.
    const chances = figures.flatMap((figure) => passesFor('mean', figure) ?? []);
    const whole = others.length >= 3 && chances.length === figures.length && chances.length > 1;
    return whole && product(chances) < BY_CHANCE / 10 ? 'sure' : undefined;
  }
  if (label.says !== 'total') {
    const apart = kinds.some(
      (kind, at) => kind !== 'number' && !row.cells[at] && others.every(({ cells }) => cells[at]),
    );
    return judgeStatistic(label.says, figures, apart);
  }
  const words = row.cells.filter((cell) => kindOf(cell) === 'text');
  const exact = TOTAL.test(words[0] ?? '');
  if (!exact && !(wordsIn(row).length === 1 && (label.bare || TOTAL_PHRASE.test(words[0] ?? '')))) return undefined;
  const sums = figures.filter((figure) => isSum(figure, exact ? 1 : 2)).length;
  return sums >= figures.length / 2 || judgeSums(figures, others.length) === 'sure' ? 'sure' : undefined;
}

/** Whether "Total" stands alone where other rows have several words or dates, or stands in a column of numbers. */
export function standsApart(row: Row, kinds: readonly Kind[], unseen: boolean): boolean {
  const words = row.cells.filter((cell) => kindOf(cell) === 'text');
  const numbered = kinds.some((kind, column) => kind === 'number' && kindOf(row.cells[column]) === 'number');
  if (!numbered || words.length !== 1 || !TOTAL.test(words[0]!)) return false;
  const alone = row.cells.every((cell) => kindOf(cell) !== 'date');
  const several = kinds.filter((kind) => kind === 'text' || kind === 'date').length > 1;
  return unseen || (alone && several) || kinds[row.cells.indexOf(words[0]!)] !== 'text';
}
