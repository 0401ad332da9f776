import { add } from './infer/cells.ts';
import type { SampledColumn } from './infer/infer-formats.ts';
import type { Layout } from './layout.ts';
import type { Text } from './open-text.ts';
import { optionsFor, type ReadOptions } from './options.ts';
import { scannerFor, sorterFor } from './records.ts';
import { NeedMoreBytes } from './scanner.ts';

/** What the recipe and the file itself say of each column. */
function emptyColumns({ declared, sheet }: Text, { shape, json }: Layout, options: ReadOptions): SampledColumn[] {
  const stored = new Set((sheet ?? json)?.numberColumns);
  return shape.names.map((name, position) => {
    const type = declared?.[position]?.type;
    const own = optionsFor(options, name);
    const column = { name, typeFrom: own.type ? ('recipe' as const) : type && ('file' as const), tally: new Map() };
    if (type) return { ...column, options: { ...own, type: own.type ?? type, decimal: '.' } };
    if (!stored.has(position)) return { ...column, options: own };
    // The file's decimal mark is about typed numbers. One that is given for this very column still holds.
    const { decimal = '.' } = optionsFor({ columns: options.columns }, name);
    return { ...column, options: { ...own, decimal }, stored: true };
  });
}

/** Counts each column's cells over the sampled data rows. */
export function sampleColumns(text: Text, layout: Layout, options: ReadOptions): SampledColumn[] {
  const columns = emptyColumns(text, layout, options);
  const sorter = sorterFor(layout);
  for (const { bytes, offset, last } of text.windows) {
    const scanner = scannerFor(layout, bytes, last, offset === 0 ? layout.shape.start : 0);
    try {
      while (scanner.next()) {
        if (sorter.sort(scanner, offset + scanner.start) !== undefined) continue;
        for (let cell = 0; cell < scanner.cells && cell < columns.length; cell++)
          add(columns[cell]!.tally, scanner.text(cell));
      }
    } catch (error) {
      if (!(error instanceof NeedMoreBytes)) throw error;
    }
  }
  return columns;
}
