import { openModel } from '../functions/local/saved-run.ts';
import { InputError } from '../shared/base/errors.ts';
import { isStringColumn } from '../shared/base/table/table.ts';
import { quote } from '../shared/base/text.ts';
import { readCoverage } from '../shared/scoring/coverage.ts';
import { flattened } from '../shared/scoring/flatten.ts';
import { decodeModel } from '../shared/scoring/model-file.ts';
import { scoreObjects } from '../shared/scoring/objects.ts';
import { answersOf, reasonAt, type Scored } from '../shared/scoring/scorer.ts';
import { PROBABILITY } from '../shared/scoring/task-scoring.ts';
import { scorerOf } from '../shared/tasks/find-model.ts';
import { loadScoring } from '../shared/tasks/load-scoring.ts';

/** What a model makes of one row. */
export interface Prediction {
  /** The class, as the training file spells it, or the number. */
  prediction?: string | number;
  /** With `range`: the bounds around a predicted number. */
  lower?: number;
  upper?: number;
  /** By class. */
  probabilities?: Record<string, number>;
  cluster?: number;
  /** Higher is odder. */
  anomaly_score?: number;
  anomaly?: boolean;
  /** Why the row is flagged, if it is. */
  anomaly_reason?: string;
  /** With `explain`: the columns that weighed most, heaviest first, and for a text the words that did. */
  factors?: { column: string; effect: number; words?: string[] }[];
  /** Why the row has no score, or what was wrong with it if it has one. */
  reason?: string;
}

export interface PredictOptions {
  /** How many of the columns that weighed most to name per row. Default: 0. */
  explain?: number;
  /** For a predicted number: adds `lower` and `upper`, which hold the truth for this share of rows, from 0.5 to 0.99. */
  range?: number;
}

/** A trained analysis. */
export interface Model {
  readonly analysis: string;
  /** The predicted column, if there is one. */
  readonly target: string | undefined;
  /** The columns that a row needs, as the training file names them. */
  readonly columns: readonly string[];
  /** One answer per row, in order. Values may be numbers, booleans, dates, null, or strings as in the training file. */
  predict(rows: readonly object[], options?: PredictOptions): Promise<Prediction[]>;
  /** For a recommend analysis: the items nearest to this one, nearest first. */
  recommend(item: string | number, options?: { top?: number }): Promise<{ item: string; distance: number }[]>;
}

function predictionAt(scored: Scored, row: number): Prediction {
  const { factors, remarks } = scored;
  const reason = reasonAt(scored, row);
  if (remarks.get(row)?.fatal) return { reason };
  const cells = answersOf(scored).flatMap((column): [string, string | number | boolean][] => {
    const value = isStringColumn(column) ? column.levels[column.codes[row]!] : column.values[row];
    return value === undefined ? [] : [[column.name, column.type === 'boolean' ? value === 1 : value]];
  });
  const shares = cells.filter(([name]) => name.startsWith(PROBABILITY));
  const probabilities = shares.map(([name, share]) => [name.slice(PROBABILITY.length), share]);
  return {
    ...Object.fromEntries(cells.filter((cell) => !shares.includes(cell))),
    ...(shares.length > 0 && { probabilities: Object.fromEntries(probabilities) }),
    ...(factors && { factors: factors[row] }),
    ...(reason && { reason }),
  };
}

/**
 * Opens a model from a run folder, from a file in its `models` folder, or from that file's bytes. In a folder with
 * several, `analysis` chooses; the default is the first prediction, clustering or search for odd rows, in that order.
 */
export async function loadModel(from: string | Uint8Array, options: { analysis?: string } = {}): Promise<Model> {
  const isText = typeof from === 'string' && /^\s*\{\s*"/.test(from);
  if (isText || (typeof from !== 'string' && typeof from?.byteLength !== 'number'))
    throw new InputError('loadModel takes a path, or the bytes of a model file. For its text, pass Buffer.from(text).');
  const file =
    typeof from === 'string' ? (await openModel(from, 'any', options.analysis)).file : decodeModel(from, 'The model');
  const { rows: scoresRows, nearest } = await loadScoring(file.task);
  const scorer = scoresRows && (await scorerOf(file));
  const needed = new Set(scorer?.required.map(({ name }) => name));
  return {
    analysis: file.analysis,
    target: file.target,
    columns: [...needed],
    async predict(rows, { explain = 0, range } = {}) {
      if (!Array.isArray(rows)) throw new InputError('predict takes a list of rows. Put a single row in brackets.');
      if (!Number.isInteger(explain) || explain < 0)
        throw new InputError('explain is how many columns to name for each row. Give a whole number, such as 3.');
      const coverage = readCoverage(range, 'range');
      const scored = await scoreObjects(
        scorer ?? (await scorerOf(file)),
        Array.from(rows, (row) => flattened(row, needed)),
        explain,
        coverage,
      );
      return rows.map((_, row) => predictionAt(scored, row));
    },
    async recommend(item, { top = 5 } = {}) {
      if (!nearest)
        throw new InputError(`The analysis ${quote(file.analysis)} scores rows and knows no items. Use predict.`);
      if (typeof item !== 'string' && typeof item !== 'number')
        throw new InputError('recommend takes the name of an item.');
      return nearest(file.model, String(item), top);
    },
  };
}
