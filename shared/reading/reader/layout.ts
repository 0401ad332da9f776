import { InputError } from '../../base/errors.ts';
import { detectDialect } from './dialect.ts';
import { type Findings, warn } from './findings.ts';
import type { JsonColumns, JsonShape } from './json/layout.ts';
import { jsonShape, objectsShape } from './json/layout.ts';
import { JSON_DIALECT } from './json/line-scanner.ts';
import type { Text } from './open-text.ts';
import type { ReadOptions } from './options.ts';
import type { Dialect } from './scanner.ts';
import { nameColumns } from './shape/names.ts';
import { checkRecord, scanWindow } from './shape/rows.ts';
import { detectShape, type Shape } from './shape/shape.ts';

/** How a file's bytes divide into rows and cells. */
export interface Layout {
  dialect: Dialect;
  shape: Shape;
  /** Whether Stockpot wrote the text itself, from Parquet, so that nothing about it is a guess. */
  exact: boolean;
  /** Set for JSON Lines. */
  json?: JsonColumns;
}

const DIALECT_BYTES = 65_536;
/** That of the text which Stockpot writes from Parquet or a workbook. */
const OWN_DIALECT: Dialect = { delimiter: ',', quote: '"', backslash: false };

/** The shape of a file that holds nothing but data. */
const plainShape = (names: string[]): Shape => ({
  start: 0,
  linesAbove: 0,
  names,
  unnamed: [],
  headerRows: [],
  rows: [],
  totalLabels: [],
  minCells: names.length,
  padShortRows: false,
  dropFirst: false,
});

/** Whether the columns are known by their positions alone. */
export const lacksNames = ({ exact, json, shape }: Layout) => !exact && !json?.paths && shape.headerRows.length === 0;

function exactLayout({ windows, declared, source }: Text): Layout {
  const dialect = OWN_DIALECT;
  let start = 0;
  scanWindow(windows[0]!, dialect, 0, (scanner) => {
    checkRecord(scanner, source.name, 'its list of columns');
    start = scanner.position;
    return false;
  });
  if (start >= source.size)
    throw new InputError(`${source.name} has columns but no rows. Export it again with its data.`);
  const names = nameColumns(declared!.map(({ name }) => name.trim().normalize('NFC')));

  return { dialect, shape: { ...plainShape(names), start, linesAbove: 1 }, exact: true };
}

export function jsonLayout({ names, header, ...json }: JsonShape, options: ReadOptions): Layout {
  const shape = { ...plainShape(names), padShortRows: options.short_rows === 'pad' };
  const top = header && { start: header.next, linesAbove: header.nextLine, headerRows: [header.cells] };
  return { dialect: JSON_DIALECT, shape: { ...shape, ...top }, exact: false, json };
}

export function detectLayout(text: Text, options: ReadOptions, findings: Findings): Layout {
  if (text.keys) return jsonLayout(objectsShape(text.keys, text.source.name), options);
  if (text.json)
    return jsonLayout(jsonShape(text.windows, text.json === 'objects', text.source.name, options, findings), options);
  if (text.declared) return exactLayout(text);
  if (text.sheet) {
    const dialect = { ...OWN_DIALECT, rowsAreLines: true };
    return { dialect, shape: detectShape(text.windows, dialect, text.source.name, options, findings), exact: false };
  }
  const { bytes } = text.windows[0]!;
  // Several whole lines, however wide they are.
  let end = Math.min(bytes.length, DIALECT_BYTES);
  for (let lines = 0; lines < 3 && end < bytes.length; lines++) end = bytes.indexOf(10, end) + 1 || bytes.length;
  const head = bytes.toString('utf8', 0, Math.min(end, 16 * DIALECT_BYTES));
  const below = options.skip
    ? head
        .split(/\r\n?|\n/)
        .slice(options.skip)
        .join('\n')
    : head;
  const dialect = detectDialect(below || head, options, findings);
  const shape = detectShape(text.windows, dialect, text.source.name, options, findings);
  if (
    dialect.delimiter === '' &&
    options.delimiter === undefined &&
    /[,;\t|:~^].*[,;\t|:~^]/.test(shape.headerRows[0]?.[0] ?? '')
  ) {
    const seen = `${text.source.name} was read as a single column, since no usual separator gives rows of equal length.`;
    warn(findings, 'one-column', `${seen} If it has several, set read.delimiter in the recipe.`);
  }
  return { dialect, shape, exact: false };
}
