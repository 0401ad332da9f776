import { type DateOrder, parseDate, readUsualDate, SHORT_DAY_LAST, type UnixUnit } from '../values/date.ts';
import { add, type Candidate, type Given, share, type Tally, tolerance, total } from './cells.ts';
import { areMonths } from './months.ts';
import { Seen } from './number-evidence.ts';
import { storedUnixUnit, unixUnit } from './unix-times.ts';
import { closerTogether, mayStartWithYear, yearFirstOdds } from './year-first.ts';
import { hasUnknownZone } from './zone-doubts.ts';

export interface DateEvidence {
  /** The orders that fit about equally well; empty when no cell needs one. */
  orders: DateOrder[];
  /** A cell that rules out another order. */
  proof?: string;
  /** A cell whose meaning depends on the order. */
  doubt?: string;
  compact: boolean;
  /** Whether the cells are mostly months or quarters. */
  months: boolean;
  /** Whether cells such as 24/03/01 may start with their year, against custom. `doubt` is then one of them. */
  yearFirst?: 'likely' | 'possible';
  unix?: UnixUnit;
}

const ORDERS = ['dmy', 'mdy', 'ymd'] as const;

const isUsual = (text: string, compact: boolean) =>
  ORDERS.some((order) => !Number.isNaN(readUsualDate(text, { time: true, order, compact, months: true })));

function chooseUnix(column: Given & Pick<Candidate, 'values'>): UnixUnit | undefined {
  const trained = column.trained?.date?.unix;
  // One early date in milliseconds looks like seconds, so a smaller size does not overrule training.
  const own = column.options.type === 'date' ? unixUnit(column.values) : undefined;
  if (trained && share(column.values, (text) => isUsual(text, true)) < 1)
    return own === 's' && share(column.values, (text) => +text % 1e5 === 0) > 0.5 ? trained : (own ?? trained);
  return own ?? (column.stored ? storedUnixUnit(column) : undefined);
}

/** Undefined when the cells are not dates. */
export function dateEvidence(column: Given & Pick<Candidate, 'values'>): DateEvidence | undefined {
  const { name, values, options } = column;
  const forced = options.type === 'date';
  const compact = forced || /date|datum|fecha|(^|_)(day|dt)$|dob|birth/i.test(name);
  const cells = total(values);
  const allowed = forced ? Number.POSITIVE_INFINITY : tolerance(cells);
  const unfit = { dmy: new Seen(), mdy: new Seen(), ymd: new Seen() };
  let [bad, yearFirst] = [0, false];
  let doubt: string | undefined;
  const monthCells: Tally = new Map();
  const orderedCells: string[] = [];
  const unix = chooseUnix(column);
  const isRare = (text: string) =>
    SHORT_DAY_LAST.test(text) || (column.computed ? !isUsual(text, compact) : hasUnknownZone(text));
  for (const [text, weight] of values) {
    // A recipe that computes with rarer spellings does so with their text.
    if (!forced && !unix && isRare(text)) {
      bad += weight;
      if (bad > allowed) return undefined;
      continue;
    }
    if (parseDate(text, { time: true, compact, unix }) !== undefined) continue;
    const read = ORDERS.map((order) => ({
      order,
      at: parseDate(text, { time: true, order }),
    }));
    const fits = read.filter(({ at }) => at !== undefined);
    if (fits.length === 0) {
      if (parseDate(text, { time: false, months: true }) === undefined) bad += weight;
      else add(monthCells, text, weight);
      if (bad > allowed) return undefined;
      continue;
    }
    orderedCells.push(text);
    // 15/01/24 ends in its year by custom; 15-01-24 need not.
    yearFirst ||= /^\d\d-\d\d-\d\d\b/.test(text) || fits[0]!.order === 'ymd';
    for (const { order, at } of read) if (at === undefined) unfit[order].add(text, weight);
    if (new Set(fits.filter(({ order }) => yearFirst || order !== 'ymd').map(({ at }) => at)).size > 1) doubt ??= text;
  }
  if (cells === 0 && !forced) return undefined;
  // Among days, a month is a date with a part missing.
  const months =
    total(monthCells) >= (cells - bad) / 2 &&
    monthCells.size > 0 &&
    (forced ||
      (!column.computed &&
        !(column.stored && /^\d+\./.test(monthCells.keys().next().value!)) &&
        areMonths(name, monthCells)));
  if (!months) bad += total(monthCells);
  if (bad > allowed) return undefined;
  if (orderedCells.length === 0) return { orders: [], compact, months, unix };
  // A few dates cannot show that their year is first, so a model that was trained on such dates takes them so.
  const likeTraining =
    column.trained?.date?.order === 'ymd' && unfit.ymd.weight <= Math.min(unfit.dmy.weight, unfit.mdy.weight);
  if (likeTraining && !closerTogether(orderedCells, 'dmy', 'ymd')) return { orders: ['ymd'], compact, months, unix };
  const possible: DateOrder[] = yearFirst ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy'];
  const fewest = Math.min(...possible.map((order) => unfit[order].weight));
  // A few cells in the other order are slips only when far more cells speak against them.
  const close = (order: DateOrder) => unfit[order].weight <= fewest * 5 || fewest + bad > allowed;
  const orders = possible.filter(close).sort((a, b) => unfit[a].weight - unfit[b].weight);
  if (fewest > 0 && orders.length > 1) doubt ??= unfit[orders[0]!].example;
  const ruledOut = possible.find((order) => !orders.includes(order));
  const evidence = { orders, proof: ruledOut && unfit[ruledOut].example, doubt, compact, months, unix };
  const open =
    !yearFirst && !column.trained?.date?.order && unfit.ymd.weight <= fewest && orderedCells.every(mayStartWithYear);
  const odds = open ? yearFirstOdds(orderedCells, orders) : undefined;
  return odds ? { ...evidence, yearFirst: odds, doubt: doubt ?? orderedCells[0] } : evidence;
}
