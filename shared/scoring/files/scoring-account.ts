import type { Decision } from '../../base/run/metrics.ts';
import { count, quote } from '../../base/text.ts';
import type { Warning } from '../../base/warning.ts';
import { type Drift, DriftCheck, type DriftCounts } from '../drift.ts';
import type { ModelFile } from '../model-file.ts';
import type { Remark, Scored, Scorer } from '../scorer.ts';
import { Fingerprints, seenRowsWarning } from '../seen-rows.ts';
import { HeldScores, type NewScores, type TargetCounts } from './held-scores.ts';
import type { NewFile } from './new-file.ts';
import type { SampledRows } from './row-sample.ts';

/** `metrics.json` of a scored file. */
export interface PredictionMetrics extends Partial<Omit<NewScores, 'rows'>> {
  format: 1;
  analysis: string;
  /** On AWS: the run whose model was used. */
  model_run?: string;
  /** The share of rows that `lower` and `upper` were asked to cover. `metrics.coverage` is the share that they did. */
  range?: number;
  /** `read` is always `scored + unscored`. `with_target` were measured for `metrics`. */
  rows: { read: number; scored: number; unscored: number; with_target: number };
  drift: Drift[];
  warnings: Warning[];
  reading: Decision[];
}

/** Rows with something in `reason`, and the first of them. */
interface Remarked {
  rows: number;
  first?: { line: number; reason: string };
}

const REMARKED = ['unscored', 'doubtful', 'unfamiliar'] as const;
type RemarkKind = (typeof REMARKED)[number];

/** Lines count from 0 at the first row that was read, since a shard does not know how many came before it. */
interface Tally extends Record<RemarkKind, Remarked> {
  lines: number;
  scored: number;
  guesses: Scored['guesses'];
  foreignBytes: boolean;
}

/** An account as plain data, without the rows that are held to measure the target. */
export interface ScoringCounts extends Tally {
  drift: DriftCounts;
  targets?: TargetCounts;
  fingerprints?: Float64Array;
}

