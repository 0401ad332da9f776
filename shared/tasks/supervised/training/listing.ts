import type { Analysis } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { chooseMembers } from './blend.ts';
import { chooseCalibration } from './calibrate.ts';
import type { Candidate } from './candidates.ts';
import { hasCoefficients, workOf } from './candidates.ts';
import type { Standings } from './choice.ts';
import { rankCandidates } from './choice.ts';
import type { Search, Setup } from './setup.ts';
import type { Shapes } from './shapes.ts';
import type { FinishedTrial, Trial } from './trials.ts';

/** Candidates share a trial, and so the preparing of its rows, up to this much work, or this many times that of preparing. */
const BATCH = { work: 3e9, preparings: 6 };

/** Each search's `wanted` candidates, on every one of its inner folds. */
export function validationTrials(setup: Setup, wanted: (plan: Search, search: number) => Candidate[]): Trial[] {
  return setup.searches.flatMap((plan, search) =>
    plan.splits.flatMap(({ inner }, split) =>
      inner.flatMap(({ train }, fold) =>
        batches(wanted(plan, search), plan.shapes, train.length).map(
          (candidates): Trial => ({ kind: 'validate', search, split, fold, candidates }),
        ),
      ),
    ),
  );
}

function batches(candidates: Candidate[], shapes: Shapes, rows: number): number[][] {
  const all: { work: number; indexes: number[] }[] = [];
  const most = Math.max(BATCH.work, Math.min(10 * BATCH.work, BATCH.preparings * shapes.preparing * rows));
  for (const candidate of candidates) {
    const work = workOf(candidate, shapes, rows);
    const open = all.find((batch) => batch.work + work <= most || batch.work < most / 100);
    if (open) Object.assign(open, { work: open.work + work, indexes: [...open.indexes, candidate.index] });
    else all.push({ work, indexes: [candidate.index] });
  }
  return all.map(({ indexes }) => indexes);
}

/** The refits on all rows, and then each split's choice on its test rows. Only `allowed` candidates are chosen. */
export function finalTrials(
  analysis: Analysis<SupervisedSpec>,
  setup: Setup,
  finished: readonly FinishedTrial[],
  allowed: (search: number, candidate: Candidate) => boolean = () => true,
): Trial[] {
  const choose = (search: number, split?: number) => {
    const all = rankCandidates(setup, finished, search, split);
    const standings = { ...all, ranked: all.ranked.filter((candidate) => allowed(search, candidate)) };
    return { standings, members: chooseMembers(search === 0 ? contenders(standings, setup) : standings, analysis) };
  };
  const overall = choose(0);
  const refits = [...overall.members];
  const linear = overall.standings.ranked.find(hasCoefficients);
  if (linear && !refits.some(hasCoefficients))
    refits.push({ learner: 'linear', settings: linear.settings, index: linear.index, weight: 0 });
  const tests = setup.searches.flatMap(({ splits }, search) =>
    splits.map((_, split): Trial => {
      const { standings, members } = choose(search, split);
      const calibration = chooseCalibration(analysis.spec, setup, standings, members);
      return { kind: 'test', search, split, members, calibration };
    }),
  );
  return [...refits.map((member): Trial => ({ kind: 'refit', search: 0, member })), ...tests];
}

/** A model this far behind the one of all rows could add little, and would still be fitted twice and score every row. */
const FAR_BEHIND = 1.25;

function contenders(standings: Standings, { allRows }: Setup): Standings {
  const most = FAR_BEHIND * (standings.ranked.find(({ index }) => index === allRows)?.loss ?? Infinity);
  return { ...standings, ranked: standings.ranked.filter(({ loss }) => loss <= most) };
}
