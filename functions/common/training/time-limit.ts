import type { Warning } from '../../../shared/base/warning.ts';
import type { Clock } from '../../../shared/learning/training.ts';
import type { Dataset, Plan, Training } from '../scratch.ts';

/** The share of a limit by which a run may miss it. Plans aim short by half of this, and fits are stopped half of it late. */
const LEEWAY = 0.1;
/** Writing scores and the report takes this long, and about as long again as reading did. */
const CLOSING_MS = 500;
/** The part of reading that is the same for any file, and the same of training. */
const STARTING_MS = 600;
/** To set an analysis up and fit its quickest models. */
const MS_PER_CELL = 0.005;
/** What a row itself costs, and a cell of free text, in ordinary cells. */
const CELLS = { row: 8, text: 150 };
/** Fewer rows would save next to nothing. */
const FEWEST_ROWS = 2000;

/** Sets aside the time for what follows training. Call it when reading has just ended. */
export function trainingTimes({ limit }: Plan): Training['times'] {
  if (!limit) return undefined;
  const now = Date.now();
  const reading = now - (limit.endsAt - 1000 * limit.seconds);
  return {
    queuedAt: now,
    endsAt: limit.endsAt - CLOSING_MS - Math.max(0, 1.2 * (reading - STARTING_MS)),
    readingMs: reading,
  };
}

/** How many rows each analysis can learn from in the time. */
export function rowsInTime({ plan, metrics }: Dataset, { times }: Training, columns: string[]): number {
  if (!times) return Infinity;
  const texts = metrics.columns.filter(({ name, type }) => type === 'text' && columns.includes(name)).length;
  const share = (times.endsAt - times.queuedAt - STARTING_MS) / plan.analyses.length;
  return Math.max(FEWEST_ROWS, Math.floor(share / MS_PER_CELL / (columns.length + CELLS.row + CELLS.text * texts)));
}

export function clockOf({ limit }: Plan, { times, waited = 0 }: Training): Clock | undefined {
  return (
    limit &&
    times && {
      left: (times.endsAt - Date.now()) / 1000 - (LEEWAY / 2) * limit.seconds,
      waited,
      reading: times.readingMs / 1000,
    }
  );
}

/** When fits must stop, on the clock of `Date.now()`. */
export function lastMoment({ limit }: Plan, { times }: Training): number | undefined {
  return limit && times && times.endsAt + 1000 * (LEEWAY / 2) * limit.seconds;
}

export function overrunWarning({ limit, recipe }: Plan): Warning[] {
  const over = limit ? (Date.now() - limit.endsAt) / 1000 : 0;
  if (!limit || over <= LEEWAY * limit.seconds || recipe.silence?.includes('over-time')) return [];
  const message =
    `The run took ${(limit.seconds + over).toFixed(1)} s, which is over its limit of ${limit.seconds} s. ` +
    'Reading the file, fitting and testing one model, and scoring every row cannot be skipped. Allow more time. ' +
    'To silence this, add "silence: [over-time]" to the recipe.';
  return [{ code: 'over-time', columns: [], message }];
}
