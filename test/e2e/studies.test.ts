import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { dataPath, dataTest } from '../support/data.ts';
import { tempFile } from '../support/run.ts';
import { example } from '../support/studies.ts';
import { localRun, sameMetrics } from './support/command.ts';
import { uploadFile, waitForRun } from './support/stack.ts';

// uploads.test.ts has the other two: wholesale and ingredients.
const STUDIES = { cereals: 'cereal.csv', desserts: 'epi_r.csv.zip', brewery: 'brewery_sample.csv' };

/** Desserts is read and scored whole, but training on it twice is too slow for CI. Its unit test trains on every row. */
function recipeOf(study) {
  if (study !== 'desserts' || process.env.STOCKPOT_SLOW_TESTS) return example(study);
  return tempFile(`${readFileSync(example(study), 'utf8')}\nsample_rows: 1000\n`, 'recipe.yaml');
}

for (const [study, name] of Object.entries(STUDIES)) {
  dataTest(`the ${study} study gives the same metrics by upload as locally`, async () => {
    const [file, options] = [dataPath('studies', name), { recipe: recipeOf(study) }];
    await uploadFile(`${study}/${basename(file)}`, file, options);
    const [cloud, local] = await Promise.all([waitForRun(study), localRun(file, options)]);
    sameMetrics(cloud, local);
  });
}
