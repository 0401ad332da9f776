import { total } from '../../../base/statistics.ts';
import { count } from '../../../base/text.ts';
import type { FittedMember } from '../scoring.ts';
import type { Job, Setup } from '../training/setup.ts';
import { rowsUpTo } from './laps.ts';
import type { Progress } from './progress.ts';
import { allowsAllRows } from './progress.ts';
import { TRAINING } from './tiers.ts';

/** How many of the file's rows the saved model learned from, and the notes that say how or why not. */
export function allRowsAccount(job: Job, setup: Setup, members: FittedMember[], progress: Progress | undefined) {
  const { rest, table } = job;
  if (!rest) return { notes: [] };
  const others = `the other ${count(rest.rows - table.rows, 'row')}`;
  if (!allowsAllRows(job))
    return { notes: [`Only leaf-wise boosting can go on from a sample to ${others}, and the recipe rules it out.`] };
  if (!progress)
    return { hurried: true, notes: [`The time limit left no room to go on from the sample to ${others}.`] };
  const course = progress.courses?.[0];
  if (!course) return { notes: [`The fit on all rows was given up: ${progress.error}`] };
  const member = members.find(({ index }) => index === setup.allRows);
  if (!member) {
    const tried = count(rowsUpTo(course, TRAINING), 'row');
    return { notes: [`Boosting was also fitted on ${tried}, and added nothing to what the sample gave.`] };
  }
  const flat = member.rows < total(course.sizes.flat());
  const notes = [
    flat &&
      `It stopped at ${count(member.rows, 'row')}, as the second half of them had lowered the loss by less than 0.1%.`,
    `Models were compared, checked and tested on a sample of ${count(table.rows, 'row')}, to which any counts below refer.`,
    members.length > 1 && 'Of the blend, one boosting learned from the rows outside that sample.',
    progress.strangers &&
      `${count(progress.strangers, 'row has', 'rows have')} a class too rare to be in the sample, and took no part.`,
  ];
  return { rows: flat ? member.rows : rest.rows, notes: notes.filter((note) => typeof note === 'string') };
}
