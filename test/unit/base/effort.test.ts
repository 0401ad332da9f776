import { expect, test } from 'vitest';
import { readEffort, readTimeLimit } from '../../../shared/base/effort.ts';

test.each([
  [90, 90],
  ['90', 90],
  [' 45s ', 45],
  ['1.5m', 90],
  ['5 min', 300],
  ['2 Hours', 7200],
  ['24h', 86_400],
])('the time limit %j is %d seconds', (given, seconds) => {
  expect(readTimeLimit(given, '--time-limit')).toBe(seconds);
});

test.each(['0', '0.5', '-3', '25h', '5ms', '1:30', '1e3', '', 'soon', NaN, null])(
  'the time limit %j is refused',
  (given) => {
    expect(() => readTimeLimit(given, '--time-limit')).toThrow(
      /^--time-limit is ".*", but must be from 1 second to 24 hours, .*5m/,
    );
  },
);

test('an effort is one of three words, in any case', () => {
  expect([readEffort('Best', 'effort'), readEffort(undefined, 'effort')]).toEqual(['best', undefined]);
  expect(() => readEffort('fast', '--effort')).toThrow('--effort is "fast", but must be quick, normal or best.');
});
