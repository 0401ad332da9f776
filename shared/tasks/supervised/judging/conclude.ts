import { deriveSeed, Random } from '../../../base/random.ts';
import { preparationNotes } from '../../../learning/features/describe.ts';
import { baseline } from '../../../learning/learners/baseline/fit.ts';
import { predictBaseline } from '../../../learning/learners/baseline/predict.ts';
import type { Analysis, Outcome } from '../../../learning/training.ts';
import { allRowsAccount } from '../all-rows/account.ts';
import type { Progress } from '../all-rows/progress.ts';
import { noSignalWarning } from '../checks/no-signal.ts';
import { splitWarning } from '../checks/split-flatters.ts';
import { leakWarning, unusedLeakWarning } from '../checks/target-leak.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { SupervisedResult } from '../result.ts';
import type { SupervisedModel } from '../scoring.ts';
import { dependentRows } from '../splitting/divide.ts';
import { countUnits } from '../splitting/units.ts';
import { chooseCalibration } from '../training/calibrate.ts';
import { hasCoefficients } from '../training/candidates.ts';
import { rankCandidates } from '../training/choice.ts';
import { searchAccount } from '../training/in-time.ts';
import { namingColumns } from '../training/screen.ts';
import { DIVIDES_ROWS } from '../training/select.ts';
import type { Setup } from '../training/setup.ts';
import { targetOf } from '../training/target.ts';
import { type FinishedTrial, isEssential } from '../training/trials.ts';
import { lookCloser } from './closer-look.ts';
import { explainDecisions } from './decisions.ts';
import { blindSpots, describeEvaluation } from './evaluation.ts';
import { coefficientsOf, explainClasses, explainQuantities } from './explanations.ts';
import { rankColumns } from './importance.ts';
import { confidenceIntervals } from './intervals.ts';
import { blendNote, failureNotes, leaderboardOf } from './leaderboard.ts';
import { curveOf } from './learning-curve.ts';
import { concatenate, defaultMetric, measure, truthOf } from './measure.ts';
import { testedCsv } from './tested-rows.ts';

const MAX_IMPORTANCE = 50;

