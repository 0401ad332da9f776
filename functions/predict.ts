import { InputError } from '../shared/errors.ts';
import { loadRecipe } from '../shared/recipe/recipe.ts';
import { FILES } from '../shared/run/files.ts';
import { findModel } from '../shared/scoring/find-model.ts';
import { FileScoring } from '../shared/scoring/score-file.ts';
import { Scorer } from '../shared/scoring/scorer.ts';
import { putJson } from '../shared/store/store.ts';
import { quote } from '../shared/text.ts';
import { defineStage, writeStatus } from './status.ts';

/** Scores an upload with its data set's latest model, in place of the whole training workflow. */
export const predict = defineStage('predict', async (context) => {
  const { info, results } = context;
  const latest = await context.latest?.();
  if (!latest) {
    throw new InputError(
      `The data set ${quote(info.dataset, 250)} has no model yet, so ${info.file} cannot be scored. Upload a file to ` +
        `train on to ${quote(`${info.dataset}/`, 250)}, wait for its run to succeed, and upload this one again.`,
    );
  }
  const { analysis, explain = '0' } = info.predict ?? {};
  if (!/^\d{1,4}$/.test(explain))
    throw new InputError(`The metadata "explain" is ${quote(explain)}. Give a number of columns, such as 3.`);
  const scorer = await Scorer.of((await findModel(latest.folder, latest.path, 'predict', analysis)).file);
  const options = { recipe: await loadRecipe(await context.recipe()), explain: Number(explain) };
  const scoring = await FileScoring.open(await context.input(), scorer, context.tmp, options);
  await results.put(FILES.predictions, scoring.csv());
  await putJson(results, FILES.metrics, { ...scoring.metrics(), model_run: latest.run });
  await writeStatus(results, info, {
    status: 'succeeded',
    stage: 'predict',
    files: [FILES.predictions, FILES.metrics],
  });
  return { next: 'done' };
});
