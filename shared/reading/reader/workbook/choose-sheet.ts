import { InputError } from '../../../base/errors.ts';
import { nearest, quote, quoteList } from '../../../base/text.ts';
import { decide, type Findings, warn } from '../findings.ts';
import type { Book, Sheet } from './book.ts';
import { type Look, lookAt } from './look.ts';

/** Characters of XML that are looked at: in one sheet, and in all together. */
const [LOOK, ALL_LOOKS] = [512 << 10, 16 << 20];

const ASIDE = new RegExp(
  '(^|[^a-z])(read ?me|notes?|cover|title|about|info(rmation)?|intro(duction)?|instructions?|contents|toc|index|' +
    'dictionary|code ?book|meta ?data|legend|glossary|definitions?|descriptions?|documentation|variables|sources?|' +
    'summary|overview|pivot|dashboard|lookups?|settings|change ?log)([^a-z]|$)',
  'i',
);
const DATA = /(^|[^a-z])data([^a-z]|$)(?!dict|desc|def|note|source|summ)/i;

/** Sheets within this share of the best score are alike, and the first of them is read. */
const ALIKE = 0.8;
const RIVAL = 0.25;

const namesOf = (sheets: Sheet[]) =>
  quoteList(
    sheets.map(({ name }) => name),
    20,
  );

function namedSheet({ sheets, parts }: Book, wanted: string | number): Sheet {
  const simple = (name: string) => name.trim().normalize('NFC').toLowerCase();
  const typed = String(wanted);
  const sheet =
    sheets.find(({ name }) => name === typed) ??
    sheets.find(({ name }) => simple(name) === simple(typed)) ??
    (/^\s*\d+\s*$/.test(typed) ? sheets[Number(typed) - 1] : undefined);
  if (sheet?.path) return sheet;
  const readable = sheets.filter(({ path }) => path);
  const names = readable.map(({ name }) => name);
  const guess = sheet || typeof wanted === 'number' ? undefined : nearest(typed, names);
  const seen = sheet
    ? `${sheet.place} is a chart or a macro, with no cells.`
    : `${parts.file} has no sheet ${quote(typed)}.`;
  throw new InputError(
    `${seen}${guess ? ` Did you mean ${quote(guess)}?` : ''} Set --sheet or read.sheet to a position from 1, or to ` +
      `${names.length > 1 ? 'one of ' : ''}${namesOf(readable)}.`,
  );
}

/** Whether a column of one sheet lists the other's column names, as a data dictionary or a summary does. */
function describes(look: Look, other: Look): boolean {
  return look.labels.some((labels) => {
    const listed = other.names.filter((name) => labels.has(name) && !look.names.includes(name)).length;
    return listed >= 2 && listed >= other.names.length / 2 && listed >= labels.size / 2;
  });
}

const sameHeader = (a: Look, b: Look) => a.names.length > 0 && a.names.join('\n') === b.names.join('\n');

async function bestSheet(book: Book, sheets: Sheet[]): Promise<{ sheet: Sheet; rivals: Sheet[] }> {
  const looks: Look[] = [];
  for (const sheet of sheets) looks.push(await lookAt(book, sheet, Math.min(LOOK, ALL_LOOKS / sheets.length)));
  const largest = looks.toSorted((a, b) => b.weight - a.weight).slice(0, 10);
  const scored = looks.map((look) => {
    const { name } = look.sheet;
    const dictionary = largest.some((other) => describes(look, other) && !describes(other, look));
    const share = dictionary ? 0.02 : ASIDE.test(name) && !DATA.test(name) ? 0.1 : 1;
    return { ...look, aside: share < 1, score: look.weight * share };
  });
  // A hidden sheet is usually a list that the visible ones look things up in.
  const tableShows = scored.some(({ sheet, aside, tableRows }) => !sheet.hidden && !aside && tableRows > 1);
  const open = scored.filter(({ sheet }) => !(tableShows && sheet.hidden));
  const top = Math.max(...open.map(({ score }) => score));
  const best = open.find(({ score }) => score >= top * ALIKE)!;
  const rivals = open.filter((look) => {
    if (look === best || look.weight === 0) return false;
    // The same columns again are more of the same table, however few the rows.
    if (sameHeader(look, best)) return true;
    // A name can mislead, so a sheet that was passed over for its name alone is a rival if it is far larger.
    if (look.aside) return look.tableRows > 2 && look.score >= best.score * RIVAL;
    return look.score >= best.score * (look.tableRows > 2 ? RIVAL : ALIKE);
  });
  return { sheet: best.sheet, rivals: rivals.map(({ sheet }) => sheet) };
}

/** The sheet that was asked for, or else the one that holds the table. */
export async function chooseSheet(book: Book, wanted: string | number | undefined, findings: Findings): Promise<Sheet> {
  const { file } = book.parts;
  const readable = book.sheets.filter(({ path }) => path);
  if (readable.length === 0) throw new InputError(`${file} has only charts or macros. Add a sheet with the table.`);
  let [sheet, reason] = [readable[0]!, 'it is the only one with cells'];
  if (wanted !== undefined) [sheet, reason] = [namedSheet(book, wanted), 'it was asked for'];
  else if (readable.length > 1) {
    const best = await bestSheet(book, readable);
    [sheet, reason] = [best.sheet, 'it looks most like the table'];
    if (best.rivals.length > 0) {
      warn(
        findings,
        'several-tables',
        `Only the sheet ${quote(sheet.name)} of ${file} was read, but there is also a table in ${namesOf(best.rivals)}. ` +
          'Choose one with --sheet or read.sheet. To use them together, copy their rows into one sheet.',
      );
    }
  }
  const others = book.sheets.filter((other) => other !== sheet);
  const rest = others.length > 0 ? `; not read: ${namesOf(others)}` : '';
  decide(findings, 'Sheet', quote(sheet.name) + (sheet.hidden ? ', which is hidden' : ''), reason + rest, 'read.sheet');
  return sheet;
}
