import type { Settings } from '../../../learning/learners/learner.ts';
import { adjust } from '../adjust.ts';
import type { MetricName } from '../judging/measure.ts';
import { concatenate, defaultMetric, METRICS, truthOf } from '../judging/measure.ts';
import type { Candidate } from './candidates.ts';
import type { Setup } from './setup.ts';
import type { FinishedTrial, Validation } from './trials.ts';

/** A candidate's predictions for validation rows, with the settings for fitting it on more rows. */
export interface Standing extends Candidate {
  predictions: Float64Array;
  /** Lower is better. */
  loss: number;
}

export interface Standings {
  truth: ReturnType<typeof truthOf>;
  /** Best first, with the baseline among them. */
  ranked: Standing[];
  failed: (Candidate & { error: string })[];
  metric: MetricName;
  lossOf(predictions: Float64Array): number;
}

/** Judges the candidates on one split's inner folds or, for the saved model, on those of all splits. */
export function rankCandidates(
  setup: Setup,
  finished: readonly FinishedTrial[],
  search: number,
  split?: number,
): Standings {
  const { candidates, splits } = setup.searches[search]!;
  const folds = splits.flatMap(({ inner }, s) =>
    s === (split ?? s) ? inner.map((rows, fold) => ({ ...rows, key: `${s} ${fold}` })) : [],
  );
  const validations = candidates.map(() => new Map<string, Validation>());
  for (const done of finished) {
    const { trial } = done;
    if (trial.kind !== 'validate' || trial.search !== search) continue;
    for (const [i, index] of trial.candidates.entries()) {
      const own =
        'result' in done && done.result.kind === 'validate'
          ? done.result.validations[i]!
          : { error: String(done.error) };
      validations[index]!.set(`${trial.split} ${trial.fold}`, own);
    }
  }

  const truth = truthOf(
    setup.target,
    setup.target.fitWeights,
    folds.map(({ test }) => test),
  );
  const lossOf = (predictions: Float64Array) => {
    const { of, higherIsBetter } = METRICS[setup.metric];
    const value = of({ ...truth, predictions }) ?? 0;
    // Accuracy and its kind often tie, and then the better probabilities win.
    return higherIsBetter
      ? 1 - value + 1e-6 * METRICS[defaultMetric(truth.classes)].of({ ...truth, predictions })!
      : value;
  };
  const finalRows = split === undefined ? setup.target.rows.length : splits[split]!.train.length;
  const growth = (finalRows * folds.length) / folds.reduce((sum, { train }) => sum + train.length, 0);
  const standings: Standings = { truth, ranked: [], failed: [], metric: setup.metric, lossOf };
  for (const [index, candidate] of candidates.entries()) {
    // A time limit may have left it untried.
    if (validations[index]!.size === 0) continue;
    const all = folds.flatMap(({ key }) => validations[index]!.get(key) ?? []);
    const error = all.find((validation) => validation.error !== undefined)?.error;
    if (error !== undefined) {
      standings.failed.push({ ...candidate, error });
      continue;
    }
    const fits = all.filter((validation) => 'predictions' in validation);
    const predictions = adjust(concatenate(fits.map((fit) => fit.predictions)), truth.classes, { floor: setup.floor });
    const settings = finalSettings(
      candidate.settings,
      fits.map((fit) => fit.settings),
      growth,
    );
    standings.ranked.push({ ...candidate, settings, predictions, loss: lossOf(predictions) });
  }
  standings.ranked.sort((a, b) => a.loss - b.loss);
  return standings;
}

/** Early stopping chose `rounds` on fewer rows than the final fit has, and more rows can support more rounds. */
function finalSettings(given: Settings, fitted: Settings[], growth: number): Settings {
  if (fitted[0]?.rounds === undefined) return given;
  const mean = fitted.reduce((sum, { rounds }) => sum + Number(rounds), 0) / fitted.length;
  const rounds = Math.round(mean * Math.min(2, Math.sqrt(growth)));
  return { ...given, rounds: Math.min(rounds, Number(given.rounds ?? Infinity)) };
}
