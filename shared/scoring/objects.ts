import { InputError } from '../errors.ts';
import { stringParser, valueParser } from '../reader/values/format.ts';
import { PLAIN_NUMBER } from '../reader/values/number.ts';
import { optionsFor } from '../recipe/read-options.ts';
import type { SourceColumn } from '../run/model-file.ts';
import { type Column, holdsStrings, schemaOf } from '../table/table.ts';
import type { Scored, Scorer } from './scorer.ts';
import { lackingColumns, locateSources, respeller } from './sources.ts';

function textOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : String(value);
}

/** Strings are read as the training file's cells were. Numbers, booleans and dates are taken as they are. */
function readColumn(
  { format }: SourceColumn,
  cells: readonly unknown[],
  onBad: (row: number, text: string) => void,
): Column {
  const { type, number, date } = format;
  if (holdsStrings(type)) {
    const parse = stringParser(format);
    const levels = new Map<string, number>();
    const codes = Int32Array.from(cells, (cell) => {
      const level = parse(textOf(cell));
      if (level !== undefined && !levels.has(level)) levels.set(level, levels.size);
      return level === undefined ? -1 : levels.get(level)!;
    });
    return { ...schemaOf(format), type, codes, levels: [...levels.keys()] };
  }
  const asTyped = valueParser({
    ...format,
    number: number && { ...number, codes: true, grouped: true },
    date: date && { ...date, time: true },
  });
  const asPlain = number
    ? valueParser({ ...format, number: { decimal: '.', units: [['', 1]], codes: true, grouped: false } })
    : asTyped;
  const values = Float64Array.from(cells, (cell, row) => {
    const text = textOf(cell);
    const value =
      typeof cell === 'string'
        ? (asTyped(text) ?? (PLAIN_NUMBER.test(text) ? asPlain(text) : undefined))
        : asPlain(text);
    if (value === undefined) onBad(row, text);
    return value ?? Number.NaN;
  });
  return { ...schemaOf(format), type, values };
}

/** Scores plain objects. A key that some rows lack is a missing value; one that all lack is an error. */
export function scoreObjects(scorer: Scorer, rows: readonly object[], factors: number): Promise<Scored> {
  const keys = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (typeof row !== 'object' || row === null || Array.isArray(row)) {
      throw new InputError(`Row ${index} is not an object. Give each row as { column: value }.`);
    }
    for (const key of Object.keys(row)) keys.add(key);
  }
  const names = [...keys];
  const positions = locateSources(scorer.required, names);
  const lacking = scorer.required.filter((_, index) => positions[index]! < 0);
  if (lacking.length > 0 && rows.length > 0) throw lackingColumns('The input', lacking, names);

  const badCells: { row: number; column: string; text: string }[] = [];
  const columns = scorer.required.map((source, index) => {
    const key = names[positions[index]!]!;
    const cells = rows.map((row) => (Object.hasOwn(row, key) ? (row as Record<string, unknown>)[key] : undefined));
    const column = readColumn(source, cells, (row, text) => badCells.push({ row, column: source.format.name, text }));
    return respeller(source, optionsFor(scorer.file.read, source.name).merge_case ?? true)(column);
  });
  return scorer.score({ rows: rows.length, columns }, badCells, factors);
}
