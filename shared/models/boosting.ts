import { deriveSeed, Random } from '../random.ts';
import { repeatRow } from './baseline.ts';
import { type Loss, logisticLoss, squaredLoss } from './boosting-loss.ts';
import { type ClassCoding, classCoding, scoresPerRow, toProbabilities } from './classes.ts';
import type { Examples, Learner, Matrix } from './learner.ts';
import type { FullSettings } from './settings.ts';
import { binTable } from './trees/bins.ts';
import { Grower } from './trees/grower.ts';
import { addTree, addTrees, LEAF, type Tree } from './trees/tree.ts';

type BoostingSettings = FullSettings<'boosting'>;

export interface BoostingModel extends ClassCoding {
  /** The scores before any tree. */
  start: Float64Array;
  /** A quantity is `centre + scale ×` its score. */
  centre: number;
  scale: number;
  /** Round by round, a tree for each score. */
  trees: Tree[];
}

function complete(given: Partial<BoostingSettings>): BoostingSettings {
  const rate = given.learning_rate ?? 0.1;
  return {
    rounds: given.rounds ?? 100,
    learning_rate: rate,
    max_depth: given.max_depth ?? 1000,
    max_leaves: given.max_leaves ?? 31,
    min_leaf: given.min_leaf ?? 20,
    l2: given.l2 ?? 1,
    column_share: given.column_share ?? 1,
    row_share: given.row_share ?? 1,
    patience: given.patience ?? Math.min(500, Math.max(10, Math.round(2 / rate))),
  };
}

export const boosting: Learner<BoostingModel> = {
  input: 'native',

  grid({ features }) {
    if (features === 0) return [];
    return [{ rounds: 1000, learning_rate: 0.05, column_share: 0.5 }];
  },

  work(shape, given) {
    return complete(given).rounds * scoresPerRow(shape.classes) * shape.rows * (40 + 6 * shape.dense);
  },

  fit({ x, y }, given, { seed, validation }) {
    const settings = complete(given);
    const coding = classCoding(y);
    const loss = y.classes === 0 ? squaredLoss(y) : logisticLoss(y, coding);
    const { start, centre, scale } = loss;
    const nextRound = booster(x, loss, settings, seed);
    const lossAfter = validation?.x.rows ? validator(validation, loss) : undefined;
    const trees: Tree[] = [];
    let rounds = 0;
    let least = Infinity;
    for (let round = 1; round <= settings.rounds && round - rounds <= settings.patience; round++) {
      const added = nextRound(trees.length);
      for (const tree of added) trees.push(tree);
      const measured = lossAfter?.(added);
      if (measured === undefined || measured < least || round === 1) rounds = round;
      least = Math.min(least, measured ?? least);
    }
    const model = { ...coding, start, centre, scale, trees: trees.slice(0, rounds * start.length) };
    return { model, settings: { ...settings, rounds } };
  },

  predict(model, x) {
    const scores = repeatRow(model.start, x.rows);
    addTrees(model.trees, x, scores, model.start.length);
    if (model.classes > 0) return toProbabilities(scores, x.rows, model);
    return scores.map((score) => model.centre + model.scale * score);
  },
};

/** Returns a function that grows the next round's trees, given the index of the first of them. */
function booster(x: Matrix, loss: Loss, settings: BoostingSettings, seed: number): (first: number) => Tree[] {
  const grower = new Grower(binTable(x), {
    classes: 0,
    maxLeaves: settings.max_leaves,
    maxDepth: settings.max_depth,
    minLeaf: settings.min_leaf,
    countedWeights: false,
    l2: settings.l2,
    columnShare: settings.column_share,
    shuffle: false,
  });
  const width = loss.start.length;
  const scores = repeatRow(loss.start, x.rows);
  const pairs = new Float64Array(2 * x.rows);
  const inside = new Uint32Array(x.rows).map((_, row) => row);
  const outside = new Uint32Array(x.rows);
  const spare = new Uint32Array(x.rows);
  const size = Math.max(1, Math.round(settings.row_share * x.rows));
  return (first) => {
    loss.update(scores);
    return Array.from({ length: width }, (_, place) => {
      const random = new Random(deriveSeed(seed, first + place));
      if (size < x.rows) divideRows(size, random, inside, outside);
      loss.fill(place, pairs);
      const tree = grower.grow(inside.subarray(0, size), { pairs }, random);
      shrinkLeaves(tree, loss.maxStep, settings.learning_rate);
      grower.addLeaves(tree, scores, width, place);
      if (size < x.rows) addTree(tree, x, outside, x.rows - size, spare, scores, width, place);
      return tree;
    });
  };
}

/** Returns a function that adds a round's trees to the scores of the validation rows, and gives their loss. */
function validator({ x, y }: Examples, loss: Loss): (trees: Tree[]) => number {
  const scores = repeatRow(loss.start, x.rows);
  return (trees) => {
    addTrees(trees, x, scores, loss.start.length);
    return loss.measure(scores, y.values);
  };
}

/** Lists `size` random rows in `inside` and the others in `outside`, both ascending. */
function divideRows(size: number, random: Random, inside: Uint32Array, outside: Uint32Array): void {
  const rows = inside.length;
  for (let row = 0, taken = 0; row < rows; row++) {
    inside[taken] = row;
    outside[row - taken] = row;
    taken += +(random.next() * (rows - row) < size - taken);
  }
}

function shrinkLeaves({ rule, value }: Tree, maxStep: number, rate: number): void {
  for (let node = 0; node < rule.length; node++) {
    if (rule[node] === LEAF) value[node] = rate * Math.max(-maxStep, Math.min(maxStep, value[node]!));
  }
}
