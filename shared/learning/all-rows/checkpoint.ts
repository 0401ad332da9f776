import type { Preparation } from '../features/preparation.ts';
import type { Link } from '../learners/boosting/link.ts';
import { linkOf } from '../learners/boosting/link.ts';
import type { BoostingModel } from '../learners/boosting/predict.ts';
import { complete } from '../learners/boosting/settings.ts';
import type { Settings, Target } from '../learners/learner.ts';
import type { Logarithm } from '../learners/logarithm.ts';
import { logarithmFor, logOf } from '../learners/logarithm.ts';
import type { Logged } from '../learners/logged.ts';
import type { Tree } from '../learners/trees/tree.ts';
import type { LevelSums } from './effects.ts';
import { effectsOf } from './effects.ts';
import type { Packing } from './pieces.ts';

/** A boosting fit between two visits to the table's parts. */
export interface Checkpoint {
  link: Link;
  /** Set if it is of the target's logarithm. */
  logged?: Logarithm | undefined;
  settings: Settings;
  /** Each round's trees, and the visit that grew them. */
  rounds: { visit: number; trees: Tree[] }[];
  /** For each of `Packing.effects`. */
  levels: string[][];
  effects: LevelSums[];
}

/** `y` is a sample that has every class. */
export function firstCheckpoint(y: Target, settings: Settings): Checkpoint {
  const { log_target: kind = 'no', ...own } = settings;
  const logged = kind === 'no' ? undefined : logarithmFor(y);
  const link = linkOf(logged ? logOf(y, logged) : y, complete(own));
  return { link, logged, settings, rounds: [], levels: [], effects: [] };
}

/** The largest effect of one value. On a logarithm, Newton's step overshoots where a value has few cases. */
export const mostEffect = ({ classes, exponential }: Link) => (classes > 0 || exponential ? 5 : Infinity);

/** The fit as a saved model. Each effect is one more feature, which is added to its score. */
export function modelOf(packing: Packing, checkpoint: Checkpoint): { preparation: Preparation; model: unknown } {
  const { link, logged, rounds, levels, effects } = checkpoint;
  const features = [...packing.preparation.features];
  const offsets: NonNullable<BoostingModel['offsets']> = [];
  for (const [e, sums] of effects.entries()) {
    const column = packing.effects[e]!;
    for (const place of link.start.keys()) {
      const values = Array.from(effectsOf(sums, place, mostEffect(link)), (value) => +value.toPrecision(6));
      if (values.every((value) => Math.abs(value) < 1e-100)) continue;
      const source = { kind: 'lookup' as const, levels: levels[e]!, values, missing: 0, unseen: 0 };
      const name = `${column} (effect${link.start.length > 1 ? ` on class ${place + 1}` : ''})`;
      offsets.push({ column: features.push({ name, column, source, levels: 0 }) - 1, place });
    }
  }
  const model: BoostingModel = { ...link, trees: treesOf(rounds), offsets };
  if (!logged) return { preparation: { features }, model };
  const { shift, factor, most } = logged;
  return { preparation: { features }, model: { logged: model, shift, factor, most } satisfies Logged };
}

/** The target as the trees see it. The sample had no negative value, but another row may. */
export function asFitted(y: Target, { link, logged }: Checkpoint): Target {
  if (logged) return logOf(y, logged);
  return link.exponential ? { ...y, values: y.values.map((value) => Math.max(0, value)) } : y;
}

export const treesOf = (rounds: Checkpoint['rounds']) => rounds.flatMap(({ trees }) => trees);
