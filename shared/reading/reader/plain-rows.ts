import { rows as compiled } from '../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../base/kernels/load.ts';
import type { BatchCells } from './builders/builder.ts';
import type { Layout } from './layout.ts';
import { fastNumber, POWERS } from './values/fast-number.ts';

const kernel = new Kernel<'splitRows' | 'readNumbers' | 'readDates' | 'recallCells' | 'rememberCell'>(compiled);

/** The bytes in hand, and the cells of one batch: both fit the processor's cache. */
const BLOCK_BYTES = 256 << 10;
const BATCH_CELLS = 16_384;
/** Calls per column would outweigh the work on fewer. An odd number of cache lines, so that columns do not collide. */
const FEWEST_ROWS = 208;
/** Of the kernel's cache of short cells, which is kept at most half full. */
const SLOTS = 16_384;
/** The most decimal places that the kernel reads. */
const MOST_PLACES = 17;
/** After this many misses in a row, rows are offered to the kernel only now and then. */
const PATIENCE = 16;

/**
 * A column whose plain numbers prove that a row is neither blank nor a repeat of the header, or -1. Where a label can
 * mark any row as a total, there is no such proof.
 */
function witnessOf({ shape, dialect }: Layout, decimals: Uint8Array): number {
  if (shape.totalLabels.length > 0 || dialect.backslash || ['', ' '].includes(dialect.delimiter) || !dialect.quote)
    return -1;
  const isNumber = (text: string, decimal: number) =>
    !Number.isNaN(fastNumber(Buffer.from(text), 0, Buffer.byteLength(text), decimal));
  // The header is compared as tidied text, which only a plain number's own spelling can equal.
  return decimals.findIndex(
    (decimal, cell) => decimal !== 0 && !shape.headerRows.some((row) => isNumber(row[cell] ?? '', decimal)),
  );
}

/** Each power of ten as a double, and then as an integer. */
function writePowers(powers: Float64Array): void {
  const integers = new BigUint64Array(powers.buffer, powers.byteOffset, powers.length);
  for (let places = 0; places <= MOST_PLACES; places++) {
    powers[2 * places] = POWERS[places]!;
    integers[2 * places + 1] = 10n ** BigInt(places);
  }
}

function openKernel(width: number, capacity: number) {
  return kernel.open({
    // The kernel looks a little before the block and after it.
    powers: [Float64Array, 2 * MOST_PLACES + 2],
    block: [Uint8Array, BLOCK_BYTES + 64],
    starts: [Int32Array, width * capacity],
    ends: [Int32Array, width * capacity],
    values: [Float64Array, capacity],
    divisors: [Float64Array, capacity],
    recalled: [Int32Array, capacity],
    keys: [Uint8Array, 32 * SLOTS],
    ids: [Int32Array, SLOTS],
    bounds: [Int32Array, 2 * capacity],
  });
}

/**
 * Reads runs of ordinary data rows in WebAssembly, a batch at a time. The scanner would find the same cells in them, and
 * takes every other row. Only one may be in use at a time, as they share the kernel's memory.
 */
export class PlainRows {
  readonly #bytes: Buffer;
  readonly #layout: Layout;
  readonly #witness: number;
  readonly #decimals: Uint8Array;
  readonly #capacity: number;
  readonly #memory: ReturnType<typeof openKernel>;
  readonly #columns: BatchCells[] = [];
  /** Where rows must stop for the scanner, last first. */
  readonly #stops: number[];
  #block = { start: 0, end: 0 };
  #misses = 0;
  #remembered = 0;
  /** Of the batch in hand: its rows, and its positions less their addresses. */
  #rows = 0;
  #shift = 0;

  /** `bytes` are the shard's own, from `offset` in the file. `decimals` holds each cell's `Builder.decimal`. */
  static of(bytes: Buffer, offset: number, layout: Layout, decimals: Uint8Array): PlainRows | undefined {
    const witness = witnessOf(layout, decimals);
    return witness < 0 ? undefined : new PlainRows(bytes, offset, layout, decimals, witness);
  }

