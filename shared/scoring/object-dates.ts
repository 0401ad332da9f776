import { dateEvidence } from '../reading/reader/infer/date-evidence.ts';
import type { DateFormat } from '../reading/reader/values/date.ts';
import { type ColumnFormat, valueParser } from '../reading/reader/values/format.ts';
import { tidy } from '../reading/reader/values/text.ts';

/** The order and the unit that these cells show by themselves. */
function ownForm(trained: ColumnFormat, texts: readonly string[]): Pick<DateFormat, 'order' | 'unix'> {
  const values = new Map(texts.map((text) => [tidy(text), 1]));
  const {
    orders = [],
    doubt,
    unix,
    yearFirst,
  } = dateEvidence({ name: '', options: { type: 'date' }, values, trained }) ?? {};
  const shown = orders.length === 1 || doubt === undefined ? orders[0] : undefined;
  return { order: shown && yearFirst === 'likely' ? 'ymd' : shown, unix };
}

/** Reads dates as a file of them is read: in the order that they show, or else in that of training. */
export function dateParser(format: ColumnFormat, texts: readonly string[]): (text: string) => number | undefined {
  const inOrder = ({ order = format.date?.order, unix }: Pick<DateFormat, 'order' | 'unix'>) =>
    valueParser({ ...format, date: { ...format.date, order, unix, time: true, compact: true } });
  const together = inOrder(ownForm(format, texts));
  return (text) => together(text) ?? inOrder(ownForm(format, [text]))(text);
}
