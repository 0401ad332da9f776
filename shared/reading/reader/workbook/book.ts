import { InputError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { count, quote } from '../../../base/text.ts';
import { EXPORT } from '../container/signatures.ts';
import { builtInFormat, customFormat, type Format, GENERAL } from './formats.ts';
import type { Conventions } from './numbers.ts';
import type { Parts } from './parts.ts';
import { damaged, tooLarge } from './refusals.ts';
import { decodeEscapes, readSharedStrings, type SharedStrings } from './strings.ts';
import { type Attributes, decodeEntities, isTrue } from './xml.ts';

export interface Sheet {
  name: string;
  /** The file and the sheet, to start a message with. */
  place: string;
  /** Undefined for a chart or a macro, which has no cells to read. */
  path: string | undefined;
  hidden: boolean;
}

/** All that is needed to read any of a workbook's sheets. */
export interface Book extends Conventions {
  parts: Parts;
  sheets: Sheet[];
  sharedString: SharedStrings;
  formatOf(style: number): Format;
  /** Whether it asks to be calculated when it is opened, as one does whose writer cannot calculate. */
  recalculates: boolean;
}

/** Patterns are taken apart when a cell first uses them, as an old workbook can carry thousands. */
async function readStyles(parts: Parts, path: string): Promise<Book['formatOf']> {
  const patterns = new Map<number, string>();
  const ids: number[] = [];
  let list = '';
  await parts.parseList(path, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(attributes().numFmtId ?? 0));
      else if (name === 'numFmt' && list === 'numFmts') {
        const { numFmtId, formatCode } = attributes();
        if (formatCode) patterns.set(Number(numFmtId), decodeEntities(formatCode));
      }
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  const formats = new Map<number, Format>();
  return (style) => {
    const id = ids[style] ?? 0;
    let format = formats.get(id);
    if (!format) {
      if (formats.size === LIMITS.numberFormats)
        throw tooLarge(parts.file, `over ${count(formats.size, 'number format')}`);
      format = patterns.has(id) ? customFormat(patterns.get(id)!) : builtInFormat(id);
      formats.set(id, format);
    }
    return format;
  };
}

/** The attributes of each sheet, and of the first element of each other name that matters. */
async function readContents(parts: Parts, path: string) {
  const listed: Attributes[] = [];
  const settings: { workbook?: Attributes; workbookPr?: Attributes; fileVersion?: Attributes; calcPr?: Attributes } =
    {};
  await parts.parseList(path, {
    open(name, attributes) {
      if (name === 'workbook' || name === 'workbookPr' || name === 'fileVersion' || name === 'calcPr') {
        settings[name] ??= attributes();
      } else if (name === 'sheet' && listed.push(attributes()) > LIMITS.sheets) {
        throw tooLarge(parts.file, `over ${count(LIMITS.sheets, 'sheet')}`);
      }
    },
  });
  if (!settings.workbook) throw new InputError(`${parts.file} is an Office document, but no workbook. ${EXPORT}`);
  if (listed.length === 0) throw damaged(parts.file, 'it lists no sheets');
  return { listed, ...settings };
}

export async function openBook(parts: Parts): Promise<Book> {
  const main = (await parts.relationships('')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const { listed, workbookPr, fileVersion, calcPr } = await readContents(parts, main);
  const related = await parts.relationships(main);
  const byId = new Map(related.map((part) => [part.id, part]));
  const sheets = listed.map((attributes, index): Sheet => {
    const name = decodeEscapes(decodeEntities(attributes.name ?? `Sheet${index + 1}`));
    const id = Object.entries(attributes).find(([key]) => /(^|:)id$/.test(key))?.[1];
    const part = byId.get(id ?? '');
    // Excel lists a macro module as a sheet with an empty id.
    if (!part && id !== '') throw damaged(parts.file, `it does not say where its sheet ${quote(name)} is`);
    const path = part?.type === 'worksheet' ? part.path : undefined;
    return {
      name,
      place: `${parts.file}, sheet ${quote(name)},`,
      path,
      hidden: /hidden/i.test(attributes.state ?? ''),
    };
  });
  const pathOf = (wanted: string) => related.find(({ type }) => type === wanted)?.path ?? `xl/${wanted}.xml`;
  const [styles, strings] = [pathOf('styles'), pathOf('sharedStrings')];
  // Without the styles that it names, dates would pass for numbers. Missing strings show when a cell asks for one.
  const styled = parts.has(styles) || related.some(({ type }) => type === 'styles');
  const program = fileVersion?.appName;
  return {
    parts,
    sheets,
    formatOf: styled ? await readStyles(parts, styles) : () => GENERAL,
    sharedString: parts.has(strings) ? await readSharedStrings(parts, strings) : () => undefined,
    dates: isTrue(workbookPr?.date1904) ? '1904' : program === 'Calc' ? '1900-without-leap-day' : '1900',
    excel: program === 'xl',
    recalculates: isTrue(calcPr?.fullCalcOnLoad),
  };
}
