import { CATEGORY, MISSING_LEFT } from '../../../../../shared/learning/learners/trees/tree.ts';
import { listOf } from '../../../../support/examples.ts';

const total = (values) => values.reduce((a, b) => a + b, 0);

/** One row through one symmetric tree, as its layout describes it. */
export function plainOutputs({ rule, column, value, extra, outputs }, x, row, width) {
  let leaf = 0;
  for (const [q, kind] of rule.entries()) {
    const cell = x.columns[column[q]][row];
    let left = Boolean(kind & MISSING_LEFT);
    if (!Number.isNaN(cell) && !(kind & CATEGORY)) left = cell <= value[q];
    else if (cell < 32 * extra[value[q]] && extra[value[q] + 1 + (cell >> 5)] & (1 << (cell % 32))) left = !left;
    if (!left) leaf += 2 ** q;
  }
  return [...outputs.subarray(leaf * width, (leaf + 1) * width)];
}

/** Every threshold with missing values on each side, and every level against the rest. */
const questionsOf = (x) =>
  x.columns.flatMap((column, c) =>
    [...new Set(column)].flatMap((cut) =>
      x.levels[c]
        ? [(row) => Object.is(column[row], cut)]
        : [(row) => column[row] <= cut, (row) => !(column[row] > cut)],
    ),
  );

function predictionsOf(scores, classes) {
  if (classes === 0) return scores;
  const odds = (classes === 2 ? [0, ...scores] : scores).map(Math.exp);
  return odds.map((odd) => odd / total(odds)).slice(classes === 2 ? 1 : 0);
}

/** Boosts symmetric trees by exhaustive search, and returns the training rows' predictions. */
export function plainSymmetric({ x, y }, { rounds, learning_rate, max_depth, l2, smoothing, min_leaf }) {
  const { values, classes } = y;
  const all = listOf(x.rows, (row) => row);
  const weight = (row) => y.weights?.[row] ?? 1;
  const places = listOf(classes > 2 ? classes : 1, (k) => k);
  const actual = all.map((row) => places.map((k) => (classes > 2 ? +(values[row] === k) : values[row])));
  const means = places.map((k) => total(all.map((row) => weight(row) * actual[row][k])) / total(all.map(weight)));
  const start = means.map((mean) => (classes === 0 ? mean : Math.log(classes === 2 ? mean / (1 - mean) : mean)));
  const scores = all.map(() => [...start]);

  for (let round = 0; round < rounds; round++) {
    const p = scores.map((own) => predictionsOf(own, classes));
    const gradient = (rows, k) => total(rows.map((row) => weight(row) * (actual[row][k] - p[row][k])));
    const curvature = (rows, k) => total(rows.map((row) => weight(row) * (classes ? p[row][k] * (1 - p[row][k]) : 1)));
    const size = (rows) => total(places.map((k) => curvature(rows, k))) / places.length;
    const worth = (rows) => total(places.map((k) => gradient(rows, k) ** 2)) / (size(rows) + l2);
    const perRow = size(all) / x.rows;
    const pull = smoothing * perRow;
    const stepsOf = (rows, above) =>
      size(rows) <= (min_leaf - 1 + 1e-6) * perRow
        ? above
        : places.map((k) => (gradient(rows, k) + pull * above[k]) / (curvature(rows, k) + l2 + pull));
    const sides = (rows, question) => [rows.filter(question), rows.filter((row) => !question(row))];

    let leaves = [{ rows: all, steps: places.map((k) => gradient(all, k) / (curvature(all, k) + l2)) }];
    for (let depth = 0; depth < max_depth; depth++) {
      const merit = (question) => total(leaves.flatMap(({ rows }) => sides(rows, question).map(worth)));
      const [best] = questionsOf(x)
        .map((question) => ({ question, merit: merit(question) }))
        .sort((a, b) => b.merit - a.merit);
      leaves = leaves.flatMap(({ rows, steps }) =>
        sides(rows, best.question).map((side) => ({ rows: side, steps: stepsOf(side, steps) })),
      );
    }
    for (const { rows, steps } of leaves)
      for (const row of rows) for (const k of places) scores[row][k] += learning_rate * steps[k];
  }
  return scores.flatMap((own) => {
    const shares = predictionsOf(own, classes);
    return classes === 2 ? [1 - shares[0], shares[0]] : shares;
  });
}
