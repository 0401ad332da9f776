import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';

export const scikit = JSON.parse(readFileSync(new URL('fixtures/scikit-learn.json', import.meta.url), 'utf8'));

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const squared = (a, b) => sum(a.map((value, j) => (value - b[j]) ** 2));
export const meanOf = (rows) => rows[0].map((_, j) => sum(rows.map((row) => row[j])) / rows.length);
export const membersOf = (rows, labels, cluster) => rows.filter((_, i) => labels[i] === cluster);

export function plainAssign(rows, centres) {
  return rows.map((row) => {
    const distances = centres.map((centre) => squared(row, centre));
    return distances.indexOf(Math.min(...distances));
  });
}

export function plainWssse(rows, labels) {
  const groups = [...new Set(labels)].map((cluster) => membersOf(rows, labels, cluster));
  return sum(
    groups.map((group) => [group, meanOf(group)]).flatMap(([group, mean]) => group.map((row) => squared(row, mean))),
  );
}

export function expectClose(actual, expected, digits = 9) {
  expect([...actual].flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

/** Small tables of small whole numbers, so that ties and repeated rows are common. */
export const smallRows = fc.integer({ min: 1, max: 5 }).chain((dims) =>
  fc.array(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: dims, maxLength: dims }), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  }),
);

export const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });
