import { InputError } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import { joined, type Source } from '../../../base/store/store.ts';
import { quote, quoteList } from '../../../base/text.ts';
import { textStart } from '../encoding/detect.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { innerTable, type KeyedTable, keyedTable, linesOf, namedListKeys, namedLists } from './keyed.ts';
import { membersOf } from './members.ts';
import { type Outline, outlineOf, type RecordList } from './outline.ts';
import { valueAt } from './pages.ts';
import { splitRecords } from './split.ts';

/** Lists that describe the records, or the request that brought them. */
const ABOUT = /(^|\.)_?(schema|meta(data)?|fields|columns|links|errors|warnings)(\.|$)/i;

const nameOf = ({ path }: RecordList) => path.join('.');
const sizeOf = ({ start, end }: RecordList) => end - start;

function chooseList({ lists, values, nested }: Outline, source: Source, given: string | undefined) {
  if (given !== undefined) {
    const named = lists.find((list) => nameOf(list) === given);
    if (named) return named;
    const fix = lists.length > 0 ? `Set read.records to one of ${quoteList(lists.map(nameOf))}` : 'Remove read.records';
    throw new InputError(`${source.name} has no list of records under ${quote(given)}. ${fix}.`);
  }
  const about = (list: RecordList) => Number(ABOUT.test(nameOf(list)));
  const [best] = lists.toSorted((a, b) => about(a) - about(b) || sizeOf(b) - sizeOf(a));
  // In an object of records, each may have a list of its own.
  const inRecord = best && best.path.length > 1 && values > 2 && nested === values && sizeOf(best) < source.size / 2;
  return inRecord ? undefined : best;
}

function reportList(list: RecordList, { lists, keys }: Outline, given: boolean, findings: Findings): void {
  const others = keys.filter((key) => key !== list.path[0]);
  const unread =
    others.length > 0 ? `; ${quoteList(others)} beside it ${others.length > 1 ? 'are' : 'is'} not read` : '';
  const reason = given ? FROM_RECIPE : 'it is the main list of records';
  decide(findings, 'Records', `under ${quote(nameOf(list))}`, reason + unread, 'read.records');
  // pandas's schema can outweigh a few rows.
  const isRival = (other: RecordList) =>
    !ABOUT.test(nameOf(other)) || (sizeOf(other) > sizeOf(list) && other.path[0] !== 'schema');
  const rivals = lists.filter((other) => other !== list && isRival(other)).map(nameOf);
  if (given || rivals.length === 0) return;
  const seen = `The records under ${quote(nameOf(list))} were read, and not those under ${quoteList(rivals)}.`;
  warn(findings, 'several-tables', `${seen} Set read.records to the one that you want.`);
}

/** A table that is stored by column has no row until all of it is in memory. */
async function heldText(source: Source, start: number): Promise<string> {
  const { name: file, size } = source;
  if (size > toFit(LIMITS.heldJsonBytes)) {
    throw new InputError(
      `${file} is one JSON object with no list of named records, and such a file may have up to ${sizeText(toFit(LIMITS.heldJsonBytes))}. ` +
        `Write it as JSON Lines (in pandas: orient="records", lines=True).${moreMemoryHint()}`,
    );
  }
  return (await joined(splitRecords(source.read({ start, end: size }), false, file))).toString().trimEnd();
}

/** The table by row or by column under the key that the recipe gives, if that holds an object. */
function givenTable(text: string, { records, orient }: ReadOptions, file: string): KeyedTable | undefined {
  const value = valueAt(text, records!, file);
  const members = value?.startsWith('{') ? membersOf(value, file) : undefined;
  return members && (namedLists(members, file) ?? keyedTable(members, orient, file));
}

/** The table in a document that has no list of records: the whole object, or most of it. */
function guessedTable(text: string, { orient }: ReadOptions, file: string, findings: Findings) {
  const members = membersOf(text, file);
  const whole = namedLists(members, file) ?? keyedTable(members, orient, file);
  const inner = whole ? undefined : innerTable(text, file);
  if (!inner) return whole;
  const name = quote(inner.path.join('.'));
  const seen = `The object under ${name} was read as the table, stored by ${inner.orient}, and nothing beside it.`;
  const fix = `To confirm it, set read.records to ${name}. If the file is one row, set read.orient to single.`;
  warn(findings, 'several-tables', `${seen} ${fix}`);
  return inner;
}

function reportTable(table: KeyedTable, options: ReadOptions, findings: Findings): KeyedTable {
  const { orient, labels, guessed } = table;
  const reason = options.orient
    ? FROM_RECIPE
    : guessed
      ? 'a table usually has more rows than columns'
      : 'its keys show it';
  decide(findings, 'Records', `one object, stored by ${orient}`, reason, 'read.orient');
  if (guessed) {
    const seen = `The outer keys of the JSON object were taken as its ${orient}, which is a guess.`;
    warn(findings, 'unsure-header', `${seen} Set read.orient to rows or columns to settle it.`);
  }
  const counts = labels?.every((label, row) => label === String(row + (labels[0] === '1' ? 1 : 0)));
  if (!labels || (options.index ?? (counts ? 'drop' : 'keep')) === 'keep') return table;
  decide(findings, 'Row labels', 'dropped', options.index ? FROM_RECIPE : 'they only number the rows', 'read.index');
  return { ...table, labels: undefined };
}

/** The records of a JSON document, as JSON Lines. `head` is the document's start. */
export async function* documentLines(
  source: Source,
  head: Buffer,
  options: ReadOptions,
  findings: Findings,
): AsyncIterable<Uint8Array | string> {
  const { name: file, size } = source;
  if (size > LIMITS.unpackedBytes) {
    throw new InputError(
      `${file} is one JSON document, and such a file may have up to ${sizeText(LIMITS.unpackedBytes)}. Write it as JSON Lines, with one record to a line.`,
    );
  }
  const start = textStart(head);
  const whole = () => source.read({ start, end: size });
  if (head.toString('utf8', 0, 4096).trimStart().startsWith('[')) return yield* splitRecords(whole(), true, file);
  const outline = await outlineOf(whole(), start, file);
  if (outline.several || options.orient === 'single') return yield* splitRecords(whole(), false, file);

  const fits = size <= toFit(LIMITS.heldJsonBytes);
  if (options.records !== undefined && fits && !outline.lists.some((list) => nameOf(list) === options.records)) {
    const given = givenTable(await heldText(source, start), options, file);
    if (given) return yield* linesOf(reportTable(given, options, findings));
  }
  const list = options.orient ? undefined : chooseList(outline, source, options.records);
  const named = namedListKeys(outline.keys)?.join();
  let table: KeyedTable | undefined;
  if (list && !options.records && (named === 'columns,data' || (named && fits)))
    table = namedLists(membersOf(await heldText(source, start), file), file);
  else if (!list && (options.orient || outline.nested === outline.values || (outline.nested > 0 && fits)))
    table = guessedTable(await heldText(source, start), options, file, findings);
  if (table) return yield* linesOf(reportTable(table, options, findings));
  if (!list) return yield* splitRecords(whole(), false, file);
  reportList(list, outline, options.records !== undefined, findings);
  yield* splitRecords(source.read(list), true, file);
}
