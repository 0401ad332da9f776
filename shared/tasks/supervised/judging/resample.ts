import type { Random } from '../../../base/random.ts';
import { pickValues } from '../../../base/statistics.ts';
import { countUp } from '../splitting/units.ts';
import type { Predicted } from './measure.ts';

/**
 * Gives a function that draws `groups` of rows with replacement. The rows come fold by fold and, with two classes, in
 * the order of their scores, which spares each resample its sorts.
 */
export function resampler(predicted: Predicted, groups: number[][]): (draws: number, random: Random) => Predicted {
  const { classes, predictions, folds } = predicted;
  const order = countUp(new Uint32Array(folds.length));
  if (classes === 2) order.sort((a, b) => folds[a]! - folds[b]! || predictions[2 * a + 1]! - predictions[2 * b + 1]!);
  const sorted = pickRows(predicted, order);
  const placeOf = new Uint32Array(order.length);
  for (let place = 0; place < order.length; place++) placeOf[order[place]!] = place;
  // Group `g` has the places from `members[starts[g]]` up to `members[starts[g + 1]]`.
  const starts = new Uint32Array(groups.length + 1);
  const members = new Uint32Array(order.length);
  for (let g = 0, to = 0; g < groups.length; starts[++g] = to)
    for (const at of groups[g]!) members[to++] = placeOf[at]!;

  const times = new Uint32Array(order.length);
  // A bit for each place that was drawn, as few of a large test set are.
  const marks = new Int32Array(Math.ceil(order.length / 32));
  return (draws, random) => {
    // Each step has a loop of its own, in which the processor need not wait for one read before it starts the next.
    const drawn = new Uint32Array(draws);
    for (let i = 0; i < draws; i++) drawn[i] = random.int(groups.length);
    let size = 0;
    for (let i = 0; i < draws; i++) size += starts[drawn[i]! + 1]! - starts[drawn[i]!]!;
    const places = new Uint32Array(size);
    for (let i = 0, to = 0; i < draws; i++)
      for (let at = starts[drawn[i]!]!; at < starts[drawn[i]! + 1]!; at++) places[to++] = members[at]!;
    for (let i = 0; i < size; i++) {
      times[places[i]!]!++;
      marks[places[i]! >> 5]! |= 1 << places[i]!;
    }
    for (let word = 0, to = 0; word < marks.length; word++) {
      for (let bits = marks[word]!; bits !== 0; bits &= bits - 1) {
        const place = 32 * word + 31 - Math.clz32(bits & -bits);
        for (let left = times[place]!; left > 0; left--) places[to++] = place;
        times[place] = 0;
      }
    }
    marks.fill(0);
    return pickRows(sorted, places);
  };
}

function pickRows({ classes, y, predictions, folds, weights, choice }: Predicted, positions: Uint32Array): Predicted {
  const width = Math.max(1, classes);
  const { length } = positions;
  const picked = {
    classes,
    choice,
    weights: weights && pickValues(weights, positions),
    y: new Float64Array(length),
    predictions: new Float64Array(length * width),
    folds: new Uint16Array(length),
  };
  for (let i = 0; i < length; i++) {
    const at = positions[i]!;
    picked.y[i] = y[at]!;
    picked.folds[i] = folds[at]!;
    for (let k = 0; k < width; k++) picked.predictions[i * width + k] = predictions[at * width + k]!;
  }
  return picked;
}
