import { FolderStore } from '../../base/store/folder-store.ts';
import { type ByteRange, readAll, type Source } from '../../base/store/store.ts';
import { findCuts } from '../../reading/reader/cuts.ts';
import type { ReadOptions } from '../../reading/reader/options.ts';
import { readShard, type Shard, type Wanted } from '../../reading/reader/read-shard.ts';
import { scannerFor, sorterFor } from '../../reading/reader/records.ts';
import { BLANK, type RowSorter } from '../../reading/reader/row-sorter.ts';
import type { Scanner } from '../../reading/reader/scanner.ts';
import type { Needs, Piece, TypedRows } from '../../reading/writing/writer.ts';
import { reasonAt, type Scored, type Scorer } from '../scorer.ts';
import { type NewFile, planNewFile } from './new-file.ts';
import { Output } from './output.ts';
import { type PredictionMetrics, ScoringAccount } from './scoring-account.ts';
import { OwnColumns } from './typed/own-columns.ts';
import { TypedOutput } from './typed/typed-output.ts';

export type { PredictionMetrics };

const PIECE_BYTES = 2 << 20;

type Verdict = ReturnType<RowSorter['sort']>;
/** `row` is undefined for a row that has no score. */
type Emit = (cells: string[], row: number | undefined, reason: string, isData: boolean) => void;

export interface ScoringOptions {
  recipe?: { read?: ReadOptions; silence?: string[] };
  /** How many of the columns that weighed most to name per row. */
  explain?: number;
  /** Adds `lower` and `upper`, which should hold the truth for this share of rows. */
  range?: number;
  raw?: boolean;
  onProgress?: (done: number, total: number) => void;
  pieceBytes?: number;
}

/** Scores a file, or one shard of it, piece by piece. Read `csv()` or `typed()` to its end, then ask for `metrics()`. */
export class FileScoring {
  readonly account: ScoringAccount;
  /** Where the last record that was scored ends: past a shard's range, if its cut fell inside a quoted cell. */
  end = 0;
  readonly #scorer: Scorer;
  readonly #file: NewFile;
  readonly #options: ScoringOptions;
  readonly #output: Output;

  /** Fails here, before any output, if the file cannot be scored at all. */
  static async open(upload: Source, scorer: Scorer, tmp: string, options: ScoringOptions = {}): Promise<FileScoring> {
    scorer.requireRange(options.range);
    const spool = { store: new FolderStore(tmp), prefix: '', tmp };
    return new FileScoring(scorer, await planNewFile(upload, scorer, options.recipe?.read ?? {}, spool), options);
  }

  constructor(scorer: Scorer, file: NewFile, options: ScoringOptions) {
    const { names, minCells } = file.layout.shape;
    const explain = Math.min(options.explain ?? 0, scorer.inputs.length);
    this.#scorer = scorer;
    this.#file = file;
    this.#options = { ...options, explain };
    this.#output = new Output(names.slice(0, minCells), explain, options.raw ?? false);
    this.account = new ScoringAccount(scorer, file, options.range);
  }

