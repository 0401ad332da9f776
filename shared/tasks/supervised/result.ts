import type { AnalysisResult, Interval } from '../../base/run/metrics.ts';
import type { ColumnType } from '../../base/table/table.ts';
import type { Settings } from '../../learning/learners/learner.ts';
import type { LearnerName } from '../../learning/learners/list.ts';
import type { ClassScore } from '../../learning/metrics/classification.ts';
import type { CurvePoint } from '../../learning/metrics/curves.ts';
import type { MetricName, Scores } from './judging/measure.ts';

/** A classify or regress analysis in `metrics.json`. Every score but the leaderboard's comes from test rows. */
export interface SupervisedResult extends AnalysisResult {
  task: 'classify' | 'regress';
  target: string;
  /** The learner with the most weight in `blend`. */
  model: LearnerName;
  /** The saved model: one learner, or several whose predictions are averaged. */
  blend: { model: LearnerName; weight: number; settings: Settings }[];
  metrics: Scores;
  /** The same scores for always guessing the training rows' mean or class shares. */
  baseline: Scores;
  /** 95% confidence intervals for `metrics`. */
  intervals: Record<string, Interval | null>;
  evaluation: Evaluation;
  /** What a random split scores, when that flatters and `metrics` come from another. */
  random_split?: Scores;
  /** What may tie rows together and was measured. Absent if the recipe says how to split. */
  ties?: TieResult[];
  /** The test rows with the largest loss, worst first. */
  misses: Miss[];
  /** Parts of the test rows on which the model does clearly worse than on the rest. */
  weak_slices: Slice[];
  /** How the prediction moves with each of the most important columns. */
  effects: Effect[];
  /** The words that weigh most, for the most important columns that are read as text. */
  words?: Words[];
  /** Best first by `evaluation.tuning_metric` on validation rows, then the failures. Cut short if long. */
  leaderboard: LeaderboardRow[];
  importance: Importance;
  /** Absent if the table is tiny, or a time limit left no room for it. */
  learning_curve?: LearningCurve;
  /** Of the best linear model, fitted on all rows, whether or not it is in `blend`. */
  coefficients?: Coefficients[];
  /** Columns that give the target away, with the test scores of the best models with and without them. */
  leaks?: { columns: string[]; left_out: boolean; suspected?: true; with: Scores | null; without: Scores | null }[];

  /** The largest classes, in the order of the confusion matrix. */
  per_class?: (ClassScore & { class: string })[];
  /** `counts[actual][predicted]`. If `other` is set, a last row and column pool that many smaller classes. */
  confusion?: { classes: string[]; other?: number; counts: number[][] };
  /** With two classes: the one that `f1` and the curves are about. */
  positive_class?: string;
  /** Each of the largest classes against the rest. */
  curves?: { class: string; roc: CurvePoint[]; precision_recall: CurvePoint[] }[];
  /** For a rare class: what flagging the rows whose probability of it is at least `probability` achieves. */
  cutoff?: { class: string; probability: number; precision: number; recall: number };
  /** With two classes: what flagging the likeliest rows finds, from the strictest threshold down. */
  thresholds?: { class: string; cases: number; share: number; rows: ThresholdRow[] };
  /** When the recipe sets a threshold or costs. `cost` is per row, beside that of predicting the likelier class. */
  decision?: {
    threshold: number;
    flagged: number;
    precision: number;
    recall: number;
    cost?: number;
    cost_of_likelier?: number;
  };
  /** Test rows in bands of the positive class's probability, or with more classes of the predicted one's. */
  calibration?: { corrected: boolean; bands: { predicted: number; actual: number; rows: number }[] };

  /** Regression: how far a range reaches either way, at the 10th, 50th and 90th percentile of the test rows. */
  range?: { coverage: number; narrow: number; usual: number; wide: number };
  /** Regression: a sample of `rows` out of `of` test predictions. */
  predicted_vs_actual?: { rows: number; of: number; points: { actual: number; predicted: number }[] };
}

