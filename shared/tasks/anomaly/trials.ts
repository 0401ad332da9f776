import type { Effort } from '../../base/effort.ts';
import { type Table, takeRows } from '../../base/table/table.ts';
import { type Detector, rounded, scoreRows } from '../../learning/anomaly/detector.ts';
import { fitDetector, SIZES } from '../../learning/anomaly/fit/detector.ts';
import type { Deadline } from '../../learning/deadline.ts';
import { range } from '../../learning/learners/distances/blocks.ts';
import type { Analysis, Clock } from '../../learning/training.ts';
import { type Findings, findingsIn, mergeFindings } from './findings.ts';
import type { AnomalySpec } from './recipe.ts';
import type { AnomalyModel } from './scoring.ts';

/** First the fit; then the scores of the rows in memory, in parts; then, if those are a sample, a pass over all rows. */
export type AnomalyTrial =
  | { kind: 'fit'; effort: Effort }
  | { kind: 'score'; detector: Detector; from: number; to: number }
  | { kind: 'pass'; model: AnomalyModel };

export type AnomalyTrialResult =
  | { kind: 'fit'; effort: Effort; detector: Detector }
  | { kind: 'score'; scores: Float64Array }
  | { kind: 'pass'; findings: Findings };

type Given = Analysis<AnomalySpec>;

/** How far above log10(rows) the line lies. There, a table has one row by chance. */
const MARGINS = { high: 0, normal: 1.3, low: 3.5 };
const PART = { rows: 25_000, most: 12 };

export const judged = ({ table, aside }: Given): Table => ({
  rows: table.rows,
  columns: table.columns.filter(({ name }) => !aside?.includes(name)),
});

const workPerRow = ({ table }: Given, effort: Effort) =>
  SIZES[effort].stored * (12 + 0.5 * Math.min(100, table.columns.length)) + 100 * table.columns.length;

export function trialWork(analysis: Given, trial: AnomalyTrial): number {
  const { table, totalRows, effort = 'normal' } = analysis;
  if (trial.kind === 'fit')
    return (
      Math.min(table.rows, SIZES[trial.effort].measured) * workPerRow(analysis, trial.effort) +
      500 * table.rows * table.columns.length
    );
  return (trial.kind === 'pass' ? totalRows : trial.to - trial.from) * workPerRow(analysis, effort);
}

export const lineFor = (rows: number, sensitivity: keyof typeof MARGINS = 'normal') =>
  Math.round(10 * (Math.log10(rows) + MARGINS[sensitivity])) / 10;

/** The model with its line, and the scores of the rows in memory. */
export function modelOf({ spec, table, totalRows }: Given, results: AnomalyTrialResult[]) {
  const { detector } = results.find((result) => result.kind === 'fit')!;
  const scores = new Float64Array(table.rows);
  let filled = 0;
  for (const part of results.filter((result) => result.kind === 'score')) {
    scores.set(part.scores, filled);
    filled += part.scores.length;
  }
  const threshold =
    spec.share === undefined
      ? (spec.threshold ?? lineFor(totalRows, spec.sensitivity))
      : lineForShare(scores, spec.share);
  return { model: { detector, threshold }, scores };
}

/** Rows with equal scores go together, to whichever side comes nearer the share. */
function lineForShare(scores: Float64Array, share: number): number {
  const sorted = scores.slice().sort();
  const place = sorted.length - Math.max(1, Math.round(share * sorted.length));
  const [first, after] = [sorted.indexOf(sorted[place]!), sorted.lastIndexOf(sorted[place]!) + 1];
  if (first > 0 && (place - first <= after - place || after === sorted.length)) return sorted[place]!;
  return sorted[after] ?? rounded(sorted[place]! + 1e-4);
}

export function nextTrials(analysis: Given, results: AnomalyTrialResult[], clock?: Clock): AnomalyTrial[] {
  const { table, totalRows, effort = 'normal' } = analysis;
  const fits = (rows: number, at: Effort) => !clock || (rows * workPerRow(analysis, at)) / 1e9 < clock.left;
  const [fit, last] = [results[0], results.at(-1)];
  if (fit?.kind !== 'fit')
    return [{ kind: 'fit', effort: fits(2 * table.rows + totalRows, effort) ? effort : 'quick' }];
  if (last === fit) {
    const size = Math.max(PART.rows, Math.ceil(table.rows / PART.most));
    return Array.from({ length: Math.ceil(table.rows / size) }, (_, i) => ({
      kind: 'score',
      detector: fit.detector,
      from: i * size,
      to: Math.min(table.rows, (i + 1) * size),
    }));
  }
  const needsPass = last?.kind === 'score' && table.rows < totalRows && fits(2 * totalRows, fit.effort);
  return needsPass ? [{ kind: 'pass', model: modelOf(analysis, results).model }] : [];
}

export function addToPass(
  { aside }: Given,
  model: AnomalyModel,
  part: Table,
  earlier?: AnomalyTrialResult,
): AnomalyTrialResult {
  const own = findingsIn(model, part, scoreRows(model.detector, part), aside?.[0]);
  return { kind: 'pass', findings: earlier?.kind === 'pass' ? mergeFindings(earlier.findings, own) : own };
}

export function runTrial(analysis: Given, trial: AnomalyTrial, deadline?: Deadline): AnomalyTrialResult {
  if (trial.kind === 'pass') return addToPass(analysis, trial.model, analysis.table);
  const table = judged(analysis);
  if (trial.kind === 'fit') return { ...trial, detector: fitDetector(table, trial.effort, analysis.seed, deadline) };
  return { kind: 'score', scores: scoreRows(trial.detector, takeRows(table, range(trial.from, trial.to))) };
}
