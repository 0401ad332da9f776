const MOMENTUM = 0.7;
/** Short, as slopes shrink by orders of magnitude on the way to a noiseless fit. */
const MEMORY = 0.9;

export interface Pace {
  /** About how far a value moves in one step of a hundred. */
  rate: number;
  /** How hard values are pulled towards 0. */
  prior: number;
  /** 1 scales each slope by its own size, as Adam does. 0 scales all alike, so that values with no signal stay put. */
  alone: number;
}

/** Numbers that start at 0 and follow their slopes down, by a form of Adam. */
export class Descent {
  readonly values: Float64Array;
  /** Add to these before each step, which clears them. */
  readonly slopes: Float64Array;
  readonly #means: Float64Array;
  readonly #squares: Float64Array;
  readonly #pace: Pace;
  #steps = 0;

  constructor(size: number, pace: Pace) {
    this.values = new Float64Array(size);
    this.slopes = new Float64Array(size);
    this.#means = new Float64Array(size);
    this.#squares = new Float64Array(size);
    this.#pace = pace;
  }

  step(speed: number): void {
    const { values, slopes } = this;
    const [means, squares] = [this.#means, this.#squares];
    const { rate, prior, alone } = this.#pace;
    let usual = 0;
    for (let i = 0; i < values.length; i++) {
      const slope = slopes[i]! + prior * values[i]!;
      means[i] = MOMENTUM * means[i]! + (1 - MOMENTUM) * slope;
      squares[i] = MEMORY * squares[i]! + (1 - MEMORY) * slope * slope;
      usual += squares[i]! / values.length;
    }
    this.#steps++;
    const length = (speed * rate * Math.sqrt(1 - MEMORY ** this.#steps)) / (1 - MOMENTUM ** this.#steps);
    for (let i = 0; i < values.length; i++) {
      values[i]! -= (length * means[i]!) / Math.sqrt(alone * squares[i]! + (1 - alone) * usual + 1e-12);
    }
    slopes.fill(0);
  }
}
