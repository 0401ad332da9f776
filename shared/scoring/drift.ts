import type { ColumnProfile } from '../base/profile/column-profile.ts';
import { type Column, isStringColumn, type Table } from '../base/table/table.ts';
import { count, quote } from '../base/text.ts';
import type { Warning } from '../base/warning.ts';
import type { TextModel } from '../learning/text/model.ts';
import { Reader, type Vocabulary } from '../learning/text/vocabulary.ts';
import { holdsFreeText } from './model-file.ts';

/** The chance of any false alarm on a file that is like the training rows. */
const FALSE_ALARMS = 0.005;
/** The smallest share of rows whose moving is worth a warning, however certain it is. */
const LEAST_SHARE = 0.1;
/** The same for the share of a text's words that are unknown. */
const LEAST_NEW_WORDS = 0.1;
const DESCRIBED = 5;

export interface Drift {
  column: string;
  /** The share of rows that moved: the largest gap between the two distributions. */
  share: number;
  description: string;
}

const percent = (share: number) => `${Math.round(100 * share)}%`;
const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);

/** The z that a standard normal exceeds, either way, with at most this chance: it solves 2 φ(z) / z = chance. */
function criticalZ(chance: number): number {
  let z = 4;
  for (let step = 0; step < 8; step++) z = Math.sqrt(2 * Math.log(Math.sqrt(2 / Math.PI) / (chance * z)));
  return z;
}

/** The signed root of the G statistic for `a` of `m` against `b` of `n`, which stays sound for small counts. */
function shareZ(a: number, m: number, b: number, n: number): number {
  const pooled = (a + b) / (m + n);
  const term = (seen: number, expected: number) => (seen > 0 ? seen * Math.log(seen / expected) : 0);
  const g = term(a, m * pooled) + term(m - a, m * (1 - pooled)) + term(b, n * pooled) + term(n - b, n * (1 - pooled));
  return Math.sqrt(2 * Math.max(0, g));
}

/** Two histograms over the same ordered bins: the Kolmogorov–Smirnov gap, and the z of the Mann–Whitney test. */
export function compareBins(before: readonly number[], after: readonly number[]): { gap: number; z: number } {
  const [m, n] = [sum(before), sum(after)];
  let [belowBefore, belowAfter, gap, wins, ties] = [0, 0, 0, 0, 0];
  before.forEach((a, bin) => {
    const b = after[bin]!;
    wins += b * (belowBefore + a / 2);
    ties += (a + b) ** 3 - (a + b);
    belowBefore += a;
    belowAfter += b;
    gap = Math.max(gap, Math.abs(belowBefore / m - belowAfter / n));
  });
  const variance = ((m * n) / 12) * (m + n + 1 - ties / ((m + n) * (m + n - 1)));
  return { gap, z: variance > 0 ? (wins - (m * n) / 2) / Math.sqrt(variance) : 0 };
}

/** One column's new values. */
interface Counts {
  bins: number[];
  missing: number;
  total: number;
  fractions: number;
}

/** What a check has seen, as plain data that another can add to its own. */
export interface DriftCounts {
  rows: number;
  columns: Map<string, Counts>;
}

/** Counts one column's new values in the training profile's bins. */
class Watch {
  readonly profile: ColumnProfile;
  readonly #levels: string[] | undefined;
  readonly #vocabulary: Vocabulary | undefined;
  /**
   * For categories the last bin is every other value. For numbers the outer bins lie beyond the training range. Free
   * text goes by the share of its words that are unknown.
   */
  readonly #before: number[];
  readonly #after: number[];
  readonly #trainingRows: number;
  #missing = 0;
  #total = 0;
  #fractions = 0;

  constructor(profile: ColumnProfile, trainingRows: number, vocabulary?: Vocabulary) {
    this.#vocabulary = vocabulary;
    this.profile = profile;
    this.#trainingRows = trainingRows;
    this.#levels = profile.top?.map(({ value }) => value);
    const counts = profile.top?.map((level) => level.count);
    this.#before = counts
      ? [...counts, trainingRows - profile.missing - sum(counts)]
      : (vocabulary?.novelty ?? [0, ...(profile.histogram?.counts ?? []), 0]);
    this.#after = this.#before.map(() => 0);
  }

