import { quote } from '../../../base/text.ts';
import { columnKey, FROM_RECIPE } from '../findings.ts';
import { type Clock, HALF_DAY, isClock, parseDuration, TWO_PARTS } from '../values/duration.ts';
import { type NumberFormat, splitNumber } from '../values/number.ts';
import { type Candidate, caution, forcesNumber, isForModel, note, tolerance, total } from './cells.ts';
import { namesDuration, namesId } from './column-names.ts';
import { warnUnread } from './unread.ts';

/** With fewer different times, each can be learned as a category. */
const FEW_TIMES = 6;

const isPair = (text: string) => TWO_PARTS.test(text) && !/[.,]/.test(text);
const leading = (text: string) => Number.parseInt(text, 10);

/** The cells that are durations or times of day, if the column is one of them. "5 min" alone is a number with a unit. */
function timesIn(column: Candidate): string[] | undefined {
  const cells = total(column.values);
  const allowed = forcesNumber(column) ? cells / 2 : tolerance(cells);
  const times: string[] = [];
  let bad = 0;
  for (const [text, weight] of column.values) {
    if (parseDuration(text, 'm:ss') !== undefined) times.push(text);
    else bad += weight;
    if (bad > allowed) return undefined;
  }
  const telling = times.filter((text) => !splitNumber(text) || HALF_DAY.test(text));
  // 3D and 5W are labels, as P1D and P2W may be.
  return telling.some((text) => !/^(P?\d+[a-z])$/i.test(text)) || (telling.length > 0 && namesDuration(column.name))
    ? times
    : undefined;
}

/** Whether the cells cannot be times of day. */
function areElapsed(name: string, times: string[]): boolean {
  if (times.some((text) => HALF_DAY.test(text))) return false;
  const clockLike = (text: string) =>
    /^\d\d?:\d\d(:\d\d([.,]\d+)?)?$/.test(text) && (leading(text) < 24 || /^24[:0]+$/.test(text));
  const withinHour = times.length >= FEW_TIMES && times.every((text) => /^0+:\d\d:/.test(text));
  return namesDuration(name) || withinHour || times.some((text) => text !== '0' && !clockLike(text));
}

/** The format of a column of durations, as seconds, or why it stays text. Undefined for any other column. */
export function inferDuration(column: Candidate) {
  const { name, options } = column;
  const inSeconds = (units: NumberFormat['units'], reason: string) => {
    const unit = units.some(([clock, factor]) => isClock(clock) && factor === 1) ? 's' : undefined;
    if (unit) note(column, 'Unit', 'seconds', reason, 'units');
    return { number: { decimal: options.decimal ?? '.', units, codes: true, grouped: true }, unit };
  };
  if (options.units)
    return Object.keys(options.units).some(isClock) ? inSeconds(Object.entries(options.units), FROM_RECIPE) : undefined;
  // A model that learned plain numbers does not say that they were seconds.
  const times = isForModel(column) ? undefined : timesIn(column);
  if (!times || (namesId(name) && !forcesNumber(column))) return undefined;

  const elapsed = areElapsed(name, times);
  const pairs = times.filter(isPair);
  const others = times.filter((text) => !isPair(text) && text.includes(':'));
  const minutes = others.length > 0 ? elapsed : pairs.some((text) => leading(text) > 24);
  const clock: Clock = pairs.length === 0 ? 'h:mm:ss' : minutes ? 'm:ss' : 'h:mm';
  // A stopwatch leaves out an hour of zero, so 59:30 beside 1:02:03 is settled.
  const open = pairs.length > 0 && !(elapsed && others.length > 0);
  const choice = `${columnKey(name, 'units')} to { "h:mm": 1 } for hours and minutes, or to { "m:ss": 1 } for minutes and seconds`;
  if (forcesNumber(column) || (elapsed && !open && !column.computed)) {
    if (open) {
      const taken = `${quote(pairs[0]!)} was read as ${clock === 'h:mm' ? 'hours and minutes' : 'minutes and seconds'}`;
      caution(
        column,
        'ambiguous-number',
        `In column ${quote(name)}, ${taken}, which is a guess. To settle it, set ${choice}.`,
      );
    }
    return inSeconds(
      [[clock, 1]],
      `cells such as ${quote(times[0]!)} are ${elapsed ? 'durations' : 'times since midnight'}`,
    );
  }
  if (times.length < FEW_TIMES && !namesDuration(name)) return undefined;
  const fix = `To read them as seconds${elapsed ? '' : ' since midnight'}, set ${open ? choice : `${columnKey(name, 'type')} to number`}.`;
  return warnUnread(column, elapsed ? 'durations' : 'times', fix);
}
