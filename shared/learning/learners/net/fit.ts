import type { Examples, Learner } from '../learner.ts';
import { weightedMean } from '../weights.ts';
import { type NetModel, predictNet } from './predict.ts';
import { complete, grid, work } from './sizing.ts';
import { Trainer } from './trainer.ts';

/** The validation rows are scored each time the rounds have grown by this factor. */
const CHECK_GROWTH = 1.2;
/** Training ends when it has gone on for more than twice the best rounds, and the loss has risen by this factor. */
const WORSE = 1.03;

export const net: Learner<NetModel> = {
  input: 'native',
  grid,
  work,

  fit(train, given, { seed, validation, deadline }) {
    const settings = complete(
      { rows: train.x.rows, features: train.x.columns.length, classes: train.y.classes },
      given,
    );
    const trainer = new Trainer(train, settings, seed);
    let best: { model: NetModel; loss: number; rounds: number } | undefined;
    let rounds = 0;
    for (let checked = 0, last = false; !last; ) {
      trainer.trainRound();
      last = ++rounds === settings.rounds || !!deadline?.hasPassed();
      if (!validation?.x.rows || !(last || rounds >= CHECK_GROWTH * checked)) continue;
      checked = rounds;
      const model = trainer.model();
      const loss = lossOn(validation, model);
      if (!best || loss < best.loss) best = { model, loss, rounds };
      else if (rounds > 2 * best.rounds + 5 && loss > WORSE * best.loss) break;
    }
    return { model: best?.model ?? trainer.model(), settings: { ...settings, rounds: best?.rounds ?? rounds } };
  },
};

/** Log loss, or the root of the mean squared error in units that cannot overflow. */
function lossOn({ x, y }: Examples, model: NetModel): number {
  const { values, classes, weights } = y;
  const answers = predictNet(model, x);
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