  add(column: Column, rows: readonly number[]): void {
    const binOf = (text: string) => this.#levels!.indexOf(text.slice(0, 200));
    const values = isStringColumn(column) ? column.codes : column.values;
    const labels = isStringColumn(column) ? column.levels : (this.profile.labels ?? ['false', 'true']);
    const reader = this.#vocabulary && Reader.of(this.#vocabulary);
    const bins = reader ? labels.map((text) => reader.noveltyOf(text)) : this.#levels && labels.map(binOf);
    for (const row of rows) {
      const value = values[row]!;
      if (Number.isNaN(value) || (isStringColumn(column) && value < 0)) this.#missing++;
      else if (bins) this.#after[bins[value]! < 0 ? this.#after.length - 1 : bins[value]!]!++;
      else {
        this.#after[this.#binOfNumber(value)]!++;
        this.#total += value;
        if (!Number.isInteger(value)) this.#fractions++;
      }
    }
  }

  counts(): Counts {
    return { bins: this.#after, missing: this.#missing, total: this.#total, fractions: this.#fractions };
  }

  addCounts({ bins, missing, total, fractions }: Counts): void {
    for (const [bin, rows] of bins.entries()) this.#after[bin]! += rows;
    this.#missing += missing;
    this.#total += total;
    this.#fractions += fractions;
  }

  /** `chance` is this column's share of the false alarms. */
  judge(chance: number): Drift | undefined {
    const [m, n] = [sum(this.#before), sum(this.#after)];
    const found = [
      this.#moved(
        'missing values',
        this.profile.missing,
        this.#trainingRows,
        this.#missing,
        n + this.#missing,
        chance / 4,
      ),
      ...(m === 0 || n === 0
        ? []
        : this.#levels
          ? this.#movedLevels(m, n, chance * 0.75)
          : [this.#vocabulary ? this.#newWords(chance * 0.75) : this.#shifted(m, n, chance * 0.75)]),
    ];
    // A shift of less than 1 would stay within the bins of whole numbers.
    if (this.profile.integer && !this.#levels && !found.some(Boolean)) {
      found.push(this.#moved('values with decimals', 0, m, this.#fractions, n, chance / 4));
    }
    return found.filter((drift) => drift !== undefined).sort((a, b) => b.share - a.share)[0];
  }

  #binOfNumber(value: number): number {
    const { histogram, min = 0, max = 0 } = this.profile;
    if (value < min || !histogram) return 0;
    if (value > max) return this.#after.length - 1;
    return Math.min(histogram.counts.length, Math.max(1, histogram.edges.findLastIndex((edge) => edge <= value) + 1));
  }

  #moved(what: string, a: number, m: number, b: number, n: number, chance: number): Drift | undefined {
    const share = Math.abs(a / m - b / n);
    if (!(share >= LEAST_SHARE) || shareZ(a, m, b, n) < criticalZ(chance)) return undefined;
    return {
      column: this.profile.name,
      share,
      description: `${what} went from ${percent(a / m)} to ${percent(b / n)} of the rows`,
    };
  }

  #movedLevels(m: number, n: number, chance: number) {
    const other = this.#before.at(-1) === 0 ? 'values not seen in training' : 'rare or new values';
    return this.#before.map((a, bin) => {
      const level = this.#levels![bin];
      return this.#moved(
        level === undefined ? other : quote(level),
        a,
        m,
        this.#after[bin]!,
        n,
        chance / this.#before.length,
      );
    });
  }

  #newWords(chance: number): Drift | undefined {
    const { gap, z } = compareBins(this.#before, this.#after);
    const shareOf = (bins: number[]) => sum(bins.map((rows, bin) => rows * bin)) / (bins.length - 1) / sum(bins);
    const [before, after] = [shareOf(this.#before), shareOf(this.#after)];
    if (after - before < LEAST_NEW_WORDS || z < criticalZ(chance)) return undefined;
    const description = `words that the model does not know went from ${percent(before)} to ${percent(after)} of a text`;
    return { column: this.profile.name, share: gap, description };
  }

  /** The rank test is the keener for a shift, and the gap also sees a change of spread. */
  #shifted(m: number, n: number, chance: number): Drift | undefined {
    const { gap, z } = compareBins(this.#before, this.#after);
    const criticalGap = Math.sqrt((Math.log(6 / chance) * (m + n)) / (2 * m * n));
    if (gap < LEAST_SHARE || (Math.abs(z) < criticalZ((chance * 2) / 3) && gap < criticalGap)) return undefined;
    const { name, type, mean = 0, std = 0 } = this.profile;
    // A mean of 1e-18 beside a spread of 1 is rounding error.
    const figure = (value: number) => (Math.abs(value) < std * 1e-9 ? 0 : +value.toPrecision(4));
    const show = (value: number) => (type === 'date' ? new Date(value).toISOString().slice(0, 10) : figure(value));
    const now = this.#total / n;
    const means = `its mean went from ${show(mean)} to ${show(now)}`;
    return {
      column: name,
      share: gap,
      description: Math.abs(now - mean) > std / 10 ? means : `its values are spread differently, and ${means}`,
    };
  }
}

/** Compares new rows with a model's training statistics, in memory that does not grow with them. */
export class DriftCheck {
  readonly #watches: Map<string, Watch>;
  readonly #seen = new Set<Watch>();
  #rows = 0;

  constructor(statistics: { rows: number; columns: ColumnProfile[] }, texts?: Map<string, TextModel>) {
    this.#watches = new Map(
      statistics.columns.flatMap((profile) => {
        const free = holdsFreeText(profile);
        const vocabulary = free ? texts?.get(profile.name)?.vocabulary : undefined;
        return free && !vocabulary ? [] : [[profile.name, new Watch(profile, statistics.rows, vocabulary)] as const];
      }),
    );
  }

  add(table: Table, rows: readonly number[]): void {
    this.#rows += rows.length;
    for (const column of table.columns) {
      const watch = this.#watches.get(column.name);
      watch?.add(column, rows);
      if (watch) this.#seen.add(watch);
    }
  }

  counts(): DriftCounts {
    return { rows: this.#rows, columns: new Map([...this.#seen].map((watch) => [watch.profile.name, watch.counts()])) };
  }

  addCounts({ rows, columns }: DriftCounts): void {
    this.#rows += rows;
    for (const [name, counts] of columns) {
      const watch = this.#watches.get(name)!;
      watch.addCounts(counts);
      this.#seen.add(watch);
    }
  }

  /** The columns that moved, furthest first. `except` is left out of it. */
  finish(except?: string): { drift: Drift[]; warnings: Warning[] } {
    const watches = [...this.#seen].filter(({ profile }) => profile.name !== except);
    const drift = watches
      .flatMap((watch) => watch.judge(FALSE_ALARMS / watches.length) ?? [])
      .sort((a, b) => b.share - a.share);
    if (drift.length === 0) return { drift, warnings: [] };
    const described = drift.slice(0, DESCRIBED).map(({ column, description }) => `in ${quote(column)}, ${description}`);
    const more = drift.length > DESCRIBED ? `; and so on in ${count(drift.length - DESCRIBED, 'more column')}` : '';
    const subject = this.#rows === 1 ? 'This row differs' : `These ${count(this.#rows, 'row')} differ`;
    const message =
      `${subject} from the training rows by more than chance: ${described.join('; ')}${more}. ` +
      'The world, a unit or the export may have changed, and the scores may be less reliable than in testing. Check ' +
      'those columns, or train again on recent rows. To silence this, add "silence: [drift]" to the recipe.';
    return { drift, warnings: [{ code: 'drift', columns: drift.map(({ column }) => column), message }] };
  }
}
