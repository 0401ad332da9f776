import { count } from '../../../base/text.ts';
import type { Analysis, Clock } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Candidate } from './candidates.ts';
import { openers } from './candidates.ts';
import { rankCandidates } from './choice.ts';
import { finalTrials, validationTrials } from './listing.ts';
import { Pace } from './pace.ts';
import type { Job, Search, Setup } from './setup.ts';
import type { FinishedTrial, Trial } from './trials.ts';
import { partsOf } from './trials.ts';

/** The most of the time that the first round may take, as its models must then be fitted again on more rows. */
const OPENING_SHARE = 0.3;
/** A later round takes at most this share of the spare time, unless it has one candidate, so that the pace is checked. */
const ROUND_SHARE = 0.5;
/** How much longer than foretold a trial may take before its fits are stopped. */
const PATIENCE = 2;
/** How likely a candidate is to be chosen. If more are than there is time for, the slowest are left out. */
const CHANCE = 0.6;

type Finished = readonly FinishedTrial[];

/**
 * Under a time limit, candidates are tried in their order, a few to a round, for as long as that leaves time for the
 * final fits. With time enough, the outcome is that of a run without a limit.
 */
export function nextInTime(
  analysis: Analysis<SupervisedSpec>,
  setup: Setup,
  finished: Finished,
  clock: Clock,
): Trial[] {
  const pace = new Pace(setup, analysis.totalRows, finished, clock);
  if (finished.length === 0) return opening(setup, pace, clock);
  const rescue = afterFailures(setup, finished);
  if (rescue.length > 0) return rescue;
  const finals = finalTrials(analysis, setup, finished);
  const spare = clock.left - pace.ending(finals);
  const trials = spare > 0 ? affordable(setup, finished, pace, spare) : [];
  if (trials.length > 0) return trials.map((trial) => ({ ...trial, within: 1 + PATIENCE * pace.trial(trial) }));
  const chosen = cheaperFinals(analysis, setup, finished, finals, pace, clock);
  return chosen.map((trial) => ({ ...trial, leaves: pace.afterwards(chosen), hurried: chosen !== finals }));
}

/** Whether the final trials, with `work` more before them, would still leave half the time. */
export function hasTimeFor(
  job: Job,
  setup: Setup,
  finished: Finished,
  clock: Clock,
  finals: Trial[],
  work = 0,
): boolean {
  const pace = new Pace(setup, job.totalRows, finished, clock);
  return untried(setup, finished).length === 0 && 2 * pace.ending(finals) + pace.untimed(work) < clock.left;
}

/** Nothing has been timed yet, so the quickest learners go first. One that is fitted well beats two that are stopped. */
function opening(setup: Setup, pace: Pace, { left }: Clock): Trial[] {
  const all = validationTrials(setup, ({ candidates }) => openers(candidates));
  const fewest = ({ candidates }: Search) => [candidates[0]!, openers(candidates).at(-1)!];
  const trials = pace.round(all) <= OPENING_SHARE * left ? all : validationTrials(setup, fewest);
  return trials.map((trial) => ({ ...trial, within: Math.max(0, PATIENCE * OPENING_SHARE * left) / trials.length }));
}

function untried({ searches }: Setup, finished: Finished) {
  const tried = new Set(
    finished.flatMap(({ trial }) =>
      trial.kind === 'validate' ? trial.candidates.map((index) => `${trial.search} ${index}`) : [],
    ),
  );
  return searches
    .flatMap(({ candidates }, search) => candidates.map((candidate) => ({ search, candidate })))
    .filter(({ search, candidate }) => !tried.has(`${search} ${candidate.index}`))
    .sort((a, b) => a.candidate.index - b.candidate.index);
}

/** While all that a search has tried have failed, its next candidate is tried whatever the time. */
function afterFailures(setup: Setup, finished: Finished): Trial[] {
  const waiting = untried(setup, finished);
  return validationTrials(setup, (_, search) => {
    const next = waiting.find((each) => each.search === search);
    return next && usableIn(setup, finished, search).length === 0 ? [next.candidate] : [];
  });
}

const usableIn = (setup: Setup, finished: Finished, search: number) =>
  rankCandidates(setup, finished, search).ranked.filter(({ learner }) => learner !== 'baseline');

/** The next untried candidates that fit in `spare` seconds, with their share of the final fits. */
function affordable(setup: Setup, finished: Finished, pace: Pace, spare: number): Trial[] {
  const taken = new Set<Candidate>();
  let trials: Trial[] = [];
  let later = 0;
  for (const { search, candidate } of untried(setup, finished)) {
    const { splits } = setup.searches[search]!;
    const sizes = [...splits.map(({ train }) => train.length), ...(search === 0 ? [setup.target.rows.length] : [])];
    const own = (CHANCE * sizes.reduce((sum, rows) => sum + pace.fit(search, candidate, rows), 0)) / pace.lanes;
    const more = validationTrials(setup, (plan) =>
      plan.candidates.filter((each) => each === candidate || taken.has(each)),
    );
    const seconds = pace.round(more) + later + own;
    if (taken.size > 0 && seconds > ROUND_SHARE * spare) break;
    if (seconds > spare) continue;
    taken.add(candidate);
    [trials, later] = [more, later + own];
  }
  return trials;
}

/** Leaves out the slowest of the chosen candidates, until the rest can be fitted in the time or one is left. */
function cheaperFinals(
  analysis: Analysis<SupervisedSpec>,
  setup: Setup,
  finished: Finished,
  best: Trial[],
  pace: Pace,
  { left }: Clock,
): Trial[] {
  const out = new Set<string>();
  const allowed = (search: number, { index }: Candidate) => !out.has(`${search} ${index}`);
  const usable = setup.searches.map((_, search) => usableIn(setup, finished, search));
  let finals = best;
  while (pace.ending(finals) > left) {
    const [slowest] = finals
      .flatMap((trial) => {
        const { search } = trial;
        const { members, train } = partsOf(setup, trial);
        const others = (member: Candidate) =>
          usable[search]!.some((each) => each.index !== member.index && allowed(search, each));
        return members.filter(others).map((member) => ({ search, member, seconds: pace.fit(search, member, train) }));
      })
      .sort((a, b) => b.seconds - a.seconds);
    if (!slowest) break;
    out.add(`${slowest.search} ${slowest.member.index}`);
    finals = finalTrials(analysis, setup, finished, allowed);
  }
  return finals;
}

/** How many candidates were tried, the baseline aside, and a note if the clock had a say. */
export function searchAccount({ timeLimit }: Analysis<SupervisedSpec>, setup: Setup, finished: Finished) {
  const listed = setup.searches[0]!.candidates.length - 1;
  const missed = untried(setup, finished);
  const tried = listed - missed.filter(({ search }) => search === 0).length;
  const hurried = finished.some(
    (done) =>
      (done.trial.kind === 'refit' && done.trial.hurried) ||
      ('result' in done &&
        done.result.kind === 'validate' &&
        done.result.validations.some((each) => each.error === undefined && each.timed?.stopped)),
  );
  if (missed.length === 0 && !hurried && !setup.pressed) return { tried };
  const note =
    `The clock ended the search: within the limit of ${timeLimit} s, ${tried} of ${count(listed, 'candidate')} ${tried === 1 ? 'was' : 'were'} tried` +
    `${hurried ? ', and slow ones were stopped early or passed over' : ''}${setup.pressed ? ', on fewer folds than usual' : ''}. This is the best model so far. More time may give a better one, and another run may differ.`;
  return { tried, note };
}
