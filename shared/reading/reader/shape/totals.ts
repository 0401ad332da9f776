import type { Kind, Row } from './rows.ts';
import { judgeSummary, standsApart, type Verdict } from './summaries.ts';
import { GRADE, keyColumn, type Label, labelOf } from './summary-labels.ts';
import { withSummedColumns } from './summed-columns.ts';

/** Rows that sum up other rows, and those that may. */
export interface Totals {
  sure: Map<Row, Label>;
  doubtful: Map<Row, Label>;
}

interface Table {
  kinds: readonly Kind[];
  key: number;
  /** How many rows have each label. */
  uses: Map<string, number>;
  labels: Map<Row, Label>;
}

const LONGEST_RUN = 15;
/** The rows of a run that are asked to vouch for one of them. */
const NEIGHBOURS = 3;
/** A word that keeps failing to add up is a category, and summing for each of its rows would be slow. */
const MOST_MISSES = { total: 50, other: 10 };

const isStatistic = ({ says }: Label) => says !== 'total' && says !== 'blank';

function describe(rows: readonly Row[], kinds: readonly Kind[]): Table {
  const key = keyColumn(rows, kinds);
  const [labels, uses] = [new Map<Row, Label>(), new Map<string, number>()];
  for (const row of kinds.includes('number') ? rows : []) {
    const label = labelOf(row, key);
    if (!label) continue;
    labels.set(row, label);
    uses.set(label.text, (uses.get(label.text) ?? 0) + 1);
  }
  return { kinds, key, uses, labels };
}

/** The rows with a label that `rows` starts with. */
function runAtStart(rows: readonly Row[], { labels }: Table): Row[] {
  const end = rows.slice(0, LONGEST_RUN).findIndex((row) => !labels.has(row));
  const run = rows.slice(0, end < 0 ? LONGEST_RUN : end);
  // Many rows without a label are a gap in its column.
  return run.filter((row) => labels.get(row)!.says === 'blank').length > NEIGHBOURS ? run.slice(0, 1) : run;
}

/**
 * Judges `row` as a summary of one of `bases`. `beside` are the labelled rows beyond it, and `follows` says that a
 * summary is on its other side.
 */
function judge(row: Row, beside: Row[], follows: boolean, bases: (readonly Row[])[], table: Table): Verdict {
  const { kinds, labels, key, uses } = table;
  const label = labels.get(row)!;
  const against = (other: Row, base: readonly Row[]) => judgeSummary(other, labels.get(other)!, base, kinds);
  let own: Verdict;
  for (const base of bases) if (own !== 'sure') own = against(row, base) ?? own;
  const all = bases.at(-1)!;
  // A summary that leaves this row out shows that it is no data.
  const leftOut = (other: Row) => against(other, all) === 'sure' && !against(other, [...all, row]);
  if (!isStatistic(label)) return own ?? (label.bare && label.text && beside.some(leftOut) ? 'suspect' : undefined);
  const category = uses.get(label.text)! > 1 && all.some(({ cells }) => cells[key] === label.text);
  const scale = category || all.some(({ cells }) => GRADE.test(cells[key] ?? ''));
  const graded = scale && all.some(({ filled }) => filled <= row.filled);
  if (own === 'sure' && !(graded && row.filled < 3)) return own;
  if (follows) return own ? 'sure' : 'suspect';
  if (own) {
    const backed = beside.some((other) => bases.some((base) => /sure|fits/.test(against(other, base) ?? '')));
    return backed ? 'sure' : graded || !label.bare ? undefined : 'fits';
  }
  return beside.some(leftOut) ? 'suspect' : undefined;
}

/** The closing rows of a large file, whose terms are out of sight. */
function judgeUnseen(run: Row[], data: readonly Row[], table: Table, totals: Totals): void {
  const { kinds, labels, uses } = table;
  const named = run.filter((row) => {
    const label = labels.get(row)!;
    return label.bare && isStatistic(label) && uses.get(label.text) === 1;
  });
  const summed = run.some((row) => totals.sure.has(row));
  for (const row of run) {
    const label = labels.get(row)!;
    if (label.says === 'blank' && judgeSummary(row, label, data, kinds)) totals.doubtful.set(row, label);
    if (!named.includes(row)) continue;
    // Max and Min are also people.
    const sure = label.says === 'mean' ? summed || named.length > 1 : named.length > 2;
    if (sure) totals.sure.set(row, label);
    else if (named.length > 1 || !/^(min|max)$/i.test(label.text)) totals.doubtful.set(row, label);
  }
}

