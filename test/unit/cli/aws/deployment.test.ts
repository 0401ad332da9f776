import { expect, test } from 'vitest';
import { findOutput } from '../../../../cli/aws/deployment.ts';
import { OUTPUTS } from '../../../../functions/aws/stack.ts';

const undescribed = (names) => names.map((OutputKey) => ({ OutputKey, OutputValue: `value of ${OutputKey}` }));

test('outputs are found without their descriptions, which LocalStack drops', () => {
  const outputs = undescribed(Object.keys(OUTPUTS).map((name) => `Pot${name}1A2B`));
  expect(findOutput(outputs, 'InboxBucketName', 'Mine')).toBe('value of PotInboxBucketName1A2B');
});

test("another app's buckets are not taken for Stockpot's because of their names", () => {
  const theirs = undescribed(['InboxBucketName', 'ResultsBucketName']);
  expect(() => findOutput(theirs, 'InboxBucketName', 'Theirs')).toThrow('has no Stockpot in it');
  const ours = Object.entries(OUTPUTS).map(([name, Description]) => ({
    OutputKey: `Pot${name}`,
    OutputValue: 'ours',
    Description,
  }));
  expect(findOutput([...theirs, ...ours], 'InboxBucketName', 'Both')).toBe('ours');
});
