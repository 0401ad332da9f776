/** What is known of one column's values. Sums from different rows merge by adding. */
export interface LevelSums {
  /** By value and score: the rows' curvature, and their gradient as it would be without this column's effect. */
  sums: Float64Array;
  /** By score: the curvature that pulls every effect towards zero. */
  pulls: number[];
}

/** A pull this strong leaves no effect. It is finite, as it is stored. */
const NO_EFFECT = 1e300;
/** In rows of average curvature. */
const LEAST_PULL = 0.1;

/** Each value's effect on one score. `most` bounds it either way. */
export function effectsOf({ sums, pulls }: LevelSums, place: number, most: number): Float64Array {
  const width = pulls.length;
  return new Float64Array(sums.length / (2 * width)).map((_, level) => {
    const at = 2 * (level * width + place);
    return within(most, sums[at + 1]! / (sums[at]! + pulls[place]!));
  });
}

const within = (most: number, value: number) => Math.max(-most, Math.min(most, value));

/**
 * A ridge effect for each value of a category, fitted in turns with the trees on what they leave. A training row gets
 * the effect that the other rows give, so that the trees see errors as large as those of new rows.
 */
export class LevelEffects {
  /** Over all parts, and over this one. */
  readonly all: LevelSums;
  readonly own: Float64Array;
  readonly #codes: Int32Array;
  readonly #width: number;
  readonly #most: number;
  /** What has been added to each score. */
  readonly #added: Float32Array;

  /** `before` counts these rows too if they have been fitted on, and `ownBefore` then has their share. */
  constructor(
    codes: Int32Array,
    levels: number,
    width: number,
    most: number,
    before?: LevelSums,
    ownBefore?: Float64Array,
  ) {
    const padded = (sums?: Float64Array) => {
      const all = new Float64Array(2 * levels * width);
      all.set(sums ?? []);
      return all;
    };
    this.all = { sums: padded(before?.sums), pulls: [...(before?.pulls ?? new Array(width).fill(NO_EFFECT))] };
    this.own = padded(ownBefore);
    this.#codes = codes;
    this.#width = width;
    this.#most = most;
    this.#added = new Float32Array(codes.length * width);
  }

  /** Adds the effects so far to scores that have none. */
  begin(scores: Float64Array): void {
    for (let place = 0; place < this.#width; place++) {
      const effects = effectsOf(this.all, place, this.#most);
      for (let row = 0, at = place; at < scores.length; row++, at += this.#width) {
        if (this.#codes[row]! < 0) continue;
        this.#added[at] = effects[this.#codes[row]!]!;
        scores[at]! += this.#added[at]!;
      }
    }
  }

  /** One Newton step for one score. `pairs` has each row's curvature and negative gradient at `scores`. */
  step(place: number, pairs: Float32Array | Float64Array, scores: Float64Array): void {
    const [codes, width, added, most] = [this.#codes, this.#width, this.#added, this.#most];
    const { own } = this;
    const { sums, pulls } = this.all;
    for (let at = 2 * place; at < own.length; at += 2 * width) {
      sums[at]! -= own[at]!;
      sums[at + 1]! -= own[at + 1]!;
      own[at] = own[at + 1] = 0;
    }
    let [curvature, squares] = [0, 0];
    for (let row = 0; row < codes.length; row++) {
      const [h, g] = [pairs[2 * row]!, pairs[2 * row + 1]!];
      curvature += h;
      squares += g * g;
      if (codes[row]! < 0) continue;
      const at = 2 * (codes[row]! * width + place);
      own[at]! += h;
      own[at + 1]! += g + h * added[row * width + place]!;
    }
    for (let at = 2 * place; at < own.length; at += 2 * width) {
      sums[at]! += own[at]!;
      sums[at + 1]! += own[at + 1]!;
    }
    const pull = Math.max((LEAST_PULL * curvature) / codes.length, pullFor(sums, place, width, squares / curvature));
    pulls[place] = pull;
    for (let row = 0, slot = place; row < codes.length; row++, slot += width) {
      if (codes[row]! < 0) continue;
      const at = 2 * (codes[row]! * width + place);
      const [h, g] = [pairs[2 * row]!, pairs[2 * row + 1]!];
      const before = added[slot]!;
      added[slot] = within(most, (sums[at + 1]! - g - h * before) / (sums[at]! - h + pull));
      scores[slot]! += added[slot]! - before;
    }
  }

  /** Takes the effects off the scores again. */
  end(scores: Float64Array): void {
    for (let at = 0; at < scores.length; at++) scores[at]! -= this.#added[at]!;
  }
}

/** The noise over the variance between values, by the method of moments: the best linear shrinkage. */
function pullFor(sums: Float64Array, place: number, width: number, noise: number): number {
  let [excess, curvature] = [0, 0];
  for (let at = 2 * place; at < sums.length; at += 2 * width) {
    // A value whose rows have next to no curvature would drown the others in its luck.
    const weight = sums[at]! / (sums[at]! + 1) ** 2;
    excess += weight * (sums[at + 1]! ** 2 - noise * sums[at]!);
    curvature += weight * sums[at]! ** 2;
  }
  return excess > 0 ? Math.min(NO_EFFECT, (noise * curvature) / excess) : NO_EFFECT;
}