/** What became of the rows of a scored file, or of one shard of it. */
export class ScoringAccount {
  readonly held: HeldScores | undefined;
  readonly #model: ModelFile;
  readonly #file: NewFile;
  readonly #range: number | undefined;
  readonly #drift: DriftCheck;
  readonly #fingerprints: Fingerprints | undefined;
  readonly #tally: Tally = {
    lines: 0,
    scored: 0,
    unscored: { rows: 0 },
    doubtful: { rows: 0 },
    unfamiliar: { rows: 0 },
    guesses: new Map(),
    foreignBytes: false,
  };

  constructor(scorer: Scorer, file: NewFile, range?: number) {
    const model = scorer.file;
    this.#model = model;
    this.#file = file;
    this.#range = range;
    const { rows, columns } = model.statistics;
    this.#drift = new DriftCheck({ rows, columns: columns.filter(({ name }) => name !== scorer.clock) }, scorer.texts);
    const hasTarget = model.target !== undefined && file.sources.length === model.sources.length;
    this.held = hasTarget ? new HeldScores(scorer) : undefined;
    this.#fingerprints = hasTarget && model.marks ? new Fingerprints(model.marks.limit) : undefined;
  }

  /** `line` counts from the start of the piece that `add` is given next. */
  remark(line: number, { text, fatal }: Remark): void {
    this.#note(fatal ? 'unscored' : 'doubtful', { rows: 1, first: { line, reason: text } });
  }

  unfamiliar(line: number, reason: string): void {
    this.#note('unfamiliar', { rows: 1, first: { line, reason } });
  }

  /** `rows` got a score, and start at `offsets` in the file. */
  add(scored: Scored, piece: { rows: number[]; offsets: number[]; lines: number; foreignBytes: boolean }): void {
    this.#drift.add(scored.table, piece.rows);
    this.held?.add(scored, piece.rows, piece.offsets);
    this.#fingerprints?.add(scored.table, piece.rows);
    this.#advance({ ...piece, scored: piece.rows.length, guesses: scored.guesses });
  }

  counts(): ScoringCounts {
    return {
      ...this.#tally,
      drift: this.#drift.counts(),
      targets: this.held?.counts,
      fingerprints: this.#fingerprints?.sample(),
    };
  }

  /** Adds the account of the next shard. */
  append(next: ScoringCounts, held: SampledRows | undefined): void {
    for (const kind of REMARKED) this.#note(kind, next[kind]);
    this.#fingerprints?.append(next.fingerprints ?? []);
    this.#drift.addCounts(next.drift);
    this.held?.append(next.targets!, held!);
    this.#advance(next);
  }

  metrics(silence: readonly string[] = []): PredictionMetrics {
    const { findings } = this.#file;
    const { scored, unscored } = this.#tally;
    const { rows: withTarget = 0, ...scores } = this.held?.finish() ?? {};
    const { drift, warnings } = this.#drift.finish(this.#model.target);
    warnings.push(...this.#warnings(), ...(this.held?.warnings() ?? []), ...findings.warnings);
    return {
      format: 1,
      analysis: this.#model.analysis,
      ...(this.#range !== undefined && { range: this.#range }),
      rows: { read: scored + unscored.rows, scored, unscored: unscored.rows, with_target: withTarget },
      ...scores,
      drift,
      warnings: warnings.filter(({ code }) => !silence.includes(code)),
      reading: findings.decisions,
    };
  }

  #note(kind: RemarkKind, { rows, first }: Remarked): void {
    const own = this.#tally[kind];
    own.rows += rows;
    own.first ??= first && { ...first, line: this.#tally.lines + first.line };
  }

  #advance({ lines, scored, guesses, foreignBytes }: Omit<Tally, RemarkKind>): void {
    const tally = this.#tally;
    tally.lines += lines;
    tally.scored += scored;
    tally.foreignBytes ||= foreignBytes;
    for (const [column, guess] of guesses) if (!tally.guesses.has(column)) tally.guesses.set(column, guess);
  }

  *#warnings(): Iterable<Warning> {
    const { source, layout, wanted } = this.#file;
    const { unscored, doubtful, unfamiliar, guesses, foreignBytes } = this.#tally;
    const example = ({ first }: Remarked) => `line ${layout.shape.linesAbove + first!.line + 1}: ${first!.reason}`;
    const raised = {
      'unscored-rows':
        unscored.rows > 0 &&
        `${count(unscored.rows, 'row')} could not be scored (${example(unscored)}). The column "reason" says why.`,
      'bad-cells':
        doubtful.rows > 0 &&
        `${count(doubtful.rows, 'row was', 'rows were')} scored without some values (${example(doubtful)}). The column "reason" says which.`,
      'unfamiliar-values':
        unfamiliar.rows > 0 &&
        `${count(unfamiliar.rows, 'row has', 'rows have')} a value unlike any in training (${example(unfamiliar)}). Such rows are scored, but less reliably. The column "reason" says which.`,
      'encoding-guessed':
        foreignBytes &&
        `Some lines of ${source.name} are not UTF-8, and their letters were replaced. Set read.encoding, or save it as UTF-8.`,
    };
    for (const [code, message] of Object.entries(raised)) if (message) yield { code, columns: [], message };
    if (this.#fingerprints) yield* seenRowsWarning(this.#model.marks!, this.#fingerprints.sample());
    // In the model's order, as the order of finding them would depend on the cuts.
    for (const column of wanted.map(({ format }) => format.name).filter((name) => guesses.has(name))) {
      const [typed, taken] = guesses.get(column)!;
      const message =
        `In ${quote(column)}, values were matched to those of training despite their spelling, such as ${quote(typed)} to ${quote(taken)}. ` +
        'If they are different things, give them other names. To silence this, add "silence: [respelled-values]" to the recipe.';
      yield { code: 'respelled-values', columns: [column], message };
    }
  }
}
