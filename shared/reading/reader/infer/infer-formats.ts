import { quoteList } from '../../../base/text.ts';
import { columnKey, type Findings, FROM_RECIPE, noFindings } from '../findings.ts';
import { areBooleans } from '../values/boolean.ts';
import type { DateOrder } from '../values/date.ts';
import type { ColumnFormat } from '../values/format.ts';
import { isErrorValue, isMissingMarker, isMissingValue } from '../values/missing.ts';
import { PLAIN_NUMBER } from '../values/number.ts';
import { tidy } from '../values/text.ts';
import { amountEvidence } from './amounts.ts';
import { add, type Candidate, type Given, note, type Tally } from './cells.ts';
import { listsIn, tickedChoices } from './choices.ts';
import { type DateEvidence, dateEvidence } from './date-evidence.ts';
import { inferDate } from './dates.ts';
import type { FileNumbers } from './decimal-mark.ts';
import { inferDuration } from './durations.ts';
import { requireFit } from './forced.ts';
import { NumberEvidence } from './number-evidence.ts';
import { inferNumber } from './numbers.ts';
import { warnRoundedIds } from './rounded-ids.ts';
import { booleanLabels, inferString } from './strings.ts';
import { warnUnread, warnUnreadDates } from './unread.ts';

export interface SampledColumn extends Given {
  tally: Tally;
}

interface Examined extends Candidate {
  numbers: NumberEvidence;
  /** Whether it seems to hold amounts that are not safe to read unasked. */
  unread?: true;
  dates: DateEvidence | undefined;
}

/** Habits of the whole file, which settle what one column leaves open. */
interface Conventions extends FileNumbers {
  dateOrder: DateOrder | undefined;
  /** Words that stand for missing among numbers. */
  missing: Set<string>;
}

function examine({ tally, ...given }: SampledColumn): Examined {
  const { options } = given;
  const cells: Tally = new Map();
  const values: Tally = new Map();
  const missing = new Set(options.missing);
  for (const [raw, weight] of tally) {
    const plain = PLAIN_NUMBER.test(raw);
    const text = plain ? raw : tidy(raw);
    if (missing.has(text)) continue;
    add(cells, text, weight);
    const blank = !plain && (isMissingValue(text) || isErrorValue(text)) && !options.not_missing?.includes(text);
    if (!blank) add(values, text, weight);
  }
  const column: Candidate = { ...given, raw: tally, cells, values, findings: noFindings() };
  const mayBeDate = options.type === undefined || options.type === 'date';
  return {
    ...column,
    ...amountEvidence(column, new NumberEvidence(values)),
    dates: mayBeDate ? dateEvidence(column) : undefined,
  };
}

function agreed<T>(votes: (T | undefined)[]): T | undefined {
  const cast = new Set(votes.filter((vote) => vote !== undefined));
  return cast.size === 1 ? [...cast][0] : undefined;
}

function conventionsOf(columns: Examined[], delimiter: string): Conventions {
  const numeric = columns.filter(({ numbers }) => numbers.mostlyNumbers);
  // Lists of choices and months such as 01.2020 say nothing of how the file writes decimals.
  const markBesideLists = agreed(
    numeric.map((column) => (column.dates || listsIn(column) ? undefined : column.numbers.provenMark)),
  );
  const areChoices = numeric.map((column) => tickedChoices(column, markBesideLists));
  return {
    delimiter,
    mark: agreed(numeric.filter(({ dates }, i) => !dates && !areChoices[i]).map(({ numbers }) => numbers.provenMark)),
    markBesideLists,
    dateOrder: agreed(
      columns.map(({ dates }) => (dates?.orders.length === 1 && !dates.yearFirst ? dates.orders[0] : undefined)),
    ),
    missing: new Set(numeric.flatMap(({ cells }) => [...cells.keys()].filter(isMissingMarker))),
  };
}

function inferQuantity(column: Examined, file: Conventions) {
  if (column.unread)
    return warnUnread(column, 'amounts', `To read them as numbers, set ${columnKey(column.name, 'type')} to number.`);
  // A recipe that counts on "45 min" being 45 is not given seconds because of a stray "1 h 30 min".
  const { mostlyNumbers, units } = column.numbers;
  const reliedOn = (column.computed || column.options.type === 'number') && !column.options.units;
  const duration = reliedOn && mostlyNumbers && units.size === 1 ? undefined : inferDuration(column);
  return duration ?? inferNumber(column, column.numbers, file);
}

function chooseFormat(column: Examined, file: Conventions): [ColumnFormat, reason: string] {
  const { name, options } = column;
  const base = { name, missing: options.missing ?? [], notMissing: options.not_missing ?? [] };
  const may = (type: string) => options.type === undefined || options.type === type;
  // A word such as "unknown" or "None" beside yes and no is a third answer.
  const answers = [...column.cells.keys()].filter(
    (text) =>
      !isMissingMarker(text) || base.notMissing.includes(text) || (/^none$/i.test(text) && !file.missing.has(text)),
  );
  if (options.type === 'boolean' || (may('boolean') && areBooleans(answers))) {
    return [{ ...base, type: 'boolean', labels: booleanLabels(column) }, 'every value means yes or no'];
  }
  const dated = column.dates && inferDate(column, column.dates, file.dateOrder);
  if (typeof dated === 'object') return [{ ...base, type: 'date', ...dated }, 'the values are dates'];
  const counted = !dated && may('number') ? inferQuantity(column, file) : undefined;
  if (typeof counted === 'object') return [{ ...base, type: 'number', ...counted }, 'the values are numbers'];
  if (!options.type && !dated && !counted && column.findings.warnings.length === 0) warnUnreadDates(column);
  const strings = inferString(column, file.missing);
  const usual = strings.type === 'category' ? 'it holds a limited set of values' : 'its values hardly repeat';
  return [{ ...base, ...strings }, dated ?? counted ?? (answers.length === 0 ? 'it is empty' : usual)];
}

/** A format for each column, with what there is to say about each. */
export function inferFormats(sample: readonly SampledColumn[], delimiter: string) {
  const columns = sample.map(examine);
  const conventions = conventionsOf(columns, delimiter);
  return columns.map((column): { format: ColumnFormat; findings: Findings } => {
    const [format, reason] = chooseFormat(column, conventions);
    requireFit(column, format);
    if (!column.options.type && !format.date) warnRoundedIds(column);
    note(column, 'Type', format.type, column.options.type === format.type ? FROM_RECIPE : reason, 'type');
    column.findings.decisions.unshift(column.findings.decisions.pop()!);
    const words = [...column.cells.keys()].filter(
      (text) => text !== '' && !column.values.has(text) && isMissingValue(text),
    );
    if (!format.spellings && words.length > 0) {
      note(column, quoteList(words), 'missing', 'a usual spelling of missing', 'not_missing');
    }
    return { format, findings: column.findings };
  });
}
