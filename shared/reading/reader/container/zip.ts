import { InputError } from '../../../base/errors.ts';
import { quote, quoteList } from '../../../base/text.ts';
import { decide, type Findings, warn } from '../findings.ts';
import type { Archive, ZipEntry } from './archive.ts';
import { EXPORT, SAVE_AS_XLSX } from './signatures.ts';

const CLUTTER = /(^|\/)(__MACOSX\/|(\.|~\$)[^/]*$|Thumbs\.db$|desktop\.ini$)|\/$/i;
const TABLE = /\.(csv|tsv|tab|txt|data?|parquet|xls[xm]|json|jsonl|ndjson)(\.gz)?$/i;
/** Beside a table of another kind, these are more often its code book or its metadata. */
const COMPANION = /\.(xls[xm]|json|jsonl|ndjson)(\.gz)?$/i;
const PROSE = /(^|\/)(read_?me|licen[cs]e|notes?|changelog|citation)[^/]*\.txt$/i;

/** Documents that are zips, by an entry that each has. */
const FOREIGN: [entry: RegExp, what: string, fix: string][] = [
  [/^xl\/workbook\.bin$/i, 'an Excel workbook in the binary .xlsb format', SAVE_AS_XLSX],
  [/^content\.xml$/, 'an OpenDocument file, such as an .ods spreadsheet', SAVE_AS_XLSX],
  [
    /^Index\/Document\.iwa$|^[^/]*\.numbers\/Index(\.zip$|\/)/,
    'an Apple Numbers spreadsheet',
    'In Numbers, choose File > Export To > Excel or CSV, and use that file.',
  ],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'a Word or PowerPoint document', EXPORT],
];

/** Whether the zip is itself an xlsx workbook. Other documents are refused. */
export function isWorkbook({ file, entries }: Archive): boolean {
  const has = (pattern: RegExp) => entries.some(({ name }) => pattern.test(name));
  if (has(/^xl\/workbook\.xml$/i)) return true;
  const foreign = FOREIGN.find(([entry]) => has(entry));
  if (foreign) throw new InputError(`${file} is ${foreign[1]}, which Stockpot does not read. ${foreign[2]}`);
  return has(/^_rels\/\.rels$/i) && !has(TABLE);
}

const listed = (entries: ZipEntry[]) => quoteList(entries.map(({ name }) => name));

function namedEntry(file: string, files: ZipEntry[], wanted: string): ZipEntry {
  const match = files.find(({ name }) => name === wanted) ?? files.find(({ name }) => name.endsWith(`/${wanted}`));
  if (match) return match;
  throw new InputError(`${file} has no entry ${quote(wanted)}. Set read.entry to one of ${listed(files)}.`);
}

function onlyTable(file: string, files: ZipEntry[], findings: Findings): ZipEntry {
  const tables = files.length === 1 ? files : files.filter(({ name }) => TABLE.test(name) && !PROSE.test(name));
  const plain = tables.filter(({ name }) => !COMPANION.test(name));
  const [table, second] = plain.length > 0 ? plain : tables;
  if (!table || second) {
    throw new InputError(
      `${file} holds ${listed(table ? tables : files)}, and a run reads one table. ` +
        'Zip that one alone, or name it with read.entry in the recipe.',
    );
  }
  const larger = tables.filter(({ size }) => size > table.size);
  if (larger.length > 0) {
    const seen = `${quote(table.name)} was read from ${file}, which also holds the larger ${listed(larger)}.`;
    warn(findings, 'several-tables', `${seen} Name the right one with read.entry in the recipe.`);
  }
  return table;
}

/** The archive's one table. */
export function chooseEntry({ file, entries }: Archive, wanted: string | undefined, findings: Findings): ZipEntry {
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  if (files.length === 0) throw new InputError(`${file} is a zip archive with no files in it. Add the table to it.`);
  const entry = wanted === undefined ? onlyTable(file, files, findings) : namedEntry(file, files, wanted);
  decide(findings, 'Container', 'zip', `the table in it is ${quote(entry.name)}`, 'read.entry');
  return entry;
}
