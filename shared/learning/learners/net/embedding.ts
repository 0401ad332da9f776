import type { Random } from '../../../base/random.ts';
import type { Matrix } from '../learner.ts';
import { gapLine, type Input } from './inputs.ts';
import { chooseKnots, type Knot } from './knots.ts';
import { LANES } from './network.ts';

/**
 * One shape that a feature's table can take on. Each lane of a table is a learned sum of its terms: for a quantity a
 * straight line and ever fainter waves, so that it bends only as far as the rows insist.
 */
interface Term {
  /** A factor for each of the table's lines from `first` on. */
  first: number;
  factors: number[];
  /** Its coefficient in a lane before training. */
  start(lane: number, random: Random): number;
}

export interface Embedding {
  inputs: Input[];
  /** Here, lines count through all the tables. */
  terms: Term[];
}

const SAMPLE = 4096;
const WAVES = 16;
/** The straight term is this large, so that the scale of a feature is learned sooner than its bends. */
const STRAIGHT = 2;

export function fitEmbedding(x: Matrix, width: number, detail: number, random: Random): Embedding {
  const rows = random.sample(x.rows, SAMPLE);
  const embedding: Embedding = { inputs: [], terms: [] };
  let lines = 0;
  for (const [c, column] of x.columns.entries()) {
    const levels = x.levels[c]!;
    const { input, terms } =
      levels > 0 ? ofCategory(levels, width) : ofQuantity(chooseKnots(column, rows), width, detail);
    embedding.inputs.push(input);
    for (const term of terms) embedding.terms.push({ ...term, first: lines + term.first });
    lines += gapLine(input) + 1;
  }
  return embedding;
}

/** `values` different values can be told apart freely by one number fewer. */
const widthFor = (values: number, most: number) => Math.max(1, Math.min(most, values - 1));

const atZero = () => 0;
const gapTerm = (input: Input): Term => ({ first: gapLine(input), factors: [1], start: atZero });

function ofCategory(levels: number, width: number) {
  const input = { knots: new Float64Array(0), levels, width: widthFor(levels, Math.min(LANES, 2 * width)) };
  const start: Term['start'] = (_, random) => 0.2 * random.normal();
  const terms = Array.from({ length: levels }, (_, first) => ({ first, factors: [1], start }));
  return { input, terms: [...terms, gapTerm(input)] };
}

function ofQuantity(knots: Knot[], width: number, detail: number) {
  const input = {
    knots: new Float64Array(knots.map(({ value }) => value)),
    levels: 0,
    width: widthFor(knots.length, width),
  };
  const centred = (shape: (knot: Knot) => number, start: Term['start']): Term => {
    const values = knots.map(shape);
    const centre = knots.reduce((sum, { share }, line) => sum + share * values[line]!, 0);
    return { first: 0, factors: values.map((value) => value - centre), start };
  };
  const straight = centred(
    ({ scaled }) => STRAIGHT * scaled,
    (lane) => (lane === 0 ? 1 / STRAIGHT : 0),
  );
  const terms = [straight, gapTerm(input)];
  const waves = detail > 0 && knots.length > 2 ? Math.min(WAVES, knots.length - 1) : 0;
  for (let wave = 1; wave <= waves; wave++) {
    terms.push(centred(({ place }) => (detail / wave) * Math.cos(Math.PI * wave * place), atZero));
  }
  return { input, terms };
}
