import { deriveSeed } from '../../base/random.ts';
import { total } from '../../base/statistics.ts';
import type { TaskTraining } from '../../learning/training.ts';
import { chooseCuts } from './backtests/origins.ts';
import type { Forecasts, Setup, Trial } from './backtests/trials.ts';
import { chooseModels, listTrials, runTrial, workOf } from './backtests/trials.ts';
import type { ForecastModel } from './conclude.ts';
import { conclude } from './conclude.ts';
import { MOST_CELLS } from './limits.ts';
import { buildPanel } from './panel/build.ts';
import type { ForecastSpec } from './recipe.ts';
import type { ForecastResult } from './result.ts';
import type { Roles } from './select.ts';
import { rolesOf } from './select.ts';

/** One round: every model forecasts every series from every origin. Blending and ranges are light, and come last. */
export const training: TaskTraining<ForecastSpec, Setup, Trial, Forecasts, ForecastResult, ForecastModel> = {
  select(spec, profiles, rows) {
    const roles = rolesOf(spec, profiles, rows);
    const columns = [...new Set([spec.target, ...roles.time, ...roles.keys, ...roles.known])];
    const unsampled =
      'Add the rows up by day before uploading them, or name "series" and "known" so that fewer columns are needed';
    return {
      columns,
      leftOut: [],
      maxRows: Math.floor(MOST_CELLS / Math.max(3, columns.length)),
      unsampled,
      handed: roles,
    };
  },

  setUp({ spec, table, handed, effort = 'normal' }) {
    const built = buildPanel(spec, table, handed as Roles);
    return { ...built, cuts: chooseCuts(built.panel, effort), models: chooseModels(spec, built.panel) };
  },

  next({ effort = 'normal' }, setup, finished, clock) {
    if (finished.length > 0) return [];
    const trials = listTrials(setup, effort);
    const seconds = total(trials.map((trial) => workOf(setup, trial, effort))) / 1e9;
    // Each series needs a forecast, but not one by the trees.
    return clock && seconds > clock.left && setup.models.length > 1
      ? trials.filter(({ of }) => of === 'series')
      : trials;
  },

  work: ({ effort = 'normal' }, setup, trial) => workOf(setup, trial, effort),
  run: ({ effort = 'normal', seed }, setup, trial, deadline) =>
    runTrial(setup, trial, effort, { seed: deriveSeed(seed, 'trees'), deadline }),
  conclude,
};
