import { InputError } from '../../base/errors.ts';
import { detectDialect } from './dialect.ts';
import { type Findings, warn } from './findings.ts';
import { add } from './infer/cells.ts';
import type { SampledColumn } from './infer/infer-formats.ts';
import type { Text } from './open-text.ts';
import { optionsFor, type ReadOptions } from './options.ts';
import { RowSorter } from './row-sorter.ts';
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
}

const DIALECT_BYTES = 65_536;
/** That of the text which Stockpot writes from Parquet or a workbook. */
const OWN_DIALECT: Dialect = { delimiter: ',', quote: '"', backslash: false };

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

  const shape = {
    start,
    linesAbove: 1,
    names,
    unnamed: [],
    headerRows: [],
    rows: [],
    totalLabels: [],
    dropFirst: false,
  };
  return { dialect, shape: { ...shape, minCells: names.length, padShortRows: false }, exact: true };
}

export function detectLayout(text: Text, options: ReadOptions, findings: Findings): Layout {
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

/** Counts each column's cells over the sampled data rows. */
export function sampleColumns(
  { windows, declared, sheet }: Text,
  layout: Layout,
  options: ReadOptions,
): SampledColumn[] {
  const { shape, dialect } = layout;
  const columns = shape.names.map((name, position): SampledColumn => {
    const type = declared?.[position]?.type;
    const own = optionsFor(options, name);
    if (sheet?.numberColumns.includes(position))
      return {
        name,
        options: { ...own, decimal: '.' },
        typeFrom: own.type && 'recipe',
        stored: true,
        tally: new Map(),
      };
    const typeFrom = own.type ? 'recipe' : type && 'file';
    return { name, options: type ? { ...own, type: own.type ?? type, decimal: '.' } : own, typeFrom, tally: new Map() };
  });
  const sorter = new RowSorter(shape, layout.exact);
  for (const window of windows) {
    scanWindow(window, dialect, window.offset === 0 ? shape.start : 0, (scanner) => {
      if (sorter.sort(scanner, window.offset + scanner.start) !== undefined) return;
      for (let cell = 0; cell < scanner.cells && cell < columns.length; cell++)
        add(columns[cell]!.tally, scanner.text(cell));
    });
  }
  return columns;
}
