import { count } from '../base/text.ts';
import type { Warning } from '../base/warning.ts';
import type { Finished } from './training.ts';

export function cutShortWarning(finished: readonly Finished<unknown, unknown>[], limited = false): Warning[] {
  const cut = finished.filter(({ cutShort }) => cutShort).length;
  if (cut === 0) return [];
  const [limit, fix] = limited
    ? ["the run's time limit", 'Allow more time']
    : [
        'the time limit of a Lambda function',
        'Lower "sample_rows" in the recipe, ask for smaller models, or run locally, where there is no limit',
      ];
  const message =
    `${cut} of ${count(finished.length, 'trial')} neared ${limit}, stopped early and kept what had been fitted. ` +
    'The model may be weaker than it could be, its scores may be those of a larger or smaller one, and another run may differ. ' +
    `${fix}. ` +
    'To silence this, add "silence: [cut-short]" to the recipe.';
  return [{ code: 'cut-short', columns: [], message }];
}
