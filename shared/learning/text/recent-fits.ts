import { toFit } from '../../base/memory.ts';
import type { Target } from '../learners/learner.ts';
import { fingerprintOf } from './fingerprint.ts';
import { type FittedText, fitText, type TextOptions } from './fit.ts';
import type { Texts } from './model.ts';

/** The latest fit is kept whatever its size. */
const KEPT_BYTES = 40e6;

const recent = new Map<string, FittedText | undefined>();
const ofLevels = new WeakMap<string[], string>();

function bytesOf(fit: FittedText | undefined): number {
  if (!fit) return 1e5;
  const { vocabulary, scores, topics } = fit.model;
  const arrays = [vocabulary.terms, vocabulary.rarity, scores.weights, topics.weights, ...fit.outputs];
  return arrays.reduce((sum, { byteLength }) => sum + byteLength, 1e5);
}

/** `fitText`, which the trials of one fold and the members of a blend would otherwise each repeat in a process. */
export function fitTextOnce(column: Texts, target: Target, options: TextOptions): FittedText | undefined {
  const { codes, levels } = column;
  if (!ofLevels.has(levels)) ofLevels.set(levels, fingerprintOf(levels));
  const settings = JSON.stringify([options, target.classes]);
  const key = fingerprintOf([ofLevels.get(levels)!, codes, target.values, target.weights ?? '', settings]);
  if (recent.has(key)) return recent.get(key);
  const fit = fitText(column, target, options);
  let bytes = [...recent.values()].reduce((sum, earlier) => sum + bytesOf(earlier), bytesOf(fit));
  for (const [oldest, earlier] of recent) {
    if (bytes <= toFit(KEPT_BYTES)) break;
    bytes -= bytesOf(earlier);
    recent.delete(oldest);
  }
  recent.set(key, fit);
  return fit;
}