/** Summaries under the rows that they sum up, whether those are a section or the whole table. */
function findUnder(rows: readonly Row[], table: Table, reach: Reach, totals: Totals): Row[] {
  const { kinds, labels } = table;
  const closing = reach.bottom ? runAtStart(rows.slice(-LONGEST_RUN).reverse(), table) : [];
  const data: Row[] = [];
  const misses = { total: 0, other: 0 };
  const asData = new Set<string>();
  let [sectionStart, follows] = [0, false];
  for (const [index, row] of rows.entries()) {
    const label = labels.get(row);
    let verdict: Verdict;
    if (label) {
      const [closes, sort] = [closing.includes(row), label.says === 'total' ? 'total' : 'other'] as const;
      if (closes || (misses[sort] < MOST_MISSES[sort] && (sort === 'total' || !asData.has(label.text)))) {
        const beside = runAtStart(rows.slice(index + 1, index + 1 + NEIGHBOURS), table);
        const bases = sectionStart > 0 ? [data.slice(sectionStart), data] : [data];
        if (standsApart(row, kinds, closes && !reach.top)) verdict = 'sure';
        else if (reach.top) verdict = judge(row, beside, follows, bases, table);
        if (!closes && verdict !== 'sure') verdict = undefined;
        if (!verdict) misses[sort]++;
      }
      if (verdict) totals[verdict === 'sure' ? 'sure' : 'doubtful'].set(row, label);
      else asData.add(label.text);
    }
    if (verdict) follows ||= verdict === 'sure';
    else {
      if (follows) [sectionStart, follows] = [data.length, false];
      data.push(row);
    }
  }
  // Within the table, a label that rows of data have too matched by chance.
  for (const [row, label] of totals.sure) {
    if (label.says !== 'total' && asData.has(label.text) && !closing.includes(row)) totals.sure.delete(row);
  }
  if (!reach.top)
    judgeUnseen(
      closing,
      data.filter((row) => !closing.includes(row)),
      table,
      totals,
    );
  return data;
}

/** Statistical tables and analytics exports often give their summaries first. */
function findOver(data: readonly Row[], table: Table, reach: Reach, totals: Totals): void {
  const run = runAtStart(data, table);
  const underTotal = [...totals.sure.keys()].some(({ offset }) => offset < (data[0]?.offset ?? 0));
  // Rows of data with such a label may come straight after the summaries.
  for (let length = Math.min(run.length, data.length - 2); length > 0; length--) {
    const [summaries, rest] = [run.slice(0, length), data.slice(length)];
    const verdicts = summaries.map((row) => {
      const label = table.labels.get(row)!;
      if (!reach.bottom) return label.says === 'blank' && judgeSummary(row, label, rest, table.kinds) && 'suspect';
      if (label.says === 'total' && !label.bare && row.filled < 3) return undefined;
      const beside = summaries.filter((other) => other !== row).slice(0, NEIGHBOURS);
      const verdict = judge(row, beside, false, [rest], table);
      return verdict === 'fits' && underTotal ? 'sure' : verdict;
    });
    if (!verdicts.at(-1)) continue;
    summaries.forEach((row, index) => {
      if (verdicts[index]) totals[verdicts[index] === 'sure' ? 'sure' : 'doubtful'].set(row, table.labels.get(row)!);
    });
    return;
  }
}

/** Whether the rows in sight reach the top and the bottom of the table. */
interface Reach {
  top: boolean;
  bottom: boolean;
}

function findAmong(rows: readonly Row[], kinds: readonly Kind[], reach: Reach): Totals {
  const table = describe(rows, kinds);
  const totals: Totals = { sure: new Map(), doubtful: new Map() };
  if (table.labels.size === 0) return totals;
  const data = findUnder(rows, table, reach, totals);
  if (reach.top) findOver(data, table, reach, totals);
  return totals;
}

/** The totals, averages and the like among data rows. */
export function findTotals(rows: readonly Row[], kinds: readonly Kind[], reach: Reach): Totals {
  const totals = findAmong(rows, kinds, reach);
  // A second look, since a time or a label that passes for an amount must not hide a total that the rest prove.
  const summed = withSummedColumns(rows, kinds);
  if (!summed) return totals;
  const more = findAmong(summed.rows, summed.kinds, reach);
  for (const [index, row] of rows.entries()) {
    const [sure, doubtful] = [more.sure, more.doubtful].map((found) => found.get(summed.rows[index]!));
    if (sure) {
      totals.sure.set(row, sure);
      totals.doubtful.delete(row);
    } else if (doubtful && !totals.sure.has(row)) totals.doubtful.set(row, doubtful);
  }
  return totals;
}
