import { InputError } from '../../../base/errors.ts';
import { DAY } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { columnKey, FROM_RECIPE } from '../findings.ts';
import { type DateFormat, type DateOrder, FIRST_YEAR, parseDate, UNIX_UNITS } from '../values/date.ts';
import { type Candidate, caution, note } from './cells.ts';
import type { DateEvidence } from './date-evidence.ts';
import { runMonthly } from './months.ts';
import { reportZones } from './zone-doubts.ts';

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** Takes the likelier order for dates such as 24/03/01 that fit only one customary order, and says so. */
function guessYearFirst(
  column: Candidate,
  { orders, doubt, yearFirst }: DateEvidence,
  fileOrder: DateOrder | undefined,
) {
  const usual = orders[0]!;
  const order = yearFirst === 'likely' && fileOrder !== usual ? 'ymd' : usual;
  const why = order === 'ymd' ? 'which gives a likelier run of dates' : 'as is the custom';
  caution(
    column,
    'ambiguous-date',
    `In column ${quote(column.name)}, dates such as ${quote(doubt!)} could be year first or ${ORDER_NAMES[usual]}. They ` +
      `were read ${ORDER_NAMES[order]}, ${why}. Set read.date_order (or ${columnKey(column.name, 'date_order')}) to ymd or ${usual}.`,
  );
  return order;
}

function chooseOrder(column: Candidate, evidence: DateEvidence, fileOrder: DateOrder | undefined) {
  const { proof, doubt, yearFirst } = evidence;
  const orders: DateOrder[] = yearFirst ? [...evidence.orders, 'ymd'] : evidence.orders;
  const settle = (order: DateOrder, reason: string) => {
    note(column, 'Date order', ORDER_NAMES[order], reason, 'date_order');
    return order;
  };
  if (column.options.date_order) return settle(column.options.date_order, FROM_RECIPE);
  if (orders.length === 1)
    return settle(orders[0]!, proof ? `${quote(proof)} can be read no other way` : 'training used it');
  if (yearFirst && orders.length === 2 && fileOrder !== 'ymd')
    return settle(guessYearFirst(column, evidence, fileOrder), 'a guess: the year could be first or last');
  if (doubt === undefined) return orders[0];
  if (fileOrder && orders.includes(fileOrder)) return settle(fileOrder, 'the other date columns use it');
  const monthly = orders.filter((order) =>
    runMonthly([...column.values.keys()].flatMap((text) => parseDate(text, { order, time: true }) ?? [])),
  );
  if (monthly.length === 1) return settle(monthly[0]!, 'read so, they are the same day of one month after another');

  const fix = `Set read.date_order (or ${columnKey(column.name, 'date_order')}) to ${orders.join(' or ')}.`;
  const ways = orders.map((order) => ORDER_NAMES[order]).join(' or ');
  const seen = `In column ${quote(column.name)}, dates such as ${quote(doubt)} could be ${ways}, and the file does not settle which`;
  if (/^\d+\. ?\d+\./.test(doubt) && orders[0] === 'dmy') {
    caution(column, 'ambiguous-date', `${seen}. They were read day first, as is usual with points. ${fix}`);
    return settle('dmy', 'a guess: dates with points are usually written so');
  }
  if (column.options.type === 'date') throw new InputError(`${seen}. ${fix}`);
  caution(column, 'ambiguous-date', `${seen}, so the column is kept as text. ${fix}`);
  return undefined;
}

/** The earliest year that two digits mean in this column. */
function chooseCentury(column: Candidate, date: DateFormat): number {
  const short = [...column.values.keys()].flatMap((text) => {
    const at =
      /\d{4}/.test(text.split(':')[0]!) || / \d{4}$/.test(text) || /^\d\d?:.*\d{4}/.test(text)
        ? undefined
        : parseDate(text, date);
    return at === undefined ? [] : [{ text, year: new Date(at).getUTCFullYear() % 100 }];
  });
  if (short.length === 0) return FIRST_YEAR;
  // Spreadsheets start at 1930. That suits births, and years that run on into the 1970s and later.
  const past = /birth|born|dob/i.test(column.name) || short.some(({ year }) => year >= 55 && year < 90);
  const doubt = short.find(({ year }) => year >= 30 && year < 69);
  const firstYear = past && doubt ? 1930 : FIRST_YEAR;
  const span = `${firstYear} to ${firstYear + 99}`;
  note(column, 'Century', span, `${quote((doubt ?? short[0]!).text)} has a two-digit year`, 'type');
  if (doubt) {
    caution(
      column,
      'ambiguous-date',
      `In column ${quote(column.name)}, dates such as ${quote(doubt.text)} do not give their century. They were read ` +
        `as ${span}. If that is wrong, save the file with four-digit years, or set ` +
        `${columnKey(column.name, 'type')} to text.`,
    );
  }
  return firstYear;
}

/** The column's date format, or why it has none. */
export function inferDate(column: Candidate, evidence: DateEvidence, fileOrder: DateOrder | undefined) {
  const order = evidence.orders.length > 0 ? chooseOrder(column, evidence, fileOrder) : column.options.date_order;
  if (evidence.orders.length > 0 && !order) return 'the order of day and month is unknown';
  const texts = [...column.values.keys()];
  const { months, unix } = evidence;
  const compact = evidence.compact && !unix && texts.some((text) => /^\d{8,14}$/.test(text));
  const time = texts.some((text) => (parseDate(text, { order, time: true, compact, unix }) ?? 0) % DAY !== 0);
  const date: DateFormat = {
    time,
    ...(order && { order }),
    ...(compact && { compact }),
    ...(months && { months }),
    ...(unix && { unix }),
  };
  if (unix)
    note(
      column,
      'Unix time',
      UNIX_UNITS[unix].name,
      `numbers such as ${quote(texts[0]!)} count them since 1970`,
      'type',
    );
  if (months) note(column, 'Day', 'the first', `cells such as ${quote(texts[0]!)} name a month or a quarter`, 'type');
  reportZones(column);
  const firstYear = unix ? FIRST_YEAR : chooseCentury(column, date);
  return { date: firstYear === FIRST_YEAR ? date : { ...date, firstYear }, time };
}
