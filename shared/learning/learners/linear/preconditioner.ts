import { addGram, addTransposed, type Design } from './design.ts';
import { Factors } from './factors.ts';

/** The most numbers that the factors of all scores may hold. */
const FACTOR_LIMIT = 2 ** 24;
/** With one score, the kernel takes this many steps for the price of one. */
const QUICK_STEPS = 2.5;

/**
 * A cheap stand-in for the Hessian. It starts as the diagonal. Whenever conjugate gradients have spent as much as
 * it costs to factorise each score's block, it does that, so neither hard problems nor wide ones waste much.
 */
export class Preconditioner {
  /** The cost of factorising, in steps of conjugate gradients; infinite if the factors would not fit. */
  readonly price: number;
  readonly #design: Design;
  readonly #penalty: Float64Array;
  readonly #width: number;
  readonly #diagonal: Float64Array;
  #factors: Factors | undefined;
  #uses = 0;

  constructor(design: Design, penalty: Float64Array, width: number) {
    const { rows, terms, dense, ones } = design;
    const perRow = dense + ones.length / rows;
    const fits = width * terms ** 2 <= FACTOR_LIMIT;
    this.price = fits ? ((rows * perRow ** 2) / 2 + terms ** 3 / 6) / (2 * rows * perRow + terms ** 2) : Infinity;
    this.#design = design;
    this.#penalty = penalty;
    this.#width = width;
    this.#diagonal = new Float64Array(penalty.length);
  }

  update(curvature: Float64Array): void {
    const { terms } = this.#design;
    if (this.#uses >= (this.#width === 1 ? QUICK_STEPS : 1) * this.price || this.price < 4) {
      this.#uses = 0;
      this.#factors ??= new Factors(this.#width, terms);
      const { block } = this.#factors;
      for (let k = 0; k < this.#width; k++) {
        addGram(this.#design, curvature, this.#width, k, block.fill(0));
        for (let j = 0; j < terms; j++) block[j * terms + j]! += this.#penalty[j]!;
        this.#factors.factorise(k);
      }
    } else if (!this.#factors) {
      this.#diagonal.set(this.#penalty);
      addTransposed(this.#design, curvature, this.#width, this.#diagonal, true);
    }
  }

  /** Writes roughly `H⁻¹ vector` to `out`. */
  apply(vector: Float64Array, out: Float64Array): void {
    this.#uses++;
    out.set(vector);
    this.#centre(out);
    if (this.#factors) this.#factors.solve(out);
    else for (let i = 0; i < out.length; i++) out[i]! /= this.#diagonal[i]! || 1;
    this.#centre(out);
  }

  /** Adding the same weights to every class changes no probability, so steps are kept out of that direction. */
  #centre(vector: Float64Array): void {
    if (this.#width === 1) return;
    const { terms } = this.#design;
    for (let j = 0; j < terms; j++) {
      let sum = 0;
      for (let i = j; i < vector.length; i += terms) sum += vector[i]!;
      for (let i = j; i < vector.length; i += terms) vector[i]! -= sum / this.#width;
    }
  }
}
