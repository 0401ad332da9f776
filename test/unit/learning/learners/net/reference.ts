import { listOf } from '../../../../support/examples.ts';

/** A row's scores, in plain 64-bit arithmetic, from a model's parts. */
export function plainScores({ inputs, hidden, outputs }, { tables, weights }, values): number[] {
  let first = 0;
  let cells = inputs.flatMap(({ knots, levels, width }, c) => {
    const gap = levels || knots.length;
    const position = Number.isNaN(values[c]) ? gap : levels ? values[c] : positionAmong([...knots], values[c]);
    const line = first + Math.floor(position);
    const part = position % 1;
    first += gap + 1;
    return listOf(width, (lane) => (1 - part) * tables[4 * line + lane] + part * tables[4 * line + 4 + lane]);
  });
  const padded = (size) => 8 * Math.ceil(size / 8);
  cells = listOf(padded(cells.length + 1), (i) => cells[i] ?? 0);
  let start = 0;
  for (const [l, size] of [...hidden, padded(outputs)].entries()) {
    const given = (l > 0 ? cells.map(activation) : cells).with(-1, 1);
    cells = listOf(size, (j) => given.reduce((sum, cell, i) => sum + cell * weights[start + i * size + j], 0));
    start += given.length * size;
  }
  return cells.slice(0, outputs);
}

function positionAmong(knots, value) {
  const above = knots.findIndex((knot) => knot > value);
  if (above < 0) return knots.length - 1;
  return above && above - (knots[above] - value) / (knots[above] - knots[above - 1]);
}

function activation(value) {
  const t = Math.max(-1, Math.min(1, value / 1.5));
  return (value * (2 + 3 * t - t ** 3)) / 4;
}

/** Of every class. A single score is the log-odds of the second. */
export function plainShares(scores: number[]): number[] {
  const odds = (scores.length === 1 ? [0, ...scores] : scores).map(Math.exp);
  return odds.map((own) => own / odds.reduce((sum, value) => sum + value));
}
