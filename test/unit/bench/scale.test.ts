import { expect, test } from 'vitest';
import { costsByStage, misses } from '../../../bench/scale/stages.ts';

const costs = costsByStage([
  { stage: 'clean', seconds: 2, peak_mb: 3008 },
  { stage: 'train', seconds: 900, peak_mb: 100 },
  { stage: 'clean', seconds: 5, peak_mb: 400 },
  { stage: 'score', seconds: 899, peak_mb: 3007 },
]);

test("a stage's invocations are summed, with the longest and the largest", () => {
  expect(costs[0]).toEqual({ stage: 'clean', invocations: 2, seconds: 7, longest: 5, peakMb: 3008 });
});

test('the benchmark fails on time, on memory, and on an invocation that left no log line', () => {
  expect(misses(costs, [{ stage: 'score', invocations: 2 }])).toEqual([
    'score ran 2 times, but logged 1',
    'train took 900 s',
    'clean used 3008 MB',
  ]);
});
