import { deriveSeed, Random } from '../../../../base/random.ts';
import { classCoding } from '../../classes.ts';
import type { Examples } from '../../learner.ts';
import { binTable } from '../../trees/bins.ts';
import { CATEGORY, MISSING_LEFT } from '../../trees/tree.ts';
import type { Loss } from '../loss.ts';
import type { Booster } from '../rounds.ts';
import { type BoostingSettings, questionsOf } from '../settings.ts';
import { Outputs } from './outputs.ts';
import { QuestionFinder } from './questions.ts';
import { manyScores, oneScore } from './targets.ts';
import { addSymmetricTrees, type SymmetricTree } from './tree.ts';
import { openWorkspace, type Workspace } from './workspace.ts';

/** The part of a sample that is drawn evenly, so that no row's chance is tiny and its weight huge. */
const EVEN = 0.3;

/** Each round grows one symmetric tree. Its questions are chosen on a sample, and its outputs fitted to all rows. */
export function symmetricBooster(
  { x, y }: Examples,
  loss: Loss,
  settings: BoostingSettings,
  seed: number,
): Booster<SymmetricTree> {
  const table = binTable(x);
  const depth = questionsOf(settings);
  const width = loss.start.length;
  const space = openWorkspace(table, depth, width);
  const { run, arrays, at, rows } = space;
  const tries = Math.min(x.columns.length, Math.max(1, Math.round(settings.column_share * x.columns.length)));
  const finder = new QuestionFinder(table, space, { tries, thresholds: settings.thresholds, l2: settings.l2 });
  const targets = width > 1 ? manyScores(space, y, classCoding(y).present, loss.start) : oneScore(space, loss);
  const random = new Random(deriveSeed(seed, 'symmetric'));
  const outputs = new Outputs(depth, rows, width, { ...settings, maxStep: loss.maxStep });

  function askQuestions(sampled: number): Omit<SymmetricTree, 'outputs'> {
    const [rule, column, value, extra]: [number[], number[], number[], number[]] = [[], [], [], []];
    arrays.leaves.fill(0);
    if (arrays.flagRows.length > 0) run.scatter(at.rows, at.quads, sampled, rows, at.quadsByRow);
    for (let turn = 0; turn < depth; turn++) {
      const question = finder.find(2 ** rule.length, sampled, random);
      if (!question) continue;
      run.descend(at.bins + rows * question.column, rows, at.right, 2 ** rule.length, at.leaves);
      rule.push(question.rule);
      column.push(question.column);
      value.push(question.rule & CATEGORY ? extra.length : question.threshold);
      if (!(question.rule & CATEGORY)) continue;
      const { size } = table.columns[question.column]!;
      extra.push(Math.ceil(size / 32));
      for (let word = 0; 32 * word < size; word++) {
        const apart = question.rule & MISSING_LEFT ? arrays.right[word]! : ~arrays.right[word]!;
        extra.push(apart & (-1 >>> Math.max(0, 32 * (word + 1) - size)));
      }
    }
    return {
      rule: new Uint8Array(rule),
      column: new Int32Array(column),
      value: new Float64Array(value),
      extra: new Uint32Array(extra),
    };
  }

  return {
    next() {
      if (width === 0) return [];
      targets.aim(random);
      const questions = askQuestions(drawSample(space, settings.row_share, random));
      const leafCount = 2 ** questions.rule.length;
      targets.sum(leafCount, outputs);
      const tree = { ...questions, outputs: outputs.make(leafCount) };
      targets.advance(tree.outputs);
      return [tree];
    },
    add: addSymmetricTrees,
    checkEvery: 5,
    close: space.release,
  };
}

/** Takes up to about `share` of the rows, and returns how many. The more wrong a row still is, the likelier it is taken. */
export function drawSample({ run, at, rows }: Workspace, share: number, random: Random): number {
  const total = run.measure(at.quads, rows, at.sizes);
  const even = share < 1 && total > 0 ? EVEN : 1;
  const slope = even < 1 ? ((1 - even) * share * rows) / total : 0;
  return run.sample(at.quads, at.sizes, rows, even * share, slope, random.int(2 ** 31), at.rows);
}
