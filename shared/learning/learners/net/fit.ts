import { pickValues } from '../../../base/statistics.ts';
import type { Examples, Learner } from '../learner.ts';
import { weightedMean } from '../weights.ts';
import { type NetModel, predictNet } from './predict.ts';
import { complete, grid, work } from './sizing.ts';
import { Trainer } from './trainer.ts';

/** The validation rows are scored each time the rounds have grown by this factor. */
const CHECK_GROWTH = 1.2;
/** Training ends when it has gone on for more than twice the best rounds, and the loss has risen by this factor. */
const WORSE = 1.03;
const MOST_CHECKED = 16_384;

export const net: Learner<NetModel> = {
  input: 'native',
  grid,
  work,

  fit(train, given, { seed, validation, deadline }) {
    const { rows, columns } = train.x;
    const dense = columns.filter((column) => column instanceof Float64Array).length;
    const settings = complete({ rows, features: columns.length, dense, classes: train.y.classes }, given);
    const checks = validation?.x.rows ? thinned(validation) : undefined;
    const trainer = new Trainer(train, settings, seed);
    let best: { model: NetModel; loss: number; rounds: number } | undefined;
    let rounds = 0;
    for (let checked = 0, last = false; !last; ) {
      trainer.trainRound();
      last = ++rounds === settings.rounds || !!deadline?.hasPassed();
      if (!checks || !(last || rounds >= CHECK_GROWTH * checked)) continue;
      checked = rounds;
      const model = trainer.model();
      const loss = lossOn(checks, model);
      if (!best || loss < best.loss) best = { model, loss, rounds };
      else if (rounds > 2 * best.rounds + 5 && loss > WORSE * best.loss) break;
    }
    return { model: best?.model ?? trainer.model(), settings: { ...settings, rounds: best?.rounds ?? rounds } };
  },
};

/** Evenly spaced rows, if there are too many to score again and again. */
function thinned({ x, y }: Examples): Examples {
  if (x.rows <= MOST_CHECKED) return { x, y };
  const rows = new Uint32Array(MOST_CHECKED).map((_, i) => Math.floor((i * x.rows) / MOST_CHECKED));
  return {
    x: { ...x, rows: MOST_CHECKED, columns: x.columns.map((values) => pickValues(values, rows)) },
    y: { ...y, values: pickValues(y.values, rows), ...(y.weights && { weights: pickValues(y.weights, rows) }) },
  };
}

/** Log loss, or the root of the mean squared error in units that cannot overflow. */
function lossOn({ x, y }: Examples, model: NetModel): number {
  const { values, classes, weights } = y;
  const answers = predictNet(model, { ...x, rough: true });
  if (classes > 0) {
    return weightedMean(
      values.map((label, row) => -Math.log(Math.max(1e-4, answers[row * classes + label]!))),
      weights,
    );
  }
  return Math.sqrt(
    weightedMean(
      values.map((value, row) => ((value - answers[row]!) / (model.scale || 1)) ** 2),
      weights,
    ),
  );
}
