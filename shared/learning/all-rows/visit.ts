import { deriveSeed } from '../../base/random.ts';
import type { Deadline } from '../deadline.ts';
import { leafwiseBooster } from '../learners/boosting/leafwise.ts';
import { lossFor } from '../learners/boosting/link.ts';
import { complete } from '../learners/boosting/settings.ts';
import type { Target } from '../learners/learner.ts';
import type { Checkpoint } from './checkpoint.ts';
import { asFitted, mostEffect, treesOf } from './checkpoint.ts';
import { LevelEffects } from './effects.ts';
import type { Part } from './part.ts';
import type { Packing } from './pieces.ts';
import type { Watched } from './watch.ts';
import { Watch } from './watch.ts';

/** What a visit leaves for the next one to the same part. */
export interface Traces {
  /** Of its checkpoint's trees, without the effects, for the rows that took part. */
  scores: Float64Array;
  /** The part's share of each column's `LevelSums`. */
  sums: Float64Array[];
}

export interface VisitOptions {
  /** Counts up over the fit. */
  visit: number;
  /** The most that it adds. */
  rounds: number;
  seed: number;
  /** The last visit to this part. */
  earlier?: { traces: Traces; checkpoint: Checkpoint } | undefined;
  watched?: Watched | undefined;
  deadline?: Deadline | undefined;
}

/** Effects are fitted again after this many rounds, at first more often, as the trees then change most. */
const EFFECT_ROUNDS = { first: 4, every: 32 };

/** Goes on boosting on one part. `stalled` says that the watched rows stopped it. */
export function visitPart(packing: Packing, part: Part, from: Checkpoint, options: VisitOptions) {
  const { visit, earlier, deadline } = options;
  const { link } = from;
  const { log_target: logKind, ...own } = from.settings;
  const settings = complete(own);
  const width = link.start.length;
  const loss = lossFor(asFitted(part.y, from), settings, link);
  const booster = leafwiseBooster(part.table, loss, settings, deriveSeed(options.seed, visit));
  const { scores } = booster;
  catchUp(part, scores, from, earlier);
  const effects = part.codes.map((codes, e) => {
    const levels = part.dictionaries[e]!.levels.length;
    return new LevelEffects(codes, levels, width, mostEffect(link), from.effects[e], earlier?.traces.sums[e]);
  });
  const watch = options.watched && new Watch(options.watched, packing, part, from, loss);
  const fitEffects = () => {
    for (const each of effects)
      for (let place = 0; place < width; place++) each.step(place, booster.gradients(place), scores);
    watch?.setEffects(effects.map(({ all }) => all));
  };
  for (const each of effects) each.begin(scores);
  if (from.effects.length > 0) fitEffects();

  const rounds = [...from.rounds];
  watch?.add([]);
  let stalled = false;
  for (let grown = 0; grown < options.rounds && !stalled && !(grown > 0 && deadline?.hasPassed()); grown++) {
    const trees = booster.next(grown).map((tree) => part.inUnits(tree));
    if (effectsAreDue(rounds.push({ visit, trees }))) fitEffects();
    watch?.add(trees);
    stalled = watch?.hasStalled(settings.patience) ?? false;
  }
  if (watch) part.addTrees(treesOf(rounds.splice(from.rounds.length + watch.best)), -1, scores, 0, part.table.rows);
  // Twice, as each column's step changes what the others see.
  fitEffects();
  fitEffects();
  const logged = from.logged && { ...from.logged, factor: logKind === 'mean' ? meanFactor(part.y, scores, from) : 1 };
  for (const each of effects) each.end(scores);
  const traces: Traces = { scores: scores.slice(), sums: effects.map((each) => each.own) };
  booster.close();
  const levels = part.dictionaries.map((dictionary) => dictionary.levels);
  const checkpoint: Checkpoint = { ...from, logged, rounds, levels, effects: effects.map(({ all }) => all) };
  return { checkpoint, traces, stalled };
}

const effectsAreDue = (round: number) =>
  round % EFFECT_ROUNDS.every === 0 ||
  (round >= EFFECT_ROUNDS.first && round < EFFECT_ROUNDS.every && (round & (round - 1)) === 0);

/** Brings the rows' scores up to the checkpoint. Those of an earlier visit need only the rounds that differ. */
function catchUp(
  part: Part,
  scores: Float64Array,
  { link, rounds }: Checkpoint,
  earlier: VisitOptions['earlier'],
): void {
  const known = (earlier?.traces.scores.length ?? 0) / link.start.length;
  part.addTrees(treesOf(rounds), 1, scores, known, part.table.rows);
  if (!earlier) return;
  const before = earlier.checkpoint.rounds;
  let same = 0;
  while (same < before.length && before[same]!.visit === rounds[same]?.visit) same++;
  scores.set(earlier.traces.scores);
  part.addTrees(treesOf(before.slice(same)), -1, scores, 0, known);
  part.addTrees(treesOf(rounds.slice(same)), 1, scores, 0, known);
}

/** What makes the part's predictions add up to its targets. */
function meanFactor({ values, weights }: Target, scores: Float64Array, { link, logged }: Checkpoint): number {
  let [actual, predicted] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const weight = weights?.[row] ?? 1;
    actual += weight * (values[row]! + logged!.shift);
    predicted += weight * Math.exp(link.centre + link.scale * scores[row]!);
  }
  return Number.isFinite(actual / predicted) ? actual / predicted : 1;
}
