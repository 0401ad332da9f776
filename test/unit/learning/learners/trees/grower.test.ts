import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { LEARNERS } from '../../../../../shared/learning/learners/learners.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { Grower } from '../../../../../shared/learning/learners/trees/grower.ts';
import { siftTrees, suitsSieve } from '../../../../../shared/learning/learners/trees/sieve.ts';
import { addTrees, CATEGORY, LEAF, MISSING_LEFT, SPLIT } from '../../../../../shared/learning/learners/trees/tree.ts';
import { expectClose, fitAndPredict, listOf, matrixOf, mixedExamples } from '../../../../support/examples.ts';
import { openKernel } from './kernel.ts';

const total = (values) => values.reduce((a, b) => a + b, 0);

/** The squared error that remains when `rows` get their mean; for classes, summed over their indicators. */
function impurity(rows, { values, classes }) {
  const targets = classes ? listOf(classes, (k) => rows.map((r) => +(values[r] === k))) : [rows.map((r) => values[r])];
  return total(targets.map((target) => total(target.map((v) => v * v)) - total(target) ** 2 / rows.length));
}

/** Tries every threshold of every column, with missing values on each side. */
function leastImpurity({ x, y }, minLeaf) {
  const all = listOf(x.rows, (row) => row);
  const splits = x.columns.flatMap((column) =>
    [...new Set(column)].flatMap((cut) => [(row) => column[row] <= cut, (row) => !(column[row] > cut)]),
  );
  const errors = splits
    .map((goesLeft) => [all.filter(goesLeft), all.filter((row) => !goesLeft(row))])
    .filter((sides) => sides.every((side) => side.length >= minLeaf))
    .map((sides) => total(sides.map((side) => impurity(side, y))));
  return Math.min(impurity(all, y), ...errors);
}

/** One row down one tree, as the layout of `Tree` describes it. */
function walk({ rule, column, child, value, extra }, x, row, width) {
  let node = 0;
  while (rule[node] & SPLIT) {
    const cell = x.columns[column[node]][row];
    let left = Boolean(rule[node] & MISSING_LEFT);
    if (!Number.isNaN(cell) && !(rule[node] & CATEGORY)) left = cell <= value[node];
    else if (cell < 32 * extra[value[node]] && extra[value[node] + 1 + (cell >> 5)] & (1 << (cell % 32))) left = !left;
    node = child[node] + (left ? 0 : 1);
  }
  if (rule[node] === LEAF) return [value[node]];
  const counts = new Array(width).fill(0);
  for (let k = 0; k < child[node]; k++) counts[extra[value[node] + 2 * k]] = extra[value[node] + 2 * k + 1];
  return counts.map((count) => count / total(counts));
}

