import { type Drift, DriftCheck } from '../checks/drift.ts';
import type { Warning } from '../checks/warning.ts';
import { findCuts } from '../reader/cuts.ts';
import { readShard } from '../reader/read-shard.ts';
import { BLANK, RowSorter } from '../reader/row-sorter.ts';
import { Scanner } from '../reader/scanner.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { Decision } from '../run/metrics.ts';
import { type ByteRange, readAll, type Source } from '../store/store.ts';
import { count, quote } from '../text.ts';
import { HeldScores, type NewScores } from './held-scores.ts';
import { type NewFile, planNewFile } from './new-file.ts';
import { Output } from './output.ts';
import type { Scored, Scorer } from './scorer.ts';

const PIECE_BYTES = 2 << 20;

/** `metrics.json` of a scored file. */
export interface PredictionMetrics extends Partial<Omit<NewScores, 'rows'>> {
  format: 1;
  analysis: string;
  /** On AWS: the run whose model was used. */
  model_run?: string;
  /** `read` is always `scored + unscored`. `with_target` were measured for `metrics`. */
  rows: { read: number; scored: number; unscored: number; with_target: number };
  drift: Drift[];
  warnings: Warning[];
  reading: Decision[];
}

export interface ScoringOptions {
  /** Its `read` and `silence` keys apply. */
  recipe?: Recipe;
  /** How many of the columns that weighed most to name per row. */
  explain?: number;
  raw?: boolean;
  onProgress?: (done: number, total: number) => void;
  pieceBytes?: number;
}

/** Rows with something in `reason`, and the first of them. */
class Remarked {
  rows = 0;
  first = '';

  add(line: number, reason: string): void {
    if (this.rows++ === 0) this.first = `line ${line}: ${reason}`;
  }
}

/** Scores a file piece by piece. Read `csv()` to its end, then ask for `metrics()`. */
export class FileScoring {
  readonly #scorer: Scorer;
  readonly #file: NewFile;
  readonly #options: ScoringOptions;
  readonly #output: Output;
  readonly #drift: DriftCheck;
  readonly #held: HeldScores | undefined;
  readonly #unscored = new Remarked();
  readonly #doubtful = new Remarked();
  readonly #guesses: Scored['guesses'] = new Map();
  #scored = 0;
  #lines: number;
  #foreignBytes = false;

  /** Fails here, before any output, if the file cannot be scored at all. */
  static async open(upload: Source, scorer: Scorer, tmp: string, options: ScoringOptions = {}): Promise<FileScoring> {
    const file = await planNewFile(upload, scorer, options.recipe?.read ?? {}, tmp);
    return new FileScoring(scorer, file, { ...options, explain: Math.min(options.explain ?? 0, scorer.inputs.length) });
  }

  private constructor(scorer: Scorer, file: NewFile, options: ScoringOptions) {
    const { names, minCells, linesAbove } = file.layout.shape;
    this.#scorer = scorer;
    this.#file = file;
    this.#options = options;
    this.#output = new Output(names.slice(0, minCells), options.explain ?? 0, options.raw ?? false);
    this.#drift = new DriftCheck(scorer.file.statistics);
    const hasTarget = scorer.file.target !== undefined && file.sources.length === scorer.file.sources.length;
    this.#held = hasTarget ? new HeldScores(scorer.file) : undefined;
    this.#lines = linesAbove;
  }

  async *csv(): AsyncIterable<string> {
    const { source, layout, wanted } = this.#file;
    const { explain, pieceBytes = PIECE_BYTES, onProgress } = this.#options;
    const cuts = await findCuts(source, layout, Math.ceil(source.size / pieceBytes));
    let start = cuts[0]!;
    for (const [piece, cut] of cuts.slice(1).entries()) {
      onProgress?.(piece, cuts.length - 1);
      // Each piece starts where the last one really ended, so a cut inside a quoted cell does no harm.
      const shard = await readShard(source, { start, end: Math.max(start, cut) }, layout, wanted);
      const { columns } = shard.table;
      const badCells = shard.badCells.map((cell) => ({ ...cell, column: columns[cell.column]!.name }));
      const scored = await this.#scorer.score(shard.table, badCells, explain);
      for (const [column, guess] of scored.guesses) if (!this.#guesses.has(column)) this.#guesses.set(column, guess);
      if (piece === 0) yield this.#output.header(scored);
      yield await this.#write({ start, end: shard.end }, scored);
      this.#foreignBytes ||= shard.foreignBytes !== undefined;
      start = shard.end;
    }
  }

  metrics(): PredictionMetrics {
    const { file } = this.#scorer;
    const { findings, source } = this.#file;
    const { rows: withTarget = 0, ...scores } = this.#held?.finish() ?? {};
    const { drift, warnings } = this.#drift.finish(file.target);
    const [unscored, doubtful] = [this.#unscored, this.#doubtful];
    const raised = {
      'unscored-rows':
        unscored.rows > 0 &&
        `${count(unscored.rows, 'row')} could not be scored (${unscored.first}). The column "reason" says why.`,
      'bad-cells':
        doubtful.rows > 0 &&
        `${count(doubtful.rows, 'row was', 'rows were')} scored without some values (${doubtful.first}). The column "reason" says which.`,
      'encoding-guessed':
        this.#foreignBytes &&
        `Some lines of ${source.name} are not UTF-8, and their letters were replaced. Set read.encoding, or save it as UTF-8.`,
    };
    for (const [code, message] of Object.entries(raised)) if (message) warnings.push({ code, columns: [], message });
    for (const [column, [typed, taken]] of this.#guesses) {
      const message =
        `In ${quote(column)}, values were matched to those of training despite their spelling, such as ${quote(typed)} to ${quote(taken)}. ` +
        'If they are different things, give them other names. To silence this, add "silence: [respelled-values]" to the recipe.';
      warnings.push({ code: 'respelled-values', columns: [column], message });
    }
    warnings.push(...(this.#held?.warnings() ?? []));
    return {
      format: 1,
      analysis: file.analysis,
      rows: {
        read: this.#scored + unscored.rows,
        scored: this.#scored,
        unscored: unscored.rows,
        with_target: withTarget,
      },
      ...scores,
      drift,
      warnings: [...warnings, ...findings.warnings].filter(
        ({ code }) => !this.#options.recipe?.silence?.includes(code),
      ),
      reading: findings.decisions,
    };
  }

  /** Goes over the piece's records again, for their cells as typed and for the rows that the table left out. */
  async #write(range: ByteRange, scored: Scored): Promise<string> {
    const { source, layout } = this.#file;
    const scanner = new Scanner(await readAll(source, range), layout.dialect, true);
    const sorter = new RowSorter(layout.shape, layout.exact);
    const kept: number[] = [];
    let text = '';
    for (let next = 0; scanner.next(); ) {
      const verdict = sorter.sort(scanner, range.start + scanner.start);
      if (verdict === BLANK && scanner.cells === 1) continue;
      const row = verdict === undefined ? next++ : undefined;
      const remark =
        verdict === undefined
          ? scored.remarks.get(row!)
          : { text: verdict === BLANK ? 'the row is empty' : verdict.reason, fatal: true };
      if (remark) (remark.fatal ? this.#unscored : this.#doubtful).add(this.#lines + scanner.line + 1, remark.text);
      if (!remark?.fatal) kept.push(row!);
      text += this.#output.line(scanner.texts(), scored, remark?.fatal ? undefined : row, remark?.text ?? '');
    }
    this.#lines += scanner.lines;
    this.#scored += kept.length;
    this.#drift.add(scored.table, kept);
    this.#held?.add(scored, kept);
    return text;
  }
}
