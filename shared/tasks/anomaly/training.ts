import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { MOST_RELATED } from '../../learning/anomaly/fit/relation.ts';
import type { Analysis, Finished, TaskTraining } from '../../learning/training.ts';
import { selectColumns } from './columns.ts';
import { type Findings, findingsIn, mergeFindings, withLines } from './findings.ts';
import type { AnomalySpec } from './recipe.ts';
import type { AnomalyResult } from './result.ts';
import type { AnomalyModel } from './scoring.ts';
import {
  type AnomalyTrial,
  type AnomalyTrialResult,
  addToPass,
  judged,
  modelOf,
  nextTrials,
  runTrial,
  trialWork,
} from './trials.ts';

const FEW_ROWS = 100;

/** Each round needs the one before it, so a failed trial ends the analysis. */
function resultsOf(finished: readonly Finished<AnomalyTrial, AnomalyTrialResult>[]): AnomalyTrialResult[] {
  return finished.map((done) => {
    if (done.error === undefined) return done.result;
    throw done.badInput ? new InputError(done.error) : new Error(`looking for odd rows failed: ${done.error}`);
  });
}

function notesOn(analysis: Analysis<AnomalySpec>, { rows, flagged }: Findings, hurried: boolean): string[] {
  const { spec, table, totalRows } = analysis;
  const numbers = judged(analysis).columns.filter(({ type }) => type === 'number').length;
  const asked = Math.max(1, Math.round((spec.share ?? 0) * rows));
  return [
    totalRows < FEW_ROWS && `With only ${count(totalRows, 'row')}, a row must lie very far out to be flagged.`,
    spec.share !== undefined &&
      table.rows === totalRows &&
      flagged !== asked &&
      `The share comes to ${count(asked, 'row')}, but rows with the same score are flagged together or not at all.`,
    rows > table.rows &&
      'The counts and ranges in reasons are those of the sample. A row outside it is listed without its line.',
    numbers > MOST_RELATED && `Relations were sought among the first ${MOST_RELATED} columns of numbers only.`,
    hurried && 'To keep the time limit, it used the smaller model of quick effort.',
    rows < totalRows &&
      'To keep the time limit, flagged rows were counted in the sample only. The scored files cover every row.',
  ].filter((note) => typeof note === 'string');
}

export const training: TaskTraining<AnomalySpec, null, AnomalyTrial, AnomalyTrialResult, AnomalyResult, AnomalyModel> =
  {
    select: selectColumns,
    setUp: () => null,
    next: (analysis, _setup, finished, clock) => nextTrials(analysis, resultsOf(finished), clock),
    work: (analysis, _setup, trial) => trialWork(analysis, trial),
    run: (analysis, _setup, trial, deadline) => runTrial(analysis, trial, deadline),
    scanning: {
      isScan: ({ kind }) => kind === 'pass',
      add: (analysis, _setup, { model }: Extract<AnomalyTrial, { kind: 'pass' }>, part, earlier) =>
        addToPass(analysis, model, part, earlier),
    },

    conclude(analysis, _setup, finished) {
      const { spec, table, aside: [id] = [], lines, totalRows, effort = 'normal' } = analysis;
      const results = resultsOf(finished);
      const { model, scores } = modelOf(analysis, results);
      const held = findingsIn(model, table, scores, id, lines);
      const passes = results.flatMap((result) => (result.kind === 'pass' ? [result.findings] : []));
      const findings = passes.length > 0 ? withLines(passes.reduce(mergeFindings), held) : held;
      const { rows, flagged, histogram, causes, oddest } = findings;
      const hurried = results.some((result) => result.kind === 'fit' && result.effort !== effort);
      const columns = judged(analysis).columns.map(({ name }) => name);
      const result: AnomalyResult = {
        task: 'anomaly',
        model: 'ensemble',
        metrics: {
          flagged,
          flagged_share: flagged / rows,
          threshold: model.threshold,
          highest_score: oddest[0]!.score,
        },
        ...(passes.length > 0 && { measured_rows: rows }),
        ...((hurried || rows < totalRows) && { clock_ended: true }),
        notes: notesOn(analysis, findings, hurried),
        rows,
        rule: spec.share !== undefined ? 'share' : spec.threshold !== undefined ? 'threshold' : 'sensitivity',
        columns,
        ...(id !== undefined && { id_column: id }),
        oddest,
        histogram,
        causes: columns
          .flatMap((column) => (causes.has(column) ? [{ column, rows: causes.get(column)! }] : []))
          .sort((a, b) => b.rows - a.rows),
      };
      return { result, model, warnings: [] };
    },
  };
