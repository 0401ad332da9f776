import { expect, test } from 'vitest';
import { listAnalyses } from '../../../shared/recipe/analyses.ts';

const list = async (questions, analyses = undefined) =>
  Object.fromEntries(
    (await listAnalyses({ analyses }, questions, ['day', 'sold'], 'a.csv')).map(({ name, spec }) => [name, spec]),
  );

test('each question adds its analysis, and with none the rows are clustered', async () => {
  expect(await list({ target: 'sold', forecast: 'sold', horizon: '7', anomalies: 'True' })).toEqual({
    prediction: { task: 'predict', target: 'sold' },
    forecast: { task: 'forecast', target: 'sold', horizon: 7 },
    anomalies: { task: 'anomaly' },
  });
  expect(await list({ anomalies: 'false' })).toEqual({ clusters: { task: 'cluster' } });
});

test('a question that the recipe has is not put twice, but its horizon is overruled', async () => {
  const analyses = { next: { task: 'forecast', target: 'sold', horizon: 28 }, odd: { task: 'anomaly' } };
  expect(await list({ forecast: 'sold', horizon: '3', anomalies: 'true' }, analyses)).toEqual({
    ...analyses,
    next: { ...analyses.next, horizon: 3 },
  });
  expect(Object.keys(await list({ target: 'sold' }, analyses))).toEqual(['prediction', 'next', 'odd']);
});

test.each([
  [{ anomalies: 'please' }, undefined, /"anomalies" is "please", but must be true or false/],
  [{ forecast: 'sold', horizon: '0' }, undefined, /"horizon" is "0"/],
  [{ forecast: 'sold' }, { Forecast: { task: 'cluster' } }, /needs this name/],
])('%j is refused', (questions, analyses, message) => expect(list(questions, analyses)).rejects.toThrow(message));
