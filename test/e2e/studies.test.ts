import { basename } from 'node:path';
import { dataPath, dataTest } from '../support/data.ts';
import { example } from '../support/studies.ts';
import { localRun, sameMetrics } from './support/command.ts';
import { uploadFile, waitForRun } from './support/stack.ts';

// uploads.test.ts has the other two: wholesale and ingredients.
const STUDIES = { cereals: 'cereal.csv', desserts: 'epi_r.csv.zip', brewery: 'brewery_sample.csv' };

for (const [study, name] of Object.entries(STUDIES)) {
  dataTest(`the ${study} study gives the same metrics by upload as locally`, async () => {
    const [file, options] = [dataPath('studies', name), { recipe: example(study) }];
    await uploadFile(`${study}/${basename(file)}`, file, options);
    const [cloud, local] = await Promise.all([waitForRun(study), localRun(file, options)]);
    sameMetrics(cloud, local);
  });
}
