import { total } from '../../base/statistics.ts';

/** The cycles that are averaged for a slot's usual effect. */
const CYCLES = 6;

/** What the trees are told of one series at a moment, in units of its recent spread, so that series can share them. */
export class Lags {
  readonly #values: Float64Array;
  readonly #periods: number[];
  /** Running totals of the values, and of their distances from one step before. */
  readonly #sums: Float64Array;
  readonly #moves: Float64Array;
  readonly #cycle: number;
  readonly #window: number;

  constructor(values: Float64Array, seasons: readonly number[], horizon: number) {
    const [first = 1] = seasons;
    // A year is counted in whole weeks, so that it lands on the same weekday.
    this.#periods = seasons.map((period, i) =>
      i === 0 ? Math.round(period) : Math.round(Math.round(period / first) * first),
    );
    this.#values = values;
    this.#cycle = Math.round(first);
    this.#window = Math.max(12, 3 * this.#cycle, horizon);
    this.#sums = new Float64Array(values.length + 1);
    this.#moves = new Float64Array(values.length + 1);
    for (let t = 0; t < values.length; t++) {
      this.#sums[t + 1] = this.#sums[t]! + values[t]!;
      this.#moves[t + 1] = this.#moves[t]! + Math.abs(values[t]! - (values[t - this.#cycle] ?? values[0]!));
    }
  }

  /** `base` is a plain forecast of step `origin + ahead − 1` from the first `origin` values. The trees correct it. */
  at(origin: number, ahead: number): { base: number; unit: number; features: number[] } {
    const [values, cycle, window] = [this.#values, this.#cycle, this.#window];
    const mean = (length: number, end = origin) => this.#mean(this.#sums, end - length, end);
    const level = mean(cycle);
    const moved = (length: number) =>
      this.#mean(this.#moves, Math.max(origin > cycle ? cycle : 0, origin - length), origin);
    const unit = (moved(window) + moved(8 * window)) / 2 || Math.abs(level) / 10 || 1;
    const target = origin + ahead - 1;
    const effect = this.#effect(origin, target, cycle, CYCLES) || 0;
    const base = level + effect;
    const plain = (back: number) =>
      values[origin - back]! - (this.#effect(origin - back, origin - back, cycle, CYCLES) || 0);
    const last = [plain(1), plain(2), plain(3)];
    const levels = [
      ...last,
      (last[0]! + last[1]! + last[2]!) / 3,
      mean(2 * cycle),
      mean(window),
      mean(3 * window),
      mean(12 * window),
    ];
    const changes = [effect, level - mean(cycle, origin - cycle), mean(window) - mean(window, origin - window)];
    for (const period of this.#periods) {
      const back = period * Math.ceil(ahead / period);
      levels.push(values[target - back]! - effect, values[target - back - period]! - effect);
      changes.push(this.#effect(origin, target, period, 1) - effect);
      if (period === cycle) continue;
      // How this stretch went in earlier cycles of a long season: its level, and the very step.
      const [stretch, single] = [[] as number[], [] as number[]];
      for (let then = back; stretch.length < CYCLES && origin - then >= cycle; then += period) {
        const around = mean(cycle, Math.min(origin, target - then + (cycle >> 1) + 1));
        stretch.push(around - mean(window, origin - then));
        single.push(values[target - then]! - around - effect);
      }
      changes.push(total(stretch) / stretch.length, total(single) / single.length);
    }
    const shape = [ahead, Math.min(100, level / unit), moved(window) / unit];
    const features = [
      ...shape,
      ...levels.map((value) => (value - level) / unit),
      ...changes.map((value) => value / unit),
    ];
    return { base, unit, features };
  }

  /** NaN where nothing lies in the range. */
  #mean(sums: Float64Array, from: number, to: number): number {
    return to > 0 ? (sums[to]! - sums[Math.max(0, from)]!) / (to - Math.max(0, from)) : Number.NaN;
  }

  /** How far the target's slot lay from the mean around it, in the last `cycles` before the origin. */
  #effect(origin: number, target: number, period: number, cycles: number): number {
    let [sum, seen] = [0, 0];
    for (
      let t = target - period * Math.ceil((target - origin + 1) / period);
      t >= 0 && seen < cycles;
      t -= period, seen++
    ) {
      const end = Math.min(origin, Math.max(period, t + (period >> 1) + 1));
      sum += this.#values[t]! - this.#mean(this.#sums, end - period, end);
    }
    return sum / seen;
  }
}
