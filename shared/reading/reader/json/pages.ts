import { Readable } from 'node:stream';
import { InputError, isInputError } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { joined, type Source } from '../../../base/store/store.ts';
import { quote } from '../../../base/text.ts';
import { textStart } from '../encoding/detect.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import { LF } from './bytes.ts';
import { membersOf } from './members.ts';
import { splitRecords } from './split.ts';

/** What an API calls its records, and what it says of the page that they are on. */
const RECORDS = /^(data|results?|items|records|rows|values?|entries|content)$/i;
const PAGING =
  /(^|[._])(page|pages|pagination|paging|next|cursor|offset|has_?more)(?![a-z])|^(next|page)[A-Z]|nextLink$/;

/** The text of the value under a dotted path of keys, in JSON text without padding. */
export function valueAt(text: string, path: string, file: string): string | undefined {
  if (!text.startsWith('{')) return undefined;
  const { keys, values } = membersOf(text, file);
  if (keys!.includes(path)) return values[keys!.indexOf(path)];
  const at = keys!.findIndex((key) => path.startsWith(`${key}.`));
  return at < 0 ? undefined : valueAt(values[at]!, path.slice(keys![at]!.length + 1), file);
}

/** Whether each record, of which this is the first, holds the list that `given` names. Warns of pages of an API. */
function arePages(first: string, given: string | undefined, file: string, findings: Findings): boolean {
  if (given !== undefined) {
    const paged = /^\[[[{\]]/.test(valueAt(first, given, file) ?? '');
    if (paged) decide(findings, 'Records', `under ${quote(given)} of every page`, FROM_RECIPE, 'read.records');
    return paged;
  }
  const { keys = [], values } = membersOf(first, file);
  const list = keys.find((key, at) => RECORDS.test(key) && values[at]!.startsWith('[{'));
  if (list !== undefined && keys.some((key) => PAGING.test(key))) {
    const seen = `Each row of ${file} seems to be a page of an API, with its records in the one cell ${quote(list)}.`;
    warn(findings, 'several-tables', `${seen} To read those records, set read.records to ${quote(list)}.`);
  }
  return false;
}

/** The records of all pages. A page without the list is passed on whole, so that it is not lost unseen. */
async function* recordsOfPages(lines: AsyncIterable<Uint8Array>, path: string, file: string) {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of lines) {
    const pages = decoder.decode(chunk, { stream: true }).split('\n');
    pages[0] = rest + pages[0];
    rest = pages.pop()!;
    if (rest.length > LIMITS.rowBytes)
      throw new InputError(`${file} has a page of over ${sizeText(LIMITS.rowBytes)}. Write its records as JSON Lines.`);
    for (const page of pages) {
      const list = valueAt(page, path, file);
      yield (list?.startsWith('[') ? membersOf(list, file).values : [page]).map((record) => `${record}\n`).join('');
    }
  }
}

/** Rewrites JSON Lines whose records are pages, if the recipe names their list. Undefined for any other. */
export async function pageLines(source: Source, head: Buffer, given: string | undefined, findings: Findings) {
  const file = source.name;
  const start = textStart(head);
  const end = head.indexOf(LF);
  const line = head.subarray(start, end < 0 ? undefined : end);
  try {
    const first = (await joined(splitRecords(Readable.from([line]), false, file))).toString().trimEnd();
    if (!arePages(first, given, file, findings)) return undefined;
  } catch (error) {
    // A broken first line is a rejected row.
    if (isInputError(error)) return undefined;
    throw error;
  }
  if (source.size > LIMITS.unpackedBytes)
    throw new InputError(
      `${file} has over ${sizeText(LIMITS.unpackedBytes)} of pages. Write their records as JSON Lines.`,
    );
  return recordsOfPages(splitRecords(source.read({ start, end: source.size }), false, file), given!, file);
}
