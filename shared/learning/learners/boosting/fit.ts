import type { Learner } from '../learner.ts';
import { binTable } from '../trees/bins.ts';
import { grid } from './grid.ts';
import { leafwiseBooster } from './leafwise.ts';
import { linkOf, lossFor } from './link.ts';
import type { BoostingModel } from './predict.ts';
import { runRounds } from './rounds.ts';
import { complete } from './settings.ts';
import { symmetricBooster } from './symmetric/booster.ts';
import { work } from './work.ts';

export const boosting: Learner<BoostingModel> = {
  input: 'native',
  from: 'quick',
  share: 4,
  grid,
  // A recipe's sizes are meant for ordinary trees unless it says otherwise, and no logarithm is taken twice.
  takes: ({ symmetric, loss }, keys) =>
    !(symmetric && !keys.includes('symmetric') && (keys.includes('max_leaves') || keys.includes('max_depth'))) &&
    !(loss && keys.includes('log_target')),
  work,

  fit(train, given, options) {
    const { x, y } = train;
    const settings = complete(given);
    const base = linkOf(y, settings);
    const loss = lossFor(y, settings, base);
    if (settings.symmetric) {
      const { trees, rounds } = runRounds(
        symmetricBooster(train, loss, settings, options.seed),
        loss,
        settings,
        options,
      );
      return { model: { ...base, trees: [], symmetric: trees }, settings: { ...settings, rounds } };
    }
    const { trees, rounds } = runRounds(
      leafwiseBooster(binTable(x), loss, settings, options.seed),
      loss,
      settings,
      options,
    );
    return { model: { ...base, trees }, settings: { ...settings, rounds } };
  },
};
