import { countFlags, listOnes, type Ones } from '../../../base/table/flags.ts';
import type { Matrix } from '../learner.ts';
import { type Input, locate } from './inputs.ts';

/** Rows that are located at once, so that their positions stay in the cache. */
const CHUNK = 512;
/** An entry costs about this many times as much as a cell of a matrix product. */
const ENTRY_COST = 4;

/** Whether so few cells are anything but a flag of 0 that the first layer is quicker by entries. */
export function isSparse({ rows, columns }: Matrix): boolean {
  const entries = columns.reduce((sum, own) => sum + (own instanceof Uint8Array ? countFlags(own) : rows), 0);
  return ENTRY_COST * entries < rows * columns.length;
}

/** The positions of a matrix's rows in their tables. With `sparse`, flags are listed only where they are 1. */
export class Rows {
  /** Those that every row has a position for. */
  readonly inputs: Input[];
  /** The most entries of one row. */
  readonly longest: number;
  /** Row-major. */
  readonly #positions: Float32Array;
  /** The features of `inputs`, and then those of the flags. */
  readonly #features: Int32Array;
  readonly #flags: Ones;
  /** In the order of `#features`, where a 1 lies. A 0 lies at position 0. */
  readonly #set: Float32Array;

  constructor({ rows, columns }: Matrix, inputs: Input[], sparse: boolean) {
    // New rows may hold only 0 and 1 where the training rows went below 0.
    const isFlag = (c: number) => sparse && columns[c] instanceof Uint8Array && !(inputs[c]!.knots[0]! < 0);
    const full = [...columns.keys()].filter((c) => !isFlag(c));
    const flags = [...columns.keys()].filter(isFlag);
    const order = [...full, ...flags];
    this.inputs = full.map((c) => inputs[c]!);
    this.#features = Int32Array.from(order);
    this.#positions = new Float32Array(rows * full.length);
    const values = full.map((c) => columns[c]!);
    for (let first = 0; first < rows; first += CHUNK)
      locate(this.inputs, values, first, CHUNK, this.#positions.subarray(first * full.length));
    this.#flags = listOnes(
      flags.map((c) => columns[c] as Uint8Array),
      rows,
      full.length,
    );
    this.#set = new Float32Array(order.length);
    const ordered = order.map((c) => inputs[c]!);
    locate(ordered, new Array(order.length).fill(Uint8Array.of(1)), 0, 1, this.#set);
    const { starts } = this.#flags;
    let most = 0;
    for (let row = 0; row < rows; row++) most = Math.max(most, starts[row + 1]! - starts[row]!);
    this.longest = full.length + most;
  }

  /** Copies the positions of `inputs` for some rows, and gives the part of `out` that they fill. */
  gather(rows: Uint32Array, out: Float32Array): Float32Array {
    const positions = this.#positions;
    const { length } = this.inputs;
    for (let i = 0, to = 0; i < rows.length; i++) {
      for (let at = rows[i]! * length, end = at + length; at < end; at++) out[to++] = positions[at]!;
    }
    return out.subarray(0, rows.length * length);
  }

  /** Writes the gathered positions and the rows' flags as the kernel's entries. */
  list(rows: Uint32Array, gathered: Float32Array, starts: Int32Array, entries: Int32Array): void {
    const positions = new Float32Array(entries.buffer, entries.byteOffset, entries.length);
    const features = this.#features;
    const set = this.#set;
    const { starts: flagStarts, ones } = this.#flags;
    const { length } = this.inputs;
    starts[0] = 0;
    for (let i = 0, to = 0; i < rows.length; i++) {
      for (let c = 0; c < length; c++) {
        entries[to++] = features[c]!;
        positions[to++] = gathered[i * length + c]!;
      }
      for (let at = flagStarts[rows[i]!]!, end = flagStarts[rows[i]! + 1]!; at < end; at++) {
        const flag = ones[at]!;
        entries[to++] = features[flag]!;
        positions[to++] = set[flag]!;
      }
      starts[i + 1] = to >> 1;
    }
  }
}
