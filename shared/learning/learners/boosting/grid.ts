import { scoresPerRow } from '../classes.ts';
import type { Settings, Shape } from '../learner.ts';
import { roundWork, work } from './work.ts';

/** A default fit takes larger steps rather than go beyond this work. */
const PATIENT_WORK = 1e10;
const MOST_WORK = 2e11;
/** The outputs that a default model of symmetric trees may hold, at 4 bytes each. */
const MOST_OUTPUTS = 2_000_000;
/** From here, leaf-wise trees get twice the leaves, and lead however many classes there are. */
const LARGE = 50_000;

const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

/** Chosen greedily on real tables: each adds the most to a blend of those before it. */
export function grid(shape: Shape): Settings[] {
  if (shape.features === 0) return [];
  const { rows, classes, skewed } = shape;
  const width = scoresPerRow(classes);
  const deep = symmetric(shape, 0.07, { max_leaves: 256, thresholds: 8 });
  const coarse = leafwise(shape, 0.07, 0.35, { max_leaves: 24, min_leaf: 3, thresholds: 6 });
  const shallow = symmetric(shape, 0.1, { max_leaves: 16, thresholds: 32 });
  const ifSkewed = (settings: Settings) => (skewed ? [settings] : []);
  const loss = skewed?.zeros ? 'tweedie' : 'poisson';
  const counted = ifSkewed(symmetric(shape, 0.07, { max_leaves: 64, thresholds: 32, loss }));
  const later = [
    symmetric(shape, 0.07, { max_leaves: 256, thresholds: 2, column_share: columnShare(shape, 1) }),
    symmetric(shape, 0.03, { max_leaves: 256, thresholds: 12 }, 3),
    ...ifSkewed({ ...deep, loss: 'tweedie' }),
    symmetric(shape, 0.15, { max_leaves: 4, thresholds: 64, row_share: 0.7 }),
    symmetric(shape, 0.08, { max_leaves: 16, thresholds: 32, smoothing: 60, l2: 2, row_share: 0.35 }),
  ];
  const random = leafwise(shape, 0.08, 0.5, { max_leaves: 63, min_leaf: 2, thresholds: 1 });
  const bushy = leafwise(shape, 0.04, 0.35, { max_leaves: 150, min_leaf: 2, thresholds: 8, row_share: 0.7 });

  // With many rows, the exact thresholds and ranked categories of plain trees pay.
  if (rows >= Math.min(LARGE, 12_000 * width)) {
    const fine = symmetric(shape, 0.06, { max_leaves: 256, thresholds: 24 }, 1.5);
    const whole = plain(shape, { column_share: 1, row_share: 1 });
    return [plain(shape), fine, ...counted, whole, coarse, bushy, shallow, ...later, random];
  }
  // Leaf-wise rounds grow a tree for each class, which is slow to fit and to score.
  if (width > 4) return [deep, shallow, ...later, ...(width > 12 ? [] : [coarse, random])];
  return [deep, coarse, ...counted, shallow, ...later, random, bushy, plain(shape)];
}

/** Wide tables try a smaller share, but not a fixed number: their few useful columns must still come up. */
function columnShare({ features }: Shape, share: number): number {
  const tries = Math.min(share * features, Math.max(32 * share, 0.6 * share * features));
  // The kernels take four columns in the time of one.
  return Math.min(1, (4 * Math.ceil(tries / 4)) / features);
}

const smoothingFor = (rows: number) => clamp(Math.round(rows / 10), 2, 20);

/** `longer` multiplies the rounds. */
function symmetric(shape: Shape, rate: number, own: Settings & { max_leaves: number }, longer = 1): Settings {
  const { rows } = shape;
  const width = scoresPerRow(shape.classes);
  const leaves = Math.min(own.max_leaves, width > 8 ? 64 : 256, 2 ** Math.floor(Math.log2(Math.max(4, rows / 3))));
  const shared = { symmetric: true, l2: 0.1, smoothing: smoothingFor(rows), row_share: 0.5 };
  const variant = { ...shared, column_share: columnShare(shape, 0.5), ...own, max_leaves: leaves };
  const rounds = longer * clamp(0.8 * rows, 150, 800);
  const faster = rate * clamp((rows / 6000) ** 0.3, 1, 2.5);
  return paced(shape, variant, faster, rounds, MOST_OUTPUTS / (leaves * width));
}

function leafwise(shape: Shape, rate: number, share: number, own: Settings & { max_leaves: number }): Settings {
  const { rows, features } = shape;
  const large = rows >= LARGE;
  const variant = {
    l2: 0.1,
    smoothing: smoothingFor(rows),
    column_share: clamp((32 * share) / features, 0.6 * share, share),
    ...own,
    max_leaves: clamp(Math.round(rows / 12), 4, own.max_leaves * (large ? 2 : 1)),
  };
  const faster = large ? 1.5 * rate : rate;
  return paced(shape, variant, faster, clamp(0.4 * Math.sqrt(rows), 8, 60) / faster);
}

/** If so many rounds are too slow or too large, fewer take larger steps. */
function paced(shape: Shape, variant: Settings, rate: number, wanted: number, most = Infinity): Settings {
  const rounds = Math.floor(Math.max(30, Math.min(wanted, most, MOST_WORK / roundWork(shape, variant))));
  const learning_rate = Number(Math.min(0.4, (rate * wanted) / rounds).toPrecision(2));
  return { rounds, learning_rate, patience: Math.round(3.5 / learning_rate), ...variant };
}

/** Much as LightGBM's. More rows support more correction in all (rate × rounds), spread over the affordable rounds. */
function plain(shape: Shape, shares = { column_share: 0.5, row_share: 0.8 }): Settings {
  const { rows } = shape;
  const leaf = clamp(Math.round(rows / 30), 2, 20);
  const variant = { max_leaves: rows < LARGE ? 31 : 63, min_leaf: leaf, ...shares };
  const correction = clamp(0.3 * Math.sqrt(rows), 8, 60);
  const at = (rate: number) => ({ rounds: Math.round(correction / rate), learning_rate: rate, ...variant });
  if (rows >= 500 && work(shape, at(0.05)) <= PATIENT_WORK) return at(0.05);
  if (work(shape, at(0.1)) <= MOST_WORK) return at(0.1);
  const fast = at(0.2);
  return { ...fast, rounds: Math.max(30, Math.floor(fast.rounds * Math.min(1, MOST_WORK / work(shape, fast)))) };
}
