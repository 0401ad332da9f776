import { total } from '../../../base/statistics.ts';
import type { Clock } from '../../../learning/training.ts';
import { IMPORTANCE_PREDICTIONS } from '../judging/importance.ts';
import type { Candidate } from './candidates.ts';
import { workOf } from './candidates.ts';
import type { Setup } from './setup.ts';
import type { FinishedTrial, Trial } from './trials.ts';
import { partsOf } from './trials.ts';

/** For a candidate that has not been timed: seconds per unit of work, at the least, and a margin on top. */
const UNTIMED = { speed: 1e-9, margin: 1.2 };
/** Predictions for the columns' importance, in all tests together, and for their effects. */
const EXPLAINING_ROWS = { importance: IMPORTANCE_PREDICTIONS, effects: 14_000 };
/** Seconds to conclude: always, for each test row, and in full detail for the intervals and the words of a text. */
const CONCLUDING = { fixed: 0.2, perRow: 1e-5, intervals: 1.2, words: 1 };

/** Foretells how many seconds of the clock trials will take, from those that have been timed. */
export class Pace {
  /** How many trials run at once, in effect. */
  readonly lanes: number;
  readonly #setup: Setup;
  readonly #totalRows: number;
  /** By search and candidate. */
  readonly #timed = new Map<string, { fit: number; work: number; predict: number; rows: number }>();
  readonly #speed: number;
  /** Seconds for each row that a trial prepares. */
  readonly #preparing: number;

  constructor(setup: Setup, totalRows: number, finished: readonly FinishedTrial[], { waited }: Clock) {
    this.#setup = setup;
    this.#totalRows = totalRows;
    const all = { seconds: 0, fit: 0, predict: 0, work: 0, rows: 0 };
    for (const done of finished) {
      const { trial } = done;
      if (trial.kind !== 'validate' || !('result' in done) || done.result.kind !== 'validate') continue;
      const { candidates, shapes, splits } = setup.searches[trial.search]!;
      const { train, test } = splits[trial.split]!.inner[trial.fold]!;
      all.seconds += done.seconds ?? 0;
      all.rows += train.length + test.length;
      for (const [i, validation] of done.result.validations.entries()) {
        if (validation.error !== undefined || !validation.timed) continue;
        const { learner, index } = candidates[trial.candidates[i]!]!;
        const key = `${trial.search} ${index}`;
        const own = this.#timed.get(key) ?? { fit: 0, work: 0, predict: 0, rows: 0 };
        const work = workOf({ learner, settings: validation.settings }, shapes, train.length);
        for (const sums of [own, all]) {
          sums.fit += validation.timed.fit;
          sums.predict += validation.timed.predict;
          sums.work += work;
        }
        own.rows += test.length;
        this.#timed.set(key, own);
      }
    }
    this.lanes = all.seconds > 0 && waited > 0 ? all.seconds / waited : 1;
    // Each learner's count of work errs in its own way, and a slow machine slows them all.
    const speeds = [...this.#timed.values()]
      .filter(({ work }) => work > all.work / 20)
      .map(({ fit, work }) => fit / work);
    this.#speed = UNTIMED.margin * Math.max(UNTIMED.speed, speeds.length > 0 ? Math.min(...speeds) : 0);
    this.#preparing =
      all.rows > 0
        ? Math.max(0, all.seconds - all.fit - all.predict) / all.rows
        : this.#speed * setup.searches[0]!.shapes.preparing;
  }

  /** Of one core, for one fit. */
  fit(search: number, candidate: Candidate, rows: number): number {
    const timed = this.#timed.get(`${search} ${candidate.index}`);
    const speed = timed ? timed.fit / timed.work : this.#speed;
    return speed * workOf(candidate, this.#setup.searches[search]!.shapes, rows);
  }

  /** Of one core, for work of a kind that has not been timed. */
  untimed(work: number): number {
    return this.#speed * work;
  }

  /** Of one core. */
  trial(trial: Trial): number {
    const { search } = trial;
    const { members, train, test } = partsOf(this.#setup, trial);
    const explained =
      trial.kind === 'test' && search === 0
        ? (this.#setup.detail * EXPLAINING_ROWS.importance) / this.#setup.splits.length
        : 0;
    return members.reduce(
      (sum, member) => sum + this.fit(search, member, train) + this.#perPrediction(search, member) * (test + explained),
      this.#preparing * (train + test),
    );
  }

  /** The lanes do not end together: on average, all but one are idle for half a trial. */
  round(trials: Trial[]): number {
    const times = trials.map((trial) => this.trial(trial));
    const longest = times.reduce((a, b) => Math.max(a, b), 0);
    const busy = total(times) / this.lanes;
    return Math.max(longest, busy + (longest / 2) * Math.max(0, 1 - 1 / this.lanes));
  }

  /** The final round, and what follows it. */
  ending(finals: Trial[]): number {
    return this.round(finals) + this.afterwards(finals);
  }

  /** To conclude from the final round, and to score every row with its model. */
  afterwards(finals: Trial[]): number {
    const members = finals.flatMap((trial) => (trial.kind === 'refit' && trial.member.weight > 0 ? trial.member : []));
    const perRow = members.reduce((sum, member) => sum + this.#perPrediction(0, member), 0);
    const tested = this.#setup.splits.reduce((sum, { test }) => sum + test.length, 0);
    const scoring = perRow * EXPLAINING_ROWS.effects + (perRow + this.#preparing / 4) * this.#totalRows;
    const { detail, target, searches } = this.#setup;
    const resampled = Math.min(1, (tested * Math.max(0.5, target.labels.length)) / 20_000);
    const detailed =
      Math.min(detail, resampled) * CONCLUDING.intervals + detail * CONCLUDING.words * +searches[0]!.shapes.text;
    return scoring + CONCLUDING.fixed + CONCLUDING.perRow * tested + detailed;
  }

  #perPrediction(search: number, { index }: Candidate): number {
    const timed = this.#timed.get(`${search} ${index}`);
    return timed ? timed.predict / timed.rows : 0;
  }
}
