import type { Member } from '../scoring.ts';
import { type Candidate, workOf } from './candidates.ts';
import type { Setup } from './setup.ts';
import { type FinishedTrial, isEssential } from './trials.ts';

/**
 * The trials that count. A round of final fits in which the chosen model's function was killed does not, and that
 * model counts as having failed its validation. The choice is thus made again without it.
 */
export function afterFallbacks(setup: Setup, finished: readonly FinishedTrial[]): FinishedTrial[] {
  const { candidates, shapes } = setup.searches[0]!;
  const work = (candidate: Candidate) => workOf(candidate, shapes, setup.target.rows.length);
  const counted = finished.filter(({ trial }) => trial.kind === 'validate');
  const blamedBefore = new Set<string>();
  for (const round of finalRounds(finished)) {
    const suspects = suspectsIn(round, work);
    if (suspects.length === 0) return [...counted, ...round];
    const failures = suspects.flatMap(({ learner, index: chosen, error }) => {
      // Larger settings would fare no better. A learner gets one more chance, which bounds the rounds.
      const least = blamedBefore.has(learner) ? 0 : work(candidates[chosen]!);
      const ruledOut = candidates.flatMap((each, index) =>
        each.learner === learner && work(each) >= least ? index : [],
      );
      return failEverywhere(setup, ruledOut, `not used, as in a final fit of ${learner} ${error}`);
    });
    counted.push(...failures);
    for (const { learner } of suspects) blamedBefore.add(learner);
  }
  return counted;
}

/** Each round lists its refits and then its tests. */
function finalRounds(finished: readonly FinishedTrial[]): FinishedTrial[][] {
  const finals = finished.filter(({ trial }) => trial.kind !== 'validate');
  const starts = [...finals.keys()].filter(
    (at) => finals[at]!.trial.kind === 'refit' && finals[at - 1]?.trial.kind !== 'refit',
  );
  return starts.map((start, n) => finals.slice(start, starts[n + 1]));
}

/** A refit holds one model, which settles the blame. A test may hold several, and then the largest takes it. */
function suspectsIn(round: readonly FinishedTrial[], work: (member: Member) => number) {
  const suspects = round.flatMap((done) => {
    const { trial } = done;
    if (!('killed' in done) || trial.kind === 'validate' || trial.kind === 'curve' || !isEssential(trial)) return [];
    const members = trial.kind === 'refit' ? [trial.member] : trial.members;
    const { learner, index } = members.reduce((a, b) => (work(b) > work(a) ? b : a));
    return { learner, index, alone: trial.kind === 'refit', error: done.error };
  });
  const refits = suspects.filter(({ alone }) => alone);
  return refits.length > 0 ? refits : suspects;
}

/** Every split chooses for itself, so each must learn of the failure. */
function failEverywhere({ splits }: Setup, candidates: number[], error: string): FinishedTrial[] {
  return splits.map((_, split) => ({ trial: { kind: 'validate', search: 0, split, fold: 0, candidates }, error }));
}
