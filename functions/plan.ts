import { readEffort, readTimeLimit } from '../shared/base/effort.ts';
import { withSheet } from '../shared/reading/reader/options.ts';
import { loadRecipe } from '../shared/recipe/recipe.ts';
import { planFile, startRound } from './common/reading/read-plan.ts';
import { defineStage } from './common/status.ts';
import { addTime, stopwatch } from './common/timings.ts';

/** Checks the recipe, works out how to read the file, and cuts it into shards. */
export const plan = defineStage('plan', async (context) => {
  const elapsed = stopwatch();
  const recipe = withSheet(await loadRecipe(await context.recipe()), context.info.sheet);
  const { effort, timeLimit, startedAt } = context.info;
  const seconds = readTimeLimit(timeLimit ?? recipe.time_limit, 'The metadata "time-limit"');
  // On AWS the clock starts here, since a retry comes long after its upload.
  const start = context.lambda ? Date.now() - 1000 * elapsed() : Date.parse(startedAt);
  const asked = {
    effort: readEffort(effort ?? recipe.effort, 'The metadata "effort"') ?? 'normal',
    limit: seconds === undefined ? undefined : { seconds, endsAt: start + 1000 * seconds },
  };
  const upload = await context.input();
  const planned = await planFile(context, upload, { round: 0, recipe });
  const input = { file: context.info.file, bytes: upload.size };
  return startRound(context, { ...planned, ...asked, input, timings: addTime([], 'plan', elapsed()) });
});