  private constructor(bytes: Buffer, offset: number, layout: Layout, decimals: Uint8Array, witness: number) {
    const { rows, tableEnd = Number.POSITIVE_INFINITY } = layout.shape;
    this.#bytes = bytes.subarray(0, Math.max(0, Math.min(bytes.length, tableEnd - offset)));
    this.#layout = layout;
    this.#witness = witness;
    this.#capacity = Math.max(
      Math.floor(BATCH_CELLS / decimals.length),
      Math.min(FEWEST_ROWS, Math.ceil(BLOCK_BYTES / decimals.length)),
    );
    this.#memory = openKernel(decimals.length, this.#capacity);
    this.#decimals = decimals;
    this.#memory.ids.fill(-1);
    writePowers(this.#memory.powers);
    this.#stops = rows.map(([start]) => start - offset).sort((a, b) => b - a);
  }

  /** Reads a batch from `position`, and returns how many rows it holds. */
  read(position: number): number {
    if (this.#misses > PATIENCE && this.#misses++ % PATIENCE !== 0) return 0;
    const { run, block, powers, starts, ends, bounds, divisors } = this.#memory;
    if (position >= this.#block.end) {
      const ahead = this.#bytes.subarray(position, position + BLOCK_BYTES);
      const lines = ahead.subarray(0, ahead.lastIndexOf(10) + 1);
      block.set(lines);
      this.#block = { start: position, end: position + lines.length };
    }
    while (this.#stops.length > 0 && this.#stops.at(-1)! < position) this.#stops.pop();
    const shift = this.#block.start - block.byteOffset;
    const end = Math.min(this.#block.end, this.#stops.at(-1) ?? Number.POSITIVE_INFINITY);
    const { dialect, shape } = this.#layout;
    const marks = [dialect.delimiter, dialect.quote, shape.comment].map((mark) => mark?.charCodeAt(0) ?? -1);
    const rows = run.splitRows(
      position - shift,
      end - shift,
      shift,
      this.#decimals.length,
      this.#capacity,
      ...marks,
      this.#witness,
      this.#decimals[this.#witness]!,
      ...addressesOf(powers, starts, ends, bounds, divisors),
    );
    this.#rows = rows;
    this.#shift = shift;
    this.#misses = rows > 0 ? 0 : this.#misses + 1;
    return rows;
  }

  /** Where a row of the batch ends, and where the next starts. */
  endOf(row: number): number {
    return this.#memory.bounds[2 * row]!;
  }

  nextOf(row: number): number {
    return this.#memory.bounds[2 * row + 1]!;
  }

  /** The batch's cells at one position in the row, indexed by row. */
  column(cell: number): BatchCells {
    this.#columns[cell] ??= this.#openColumn(cell);
    return this.#columns[cell];
  }

  #openColumn(cell: number): BatchCells {
    const [from, to] = [cell * this.#capacity, (cell + 1) * this.#capacity];
    const bytes = this.#bytes;
    const { run, values, powers, divisors, recalled, keys, ids } = this.#memory;
    const [starts, ends] = [this.#memory.starts.subarray(from, to), this.#memory.ends.subarray(from, to)];
    const [startsAt, endsAt, valuesAt] = [starts.byteOffset, ends.byteOffset, values.byteOffset];
    const divisorsAt = divisors.byteOffset;
    const [powersAt, keysAt, idsAt] = [powers.byteOffset, keys.byteOffset, ids.byteOffset];
    const read = (unread: number) => ({ values: values.subarray(0, this.#rows), unread });
    return {
      bytes,
      starts,
      ends,
      escaped: new Uint8Array(this.#capacity),
      text: (row) => bytes.toString('utf8', starts[row], ends[row]),
      numbers: (decimal) =>
        read(run.readNumbers(startsAt, endsAt, this.#rows, this.#shift, valuesAt, decimal, powersAt, divisorsAt)),
      dates: (time) => read(run.readDates(startsAt, endsAt, this.#rows, this.#shift, valuesAt, Number(time))),
      recall: () => {
        run.recallCells(startsAt, endsAt, this.#rows, this.#shift, cell, keysAt, idsAt, SLOTS - 1, recalled.byteOffset);
        return recalled;
      },
      remember: (row, id) => {
        if (this.#remembered >= SLOTS / 2) return;
        const start = starts[row]!;
        this.#remembered += run.rememberCell(
          start - this.#shift,
          ends[row]! - start,
          cell,
          keysAt,
          idsAt,
          SLOTS - 1,
          id,
        );
      },
    };
  }
}