export interface Evaluation {
  method: 'holdout' | 'nested_cv';
  split: 'stratified' | 'group' | 'time' | 'order';
  /** Set when the split was chosen by measurement. */
  found?: true;
  /** The group or time column. */
  column?: string;
  /** The column by which rows count in the scores. */
  weight?: string;
  /** Rows with a target, all of which the saved model learned from. */
  rows: number;
  /** Different rows that were tested on. Counts by class are `repeats` times as large. */
  test_rows: number;
  folds: number;
  repeats: number;
  tuning_metric: MetricName;
  /** Combinations of model and settings that were tried, the baseline aside. */
  candidates: number;
  /** The above in a sentence. */
  description: string;
}

/** The test rows' loss when the leading model alone learns from fewer rows, and from all that it was tested with. */
export interface LearningCurve {
  /** Each turn of the test has a leader of its own. */
  models: LearnerName[];
  metric: MetricName;
  points: { rows: number; loss: number }[];
  /** Whether more rows would `help`, the curve is `flat`, or the test rows leave it `unclear`. */
  more_rows: 'help' | 'flat' | 'unclear';
  /** The share of the loss that twice the rows would save if the curve went on as it has. */
  doubling: number;
}

export interface TieResult {
  kind: 'group' | 'time' | 'order';
  column?: string | undefined;
  /** A cheap model's error under this split, as a multiple of that under a random one. */
  error_ratio: number;
  flatters: boolean;
}

export interface ThresholdRow {
  threshold: number;
  /** The share of all rows at or above it. */
  flagged: number;
  precision: number;
  recall: number;
  /** `precision` as a multiple of the class's share. */
  lift: number;
}

export interface Miss {
  line: number;
  actual: string | number;
  prediction: string | number;
  /** That of the actual class. */
  probability?: number;
  /** The row's cells in the most important columns. */
  cells: { column: string; value: string }[];
}

/** `error` is the mean absolute error, or the share of wrong classes. */
export interface Slice {
  column: string;
  /** Such as "is north" or "is 3 to 7". */
  condition: string;
  rows: number;
  error: number;
  others: number;
}

/** The mean prediction, or probability of `class`, when `rows` rows are all given each value. */
export interface Effect {
  column: string;
  type: ColumnType;
  unit?: string | undefined;
  class?: string | undefined;
  rows: number;
  points: { value: number | string; prediction: number }[];
}

export interface Words {
  column: string;
  /** The class that a positive weight favours; null for regression. */
  class: string | null;
  /** The highest first. `weight` is what the word adds to a text's score on average, and `share` how many rows have it. */
  terms: { word: string; weight: number; share: number }[];
}

export interface LeaderboardRow {
  model: LearnerName;
  settings: Settings;
  /** On validation rows, which were used for choosing. Absent if it failed. */
  validation?: Scores;
  /** Set for the one that learned from the rows outside the sample too. */
  all_rows?: true;
  /** Its weight in the saved model. */
  weight?: number;
  error?: string;
}

/** How much `metric` worsens when a column is shuffled among `rows` test rows. */
export interface Importance {
  metric: MetricName;
  rows: number;
  /** The most important of `of` columns, the most important first. */
  columns: { column: string; importance: number }[];
  of: number;
}

export interface Coefficients {
  /** The class that a positive coefficient favours; null for regression. */
  class: string | null;
  /** Goes with `coefficient`. */
  intercept: number;
  /** The highest and lowest of `of`, largest first. `coefficient` is per unit of the scaled feature, and `per_unit` per unit of the column. */
  terms: { feature: string; column: string; coefficient: number; per_unit: number }[];
  of: number;
}

/** A class with a smaller share of the rows is rare. */
export const RARE = 0.15;

/** Below this, no difference between splits could be told from chance, so no tie is looked for. */
export const FEWEST_ROWS = 30;