export function conclude(
  analysis: Analysis<SupervisedSpec>,
  setup: Setup,
  finished: readonly FinishedTrial[],
  progress?: Progress,
): Outcome<SupervisedResult, SupervisedModel> {
  const { spec, seed, table } = analysis;
  const { target, division, floor } = setup;
  const { labels } = target;
  const broken = finished.find(({ trial, error }) => error !== undefined && isEssential(trial));
  if (broken) throw new Error(`The chosen model could not be fitted: ${broken.error}`);

  const refits = finished.flatMap((done) =>
    'result' in done && done.result.kind === 'refit' ? [done.result.fitted] : [],
  );
  const members = refits.filter(({ weight }) => weight > 0);
  const linear = refits.find(hasCoefficients);
  const testsOf = (search: number | undefined) =>
    finished.flatMap((done) =>
      'result' in done && done.result.kind === 'test' && done.trial.search === search ? [done.result] : [],
    );

  const predictedBy = (parts: { predictions: Float64Array }[], search = 0) => ({
    ...truthOf(
      target,
      target.weights,
      setup.searches[search]!.splits.map(({ test }) => test),
    ),
    predictions: concatenate(parts.map((part) => part.predictions)),
  });
  const scoresOf = (search: number | undefined) => {
    const tests = testsOf(search);
    return search !== undefined && tests.length === setup.searches[search]!.splits.length
      ? measure(predictedBy(tests, search))
      : undefined;
  };
  const predicted = predictedBy(testsOf(0));
  const guessed = predictedBy(guesses(setup));
  const metrics = measure(predicted);
  const atRandom = scoresOf(setup.randomSearch);
  const groups = dependentRows(setup, predicted.rows);

  const leaks = setup.leakGroups.map(({ leaks: found, leftOut, comparison }) => {
    const other = scoresOf(comparison) ?? null;
    const columns = found.flatMap((leak) => leak.columns);
    const suspected = found.every((leak) => leak.suspected) && { suspected: true as const };
    return {
      columns,
      left_out: leftOut,
      ...suspected,
      with: leftOut ? other : metrics,
      without: leftOut ? metrics : other,
    };
  });
  const warnings = [
    ...setup.leakGroups.map((group, i) => leakWarning(target.name, group.leaks, leaks[i]!)),
    ...(setup.unusedLeaks.length > 0 ? [unusedLeakWarning(target.name, setup.unusedLeaks)] : []),
    ...splitWarning(division, metrics, atRandom),
    ...noSignalWarning(target.name, predicted, guessed, groups),
  ].map((warning) => ({ ...warning, analysis: analysis.name }));

  const random = new Random(deriveSeed(seed, 'conclude'));
  const { notes, ...explained } =
    labels.length > 0
      ? explainClasses(predicted, labels, spec.class_weights !== undefined)
      : explainQuantities(predicted, random);
  const shuffles = testsOf(0).flatMap(({ shuffled }) => shuffled ?? []);
  const { columns } = setup.searches[0]!;
  const standings = rankCandidates(setup, finished, 0);
  const calibration = chooseCalibration(spec, setup, standings, members);
  const model: SupervisedModel = {
    format: 1,
    target: target.name,
    labels,
    numeric: target.numeric,
    members,
    choice: target.choice,
    floor,
    calibration,
    clock: division.by === 'time' ? division.column : undefined,
  };
  const importance = rankColumns(shuffles, columns, labels.length);
  const { spread, ...details } = lookCloser(analysis, setup, model, predicted, groups, importance);
  const search = searchAccount(analysis, setup, finished);
  const beyond = allRowsAccount(analysis, setup, members, progress);
  const guessing = measure(guessed);
  const curve = curveOf(finished, predicted, groups, guessing[defaultMetric(labels.length)]!);
  const result: SupervisedResult = {
    task: labels.length > 0 ? 'classify' : 'regress',
    target: target.name,
    model: members[0]!.learner,
    metrics,
    ...(atRandom && { random_split: atRandom }),
    baseline: guessing,
    intervals: confidenceIntervals(
      predicted,
      metrics,
      groups,
      random,
      division.by === 'time' ? countUnits(predicted.rows, setup.units) : undefined,
      setup.detail,
    ),
    blend: members.map(({ learner, weight, settings }) => ({ model: learner, weight, settings })),
    evaluation: describeEvaluation(spec, setup, search.tried, Math.max(...members.map(({ rows }) => rows))),
    ...((search.note || beyond.hurried) && { clock_ended: true }),
    ...(division.ties && { ties: division.ties }),
    notes: [
      ...(search.note ? [search.note] : []),
      ...beyond.notes,
      ...setup.notes,
      ...blindSpots(setup),
      ...preparationNotes(members[0]!.preparation, spec, table, columns),
      ...notes,
      ...failureNotes(standings),
      ...blendNote(members),
    ],
    ...(leaks.length > 0 && { leaks }),
    leaderboard: leaderboardOf(standings, members, setup.allRows),
    ...(curve && { learning_curve: curve }),
    importance: {
      metric: defaultMetric(labels.length),
      rows: Math.round(shuffles.reduce((sum, { sample }) => sum + sample, 0) / setup.repeats),
      columns: importance.slice(0, MAX_IMPORTANCE),
      of: columns.length,
    },
    ...(linear && { coefficients: coefficientsOf(linear, target) }),
    ...explained,
    ...(labels.length > 0 && explainDecisions(predicted, labels, spec, calibration !== undefined)),
    ...details,
  };
  return {
    result,
    warnings,
    target: { name: target.name, order: target.order },
    model: { ...model, spread },
    leftOut: [...namingColumns(analysis), ...division.withheld.map((column) => ({ column, reason: DIVIDES_ROWS }))],
    rows: beyond.rows,
    files: { tested: testedCsv(analysis, target, predicted) },
  };
}

function guesses({ splits, target }: Setup) {
  const blank = (rows: Uint32Array) => ({ rows: rows.length, columns: [], levels: [] });
  return splits.map(({ train, test }) => {
    const { model } = baseline.fit(
      { x: blank(train), y: targetOf({ ...target, fitWeights: target.weights }, train) },
      {},
      { seed: 0 },
    );
    return { predictions: predictBaseline(model, blank(test)) };
  });
}