  /** The records that start within `range`, which must itself start at a record. The default is all of them. */
  async *csv(range?: ByteRange, withHeader = true): AsyncIterable<string> {
    let headed = !withHeader;
    for await (const { start, shard } of this.#pieces(this.#file.wanted, range, this.#options.onProgress)) {
      const scored = await this.#score(shard);
      if (!headed) yield this.#output.header(scored);
      headed = true;
      let text = '';
      await this.#write(start, shard, scored, (cells, row, reason) => {
        text += this.#output.line(cells, scored, row, reason);
      });
      yield text;
    }
  }

  /** The whole file, with types. It is read once beforehand, since any cell may decide its column's type. */
  async typed(needs: Needs): Promise<TypedRows & { keptAsText: string[] }> {
    const { explain = 0, recipe, onProgress } = this.#options;
    onProgress?.(0, 1);
    const own = await OwnColumns.of(this.#file, recipe?.read ?? {}, this.#scorer.file.target, needs);
    for await (const { start, shard } of this.#pieces([]))
      await this.#eachRecord(start, shard, (scanner, verdict) => own.survey(scanner.texts(), verdict === undefined));

    // Scoring no rows shows which columns the scores have.
    const { source, layout, wanted } = this.#file;
    const nothing = { start: layout.shape.start, end: layout.shape.start };
    const output = new TypedOutput(own, await this.#score(await readShard(source, nothing, layout, wanted)), explain);
    return { rows: own.rows, columns: output.columns, pieces: this.#typedPieces(output), keptAsText: own.keptAsText() };
  }

  metrics(): PredictionMetrics {
    return this.account.metrics(this.#options.recipe?.silence);
  }

  async *#typedPieces(output: TypedOutput): AsyncIterable<Piece> {
    for await (const { start, shard } of this.#pieces(this.#file.wanted, undefined, this.#options.onProgress)) {
      const scored = await this.#score(shard);
      await this.#write(start, shard, scored, (cells, ...rest) => output.add(cells, scored, ...rest));
      if (output.isFull) yield output.take();
    }
    yield output.take();
  }

  async *#pieces(wanted: readonly Wanted[], range?: ByteRange, onProgress?: ScoringOptions['onProgress']) {
    const { source, layout } = this.#file;
    const bytes = range ? range.end - range.start : source.size;
    const cuts = await findCuts(source, layout, Math.ceil(bytes / (this.#options.pieceBytes ?? PIECE_BYTES)), range);
    this.end = cuts[0]!;
    for (const [piece, cut] of cuts.slice(1).entries()) {
      onProgress?.(piece, cuts.length - 1);
      // Each piece starts where the last one really ended, so a cut inside a quoted cell does no harm.
      const start = this.end;
      const shard = await readShard(source, { start, end: Math.max(start, cut) }, layout, wanted);
      yield { start, shard };
      this.end = shard.end;
    }
  }

  #score({ table, badCells }: Shard): Promise<Scored> {
    const named = badCells.map((cell) => ({ ...cell, column: table.columns[cell.column]!.name }));
    return this.#scorer.score(table, named, this.#options.explain, this.#options.range);
  }

  /** Goes over a piece's records again, for their cells as typed and for the rows that the table left out. */
  async #eachRecord(start: number, { end }: Shard, visit: (scanner: Scanner, verdict: Verdict) => void) {
    const { source, layout } = this.#file;
    const scanner = scannerFor(layout, await readAll(source, { start, end }), true);
    const sorter = sorterFor(layout);
    while (scanner.next()) {
      const verdict = sorter.sort(scanner, start + scanner.start);
      if (verdict !== BLANK || scanner.cells !== 1) visit(scanner, verdict);
    }
    return { lines: scanner.lines };
  }

  /** Accounts for each of a piece's rows, and hands it to `emit`. */
  async #write(start: number, shard: Shard, scored: Scored, emit: Emit): Promise<void> {
    const rows: number[] = [];
    const offsets: number[] = [];
    let next = 0;
    const { lines } = await this.#eachRecord(start, shard, (scanner, verdict) => {
      const row = verdict === undefined ? next++ : undefined;
      const remark =
        verdict === undefined
          ? scored.remarks.get(row!)
          : { text: verdict === BLANK ? 'the row is empty' : verdict.reason, fatal: true };
      if (remark) this.account.remark(scanner.line, remark);
      if (!remark?.fatal) {
        rows.push(row!);
        offsets.push(start + scanner.start);
        if (scored.unfamiliar.has(row!)) this.account.unfamiliar(scanner.line, scored.unfamiliar.get(row!)!);
      }
      const reason = remark?.fatal ? remark.text : reasonAt(scored, row!);
      emit(scanner.texts(), remark?.fatal ? undefined : row, reason, verdict === undefined);
    });
    this.account.add(scored, { rows, offsets, lines, foreignBytes: shard.foreignBytes !== undefined });
  }
}
