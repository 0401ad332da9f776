import { count } from '../../../base/text.ts';
import { learnerTitle } from '../../../learning/learners/settings.ts';
import { clip, figure, percent } from '../../../reporting/format.ts';
import { type Content, html } from '../../../reporting/html.ts';
import { block, type Cell, folded, grid, named, note, table } from '../../../reporting/parts.ts';
import type { Setting } from '../../../reporting/task-report.ts';
import type { LeaderboardRow, SupervisedResult } from '../result.ts';
import { checks } from './checks.ts';
import { coefficients } from './coefficients.ts';
import { confusion } from './confusion.ts';
import { calibration, gains, ranges, thresholds } from './decisions.ts';
import { effects } from './effects.ts';
import { misses, slices } from './errors.ts';
import { importance } from './importance.ts';
import { learningCurveChart } from './learning-curve.ts';
import { SCORES } from './names.ts';
import { predicted } from './predicted.ts';
import { roc } from './roc.ts';
import { wordCharts, wordTables } from './words.ts';

const OPEN_EQUATIONS = 3;
/** Scores that are shown only where they are defined, and on the leaderboard only if it goes by them. */
const FURTHER = ['balanced_accuracy', 'average_precision', 'mape', 'rmsle'];

export function section(result: SupervisedResult, { notes, warnings, canvas }: Setting): Content {
  const noise = warnings.some(({ code }) => code === 'no-signal');
  const { room } = canvas;
  const { target, task, blend, evaluation, coefficients: equations = [] } = result;
  const models = [...new Set(blend.map(({ model }) => learnerTitle(model, task).toLowerCase()))].join(' and ');
  const intro = room.fit(
    'description',
    () =>
      html`<p>Predicts ${named(target)}. Model: ${blend.length > 1 && 'a blend of '}${models}. ${clip(evaluation.description, 600)}</p>`,
  );
  const [measured, board] = [
    room.fit('scores', () => scores(result)),
    room.fit('leaderboard', () => leaderboard(result)),
  ];
  const charts = [
    room.fit('confusion matrix', () => confusion(result)),
    room.fit('gains', () => gains(result)),
    room.fit('calibration', () => calibration(result)),
    room.fit('ROC curve', () => roc(result)),
    room.fit('predicted against actual', () => predicted(result, canvas)),
    room.fit('importance', () => importance(result, noise)),
    room.fit('learning curve', () => learningCurveChart(result)),
    !noise && room.fit('words', () => wordCharts(result)),
  ];
  const weights = equations
    .map((equation) => room.fit('coefficients', () => coefficients(equation, target, equations.length > 1 ? 8 : 20)))
    .filter(Boolean);
  const many = weights.length > OPEN_EQUATIONS;
  return [
    intro,
    notes,
    measured,
    room.fit('checks', () => checks(result, warnings)),
    room.fit('thresholds', () => thresholds(result)),
    room.fit('ranges', () => ranges(result)),
    grid(charts, !many && weights),
    // What moves a model that knows nothing is noise.
    !noise && room.fit('words', () => wordTables(result)),
    !noise && room.fit('effects', () => effects(result)),
    room.fit('weak slices', () => slices(result)),
    room.fit('worst misses', () => misses(result)),
    board,
    many && folded('Coefficients for each class', grid(weights)),
    room.fit('scores by class', () => byClass(result)),
  ];
}

function scores({ metrics, baseline, intervals, random_split: random }: SupervisedResult): Content {
  const defined = Object.entries(metrics).filter(([key, value]) => value !== null || !FURTHER.includes(key));
  const rows = defined.map(([key, value]): Cell[] => {
    const range = intervals[key];
    const interval = range && html`<small>${SCORES.text(key, range.low)} to ${SCORES.text(key, range.high)}</small>`;
    const { name, meaning } = SCORES.of(key);
    return [
      name,
      {
        figure: html`<b>${SCORES.text(key, value)}</b>${interval}${random && html`<small>Random split: ${SCORES.text(key, random[key])}</small>`}`,
      },
      { figure: SCORES.text(key, baseline[key]) },
      meaning,
    ];
  });
  return block(
    'Scores on rows that the model had not seen',
    table(['Score', 'Model, with 95% interval', 'Guessing', 'Meaning'], rows, 'scores'),
  );
}

function leaderboard({ leaderboard: all, evaluation, metrics, task }: SupervisedResult): Content {
  const keys = [
    ...new Set([evaluation.tuning_metric, ...Object.keys(metrics).filter((key) => !FURTHER.includes(key))]),
  ];
  const row = ({ model, settings, validation, weight, all_rows, error }: LeaderboardRow): Cell[] => {
    const chosen = Object.entries(settings).map(
      ([key, value]) => `${key}: ${typeof value === 'number' ? figure(value) : value}`,
    );
    const name = learnerTitle(model, task);
    return [
      html`<span class="tight">${weight ? html`<b>${name}</b>` : name}</span>${all_rows && html`<small>on all rows</small>`}${!!weight && html`<small>${weight < 1 ? `${percent(weight)} of the blend` : 'chosen'}</small>`}`,
      ...keys.map((key) => ({ figure: SCORES.text(key, validation?.[key]) })),
      html`<small>${error === undefined ? chosen.join(', ') : `Failed: ${clip(error, 300)}`}</small>`,
    ];
  };
  const leads = (entry: LeaderboardRow) =>
    !!entry.weight || entry.all_rows || entry === all.find(({ model }) => model === entry.model);
  const rest = all.filter((entry) => !leads(entry));
  const draw = (entries: LeaderboardRow[]) =>
    table(['Model', ...keys.map((key) => SCORES.of(key).name), 'Settings'], entries.map(row), 'wordy');
  return block(
    'Leaderboard',
    note(
      `${count(evaluation.candidates, 'candidate was', 'candidates were')} tried. The best of each kind is ranked here by ${SCORES.of(evaluation.tuning_metric).name}. These scores were used for choosing, so they can flatter.`,
    ),
    draw(all.filter(leads)),
    rest.length > 0 && folded(count(rest.length, 'more candidate'), draw(rest)),
  );
}

function byClass({ per_class = [] }: SupervisedResult): Content {
  const rows = per_class.map((entry) => [
    clip(entry.class),
    entry.rows,
    { figure: percent(entry.recall) },
    { figure: percent(entry.precision) },
    { figure: SCORES.text('f1', entry.f1) },
  ]);
  return (
    rows.length > 0 &&
    folded(
      'Scores by class',
      table(['Class', 'Tests', 'Found (recall)', 'Right when predicted (precision)', 'F1'], rows),
    )
  );
}