test('a split is the best that an exhaustive search finds', () => {
  const sizes = [fc.integer({ min: 2, max: 50 }), fc.constantFrom(0, 2, 4), fc.integer({ min: 1, max: 8 })];
  const property = fc.property(fc.nat(), ...sizes, (seed, rows, classes, min_leaf) => {
    const { x, y } = mixedExamples(seed, rows, classes);
    const train = { x: matrixOf(x.columns), y };
    const stump = { trees: 1, bootstrap: false, column_share: 1, max_depth: 1, min_leaf };
    const actual = [...y.values].flatMap((value) => (classes ? listOf(classes, (k) => +(k === value)) : [value]));
    const error = total(fitAndPredict('forest', train, stump).map((p, i) => (p - actual[i]) ** 2));
    expect(error).toBeCloseTo(leastImpurity(train, min_leaf), 8);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  [0, 1500, 0, {}],
  [4, 1500, 0, {}],
  [0, 1500, 9, { thresholds: 1, minLeaf: 9 }],
  [4, 1500, 9, { drawnThresholds: true, minLeaf: 3 }],
  [0, 20_001, 30, { thresholds: 6, minLeaf: 20, maxLeaves: 300 }],
])(
  '%i classes, %i rows, %i more sparse columns and %o give the same tree however histograms are built',
  (classes, rows, more, own) => {
    const { x, y } = mixedExamples(1, rows, classes);
    const random = new Random(1);
    const sparse = listOf(more, (c) => listOf(rows, () => (random.next() < 0.05 ? 1 + random.int(c % 2 ? c : 1) : 0)));
    const table = binTable(matrixOf([...x.columns, ...sparse], x.levels));
    const rules = { classes, maxLeaves: 1000, maxDepth: 50, minLeaf: 1, l2: 0, columnShare: 0.5, ...own };
    const grow = (wholeWorth, poolBytes) => {
      const grower = new Grower(table, { ...rules, countedWeights: true, shuffle: true, wholeWorth }, { poolBytes });
      grower.arrays.pairsByRow.set([...y.values].flatMap((value) => [1, classes ? 1 : Math.round(64 * value)]));
      if (classes) grower.arrays.labelsByRow.set(y.values);
      const tree = grower.grow(rows, 1);
      grower.close();
      return tree;
    };
    const mixed = grow();
    expect(mixed.rule.length).toBeGreaterThan(100);
    // Always by rows, never, and with little or no memory for whole-table histograms.
    expect([grow(Infinity), grow(0), grow(Infinity, 60_000), grow(Infinity, 0)]).toEqual([mixed, mixed, mixed, mixed]);
  },
);

test.each([
  [0, 256, 1025],
  [3, 9, 512],
  [0, 2, 1],
])('the sieve equals walking rows one by one: %i classes, %i leaves, %i rows', (classes, leaves, rows) => {
  const settings = { rounds: 4, max_leaves: leaves, min_leaf: 1 };
  const { trees } = LEARNERS.boosting.fit(mixedExamples(1, 2000, classes), settings, { seed: 1 }).model;
  trees.push({ ...trees[0], rule: Uint8Array.of(LEAF), value: Float64Array.of(0.3) });
  const { x } = mixedExamples(2, rows, classes);
  // Values on a threshold or at either end, and levels that were never seen.
  const odd = [Infinity, -Infinity, -0, NaN, ...trees[0].value].slice(0, rows);
  x.columns[0].set(odd);
  x.columns[5].set([-1, 40, 63, 64, 300, Infinity].slice(0, rows));
  const width = classes || 1;
  const scores = new Float64Array(rows * width).fill(0.1);
  const expected = scores.slice();
  for (const [t, tree] of trees.entries()) {
    for (let row = 0; row < rows; row++) expected[row * width + (t % width)] += walk(tree, x, row, 1)[0];
  }
  siftTrees(trees, x, scores, width);
  expect(trees[0].rule).toHaveLength(2 * leaves - 1);
  expectClose(scores, expected, 0);
});

test('the sieve is for many rows, and for trees whose leaves fit a byte and hold one number', () => {
  const { x } = mixedExamples(1, 20_000, 0);
  const treesOf = (classes, leaves) =>
    LEARNERS.forest.fit(mixedExamples(1, 900, classes), { trees: 20, max_leaves: leaves }, { seed: 1 }).model.trees;
  const suited = [treesOf(0, 256), treesOf(0, 257), treesOf(3, 20)].map((trees) => suitsSieve(trees, x));
  expect(suited).toEqual([true, false, false]);
  expect(suitsSieve(treesOf(0, 256), { ...x, rows: 1 })).toBe(false);
});

test.each([0, 4])('sending rows down in blocks equals walking them one by one: %i classes', (classes) => {
  const { trees } = LEARNERS.forest.fit(mixedExamples(1, 800, classes), { trees: 1, min_leaf: 3 }, { seed: 1 }).model;
  const { x } = mixedExamples(2, 4097, classes);
  const width = Math.max(1, classes);
  const scores = new Float64Array(x.rows * width);
  addTrees(trees, x, scores, width);
  expect(trees[0].rule.some((rule) => rule & CATEGORY)).toBe(true);
  expectClose(scores, listOf(x.rows, (row) => walk(trees[0], x, row, width)).flat(), 0);
});

test('a tree sends its training rows to the leaves that they were grown into, whatever was grown before', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 700 }), (seed, count) => {
    const { x, y } = mixedExamples(seed, count, 0);
    const limits = { maxLeaves: 60, maxDepth: 20, minLeaf: 1, l2: 0, columnShare: 0.5 };
    const rules = { ...limits, classes: 0, countedWeights: true, shuffle: true };
    const grower = new Grower(binTable(x), rules, { scoreCount: 1 });
    grower.arrays.pairsByRow.set([...y.values].flatMap((value) => [1, Math.round(64 * value)]));
    const first = grower.grow(count, seed);
    const tree = grower.grow(count, seed);
    const [grown, sent] = [grower.arrays.scores.fill(0), new Float64Array(count)];
    grower.addLeaves(tree, 0);
    addTrees([tree], x, sent, 1);
    expectClose(sent, grown, 0);
    expect(tree).toEqual(first);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('two growers at once each add their leaves to one place of the scores, over several stripes', () => {
  const limits = { maxLeaves: 9, maxDepth: 20, minLeaf: 1, l2: 0, columnShare: 1 };
  const fits = [25_001, 300].map((count) => {
    const { x, y } = mixedExamples(count, count, 0);
    const grower = new Grower(
      binTable(x),
      { ...limits, classes: 0, countedWeights: true, shuffle: false },
      { scoreCount: 3 },
    );
    grower.arrays.pairsByRow.set([...y.values].flatMap((value) => [1, Math.round(64 * value)]));
    return { x, grower, tree: grower.grow(count, 1) };
  });
  for (const { x, grower, tree } of fits) {
    const scores = grower.arrays.scores.fill(0);
    grower.addLeaves(tree, 1);
    expect(tree.rule).toHaveLength(17);
    expectClose(scores, listOf(x.rows, (row) => [0, ...walk(tree, x, row, 1), 0]).flat(), 0);
  }
});

test('the frontier gives up its leaves in order of gain', () => {
  const { run: frontier, begin } = openKernel(binTable(matrixOf([[0]])), 2, { capacity: 201 });
  begin([0]);
  const property = fc.property(fc.array(fc.nat(50), { maxLength: 100, size: 'max' }), (gains) => {
    for (const node of gains.keys()) frontier.push(node, gains[node]);
    expect(gains.map(() => gains[frontier.pop()])).toEqual(gains.toSorted((a, b) => b - a));
  });
  fc.assert(property, { seed: 1 });
});
