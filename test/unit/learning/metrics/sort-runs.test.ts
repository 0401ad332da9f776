import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortRuns } from '../../../../shared/learning/metrics/sort-runs.ts';

test('any number of ascending runs comes out as a sort gives them', () => {
  const runs = fc.array(fc.array(fc.nat(20), { maxLength: 5 }), { maxLength: 30, size: 'max' });
  const property = fc.property(runs, (lists) => {
    const values = Float64Array.from(lists.flatMap((list) => list.toSorted((a, b) => a - b)));
    expect(sortRuns(values.slice())).toEqual(values.toSorted());
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
