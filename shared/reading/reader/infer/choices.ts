import type { DecimalMark } from '../values/number.ts';
import { type Candidate, isTyped, tolerance, total } from './cells.ts';
import type { Lookalike } from './lookalikes.ts';

const MOST_CHOICES = 40;
/** Surveys number "other" and "none" so. */
const isChoice = (choice: number) => choice <= MOST_CHOICES || (choice >= 97 && choice <= 99);

/** The cells with several choices, if every cell could be a list such as 1,2,10: small numbers, none of them twice. */
export function listsIn(column: Candidate): number[][] | undefined {
  if (!isTyped(column) || column.options.decimal) return undefined;
  const lists: number[][] = [];
  let spare = tolerance(total(column.values));
  for (const [text, weight] of column.values) {
    const list = /^(0|[1-9]\d?(, ?[1-9]\d?)*)$/.test(text) ? text.split(',').map(Number) : undefined;
    if (list ? !list.every(isChoice) || new Set(list).size < list.length : /^[-\d.,]+$/.test(text)) return undefined;
    if (!list) spare -= weight;
    else if (list.length > 1) lists.push(list);
    if (spare < 0) return undefined;
  }
  // 1,5 and 2,5 are halves.
  return lists.some((list) => list.length > 2 || list[1] !== 5) ? lists : undefined;
}

/** Whether 1,2 is two ticked choices. `mark` is the decimal mark of the file's other columns. */
export function tickedChoices(column: Candidate, mark: DecimalMark | undefined): Lookalike | undefined {
  const lists = listsIn(column);
  if (!lists) return undefined;
  const found = (odds: Lookalike['odds'], list = lists[0]!) => ({
    example: list.join(','),
    what: 'a list of choices',
    odds,
  });
  const long = lists.find((list) => list.length > 2);
  if (long) return found('sure', long);
  // A decimal's fraction is as often below its whole part as above.
  const rising = lists.every(([first, second]) => first! < second!);
  // Most choices are also ticked alone.
  const alone = lists.flat().filter((choice) => column.values.has(String(choice))).length > lists.length;
  if (mark === '.' && (rising || alone)) return found('likely');
  if (!rising) return undefined;
  // No number format writes both 1,2 and 1,10.
  const tenth = lists.find(([, second]) => second! % 10 === 0);
  if (tenth && lists.some(([, second]) => second! < 10)) return found('likely', tenth);
  if (alone && lists.filter(([, second]) => second !== 5).length >= (mark ? 4 : 2))
    return found(mark ? 'possible' : 'likely');
  return undefined;
}
