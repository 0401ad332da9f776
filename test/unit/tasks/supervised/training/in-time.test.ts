import { expect, test } from 'vitest';
import { workOf } from '../../../../../shared/tasks/supervised/training/candidates.ts';
import { partsOf } from '../../../../../shared/tasks/supervised/training/trials.ts';
import { training as task } from '../../../../../shared/tasks/supervised/training.ts';
import { analyse, generate, noise, specOf } from '../analyse.ts';

const table = generate(120, (r) => {
  const row = noise(r, 3);
  return { ...row, y: row.n0 + 2 * Math.abs(row.n1) + 0.3 * r.normal() };
});
const grid = { boosting: { rounds: 15 }, forest: { trees: 10 } };
const keys = {
  models: ['linear', 'boosting', 'forest'],
  split: { random: true, folds: 3 },
  tuning: { grid, folds: 2 },
};

/** Runs the real trials, on an imagined machine with `lanes` cores where a unit of a learner's work takes `pace(learner)` seconds. */
function simulate(timeLimit, lanes, pace = (_learner) => 1e-3, own = keys) {
  const analysis = { name: 'test', spec: specOf(own), seed: 1, table, totalRows: table.rows, timeLimit };
  const setup = task.setUp(analysis);
  const finished = [];
  let waited = 0;
  for (;;) {
    const trials = task.next(analysis, setup, finished, { left: timeLimit - waited, waited });
    if (trials.length === 0) return { ...task.conclude(analysis, setup, finished).result, waited };
    const busy = new Array(lanes).fill(0);
    for (const trial of trials) {
      const result = task.run(analysis, setup, trial);
      const { members, train } = partsOf(setup, trial);
      const times = members.map(({ learner, settings }, i) => {
        const fitted = result.validations?.[i];
        const fit =
          pace(learner) * workOf({ learner, settings: fitted?.settings ?? settings }, setup.searches[0].shapes, train);
        if (fitted?.predictions) fitted.timed = { fit, predict: 0, stopped: false };
        return fit;
      });
      const seconds = times.reduce((a, b) => a + b);
      busy[busy.indexOf(Math.min(...busy))] += seconds;
      finished.push({ trial, result, seconds });
    }
    waited += Math.max(...busy);
  }
}

const CLOCK_NOTE = /^The clock ended the search: within the limit of [\d.]+ s, \d+ of \d+ candidates w/;
const notedClock = ({ notes }) => notes.some((note) => CLOCK_NOTE.test(note));
const unhurried = simulate(1e12, 2);

test('with time enough, the result is that of a run without a limit', () => {
  const { waited: _, ...result } = unhurried;
  expect(result).toEqual(analyse(table, keys).result);
  expect(notedClock(result)).toBe(false);
});

test.each([1, 2, 8])('a limit is kept on %i cores, and more time tries more candidates', (lanes) => {
  const whole = simulate(1e12, lanes).waited;
  const runs = [0.4, 0.75].map((share) => ({ limit: share * whole, ...simulate(share * whole, lanes) }));
  for (const run of runs) {
    expect(run.waited).toBeLessThan(1.1 * run.limit);
    expect(run.waited).toBeGreaterThan(0.5 * run.limit);
    expect(notedClock(run)).toBe(true);
    expect(run.leaderboard).toHaveLength(run.evaluation.candidates + 1);
  }
  expect(runs[0].evaluation.candidates).toBeLessThan(runs[1].evaluation.candidates);
  expect(runs[1].evaluation.candidates).toBeLessThan(unhurried.evaluation.candidates);
});

test('a better model is passed over when there is no time to fit it again', () => {
  expect(unhurried.model).not.toBe('linear');
  const result = simulate(1e4, 1, (learner) => (learner === 'boosting' ? 1 : 1e-9));
  expect(result.leaderboard[0].model).toBe('boosting');
  expect(result.blend).toMatchObject([{ model: 'linear', weight: 1 }]);
  expect(result.notes.join()).toMatch(/slow ones were stopped early or passed over/);
});

test('when the quickest model fails, the next is tried, and a note says why', () => {
  const tuning = { effort: 0, grid: { ...grid, boosting: { loss: 'poisson' } } };
  const result = simulate(1e12, 2, undefined, { ...keys, models: ['boosting', 'forest'], tuning });
  expect(result.model).toBe('forest');
  expect(result.notes.join()).toMatch(/boosting could not be used: .*needs a target that is never negative/);
});
