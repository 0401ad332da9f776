/** Numbers a column's values as they come, so that rows from any shard share their codes. */
export class Dictionary {
  readonly levels: string[];
  readonly #codes: Map<string, number>;
  readonly #most: number;

  constructor(most: number, levels: readonly string[] = []) {
    this.#most = most;
    this.levels = [...levels];
    this.#codes = new Map(levels.map((level, code) => [level, code]));
  }

  /** Rewrites codes of other `levels` in place. A missing value is -1, and so is a new one once it is full. */
  recode(codes: Int32Array, levels: readonly string[]): void {
    const known = new Int32Array(levels.length).fill(-2);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row]!;
      if (code < 0) continue;
      if (known[code] === -2) known[code] = this.#add(levels[code]!);
      codes[row] = known[code]!;
    }
  }

  /** -1 for a value that it lacks. */
  find(level: string): number {
    return this.#codes.get(level) ?? -1;
  }

  #add(level: string): number {
    if (!this.#codes.has(level) && this.levels.length < this.#most) this.#codes.set(level, this.levels.push(level) - 1);
    return this.find(level);
  }
}
