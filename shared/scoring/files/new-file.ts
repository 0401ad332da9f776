import { InputError, isInputError } from '../../base/errors.ts';
import type { Source } from '../../base/store/store.ts';
import { holdsStrings } from '../../base/table/table.ts';
import { count } from '../../base/text.ts';
import type { Spool } from '../../reading/reader/container/unpack.ts';
import { type Findings, noFindings } from '../../reading/reader/findings.ts';
import { inferFormats, type SampledColumn } from '../../reading/reader/infer/infer-formats.ts';
import { allKeys } from '../../reading/reader/json/layout.ts';
import { detectLayout, type Layout, lacksNames } from '../../reading/reader/layout.ts';
import { openText, type Text } from '../../reading/reader/open-text.ts';
import { optionsFor, type ReadOptions } from '../../reading/reader/options.ts';
import type { Wanted } from '../../reading/reader/read-shard.ts';
import { sampleColumns } from '../../reading/reader/sample.ts';
import type { ColumnFormat } from '../../reading/reader/values/format.ts';
import type { SourceColumn } from '../model-file.ts';
import type { Scorer } from '../scorer.ts';
import { lackingColumns, lackingHeader, locateSources } from '../sources.ts';
import { percentWarnings } from './percentages.ts';

/** How to read a file that is to be scored. `wanted` goes with `sources`. */
export interface NewFile {
  source: Source;
  /** Where `source` lies in the spool, when it is not the upload itself. */
  key?: string;
  layout: Layout;
  sources: SourceColumn[];
  wanted: Wanted[];
  findings: Findings;
}

/** Without headers, only the count of columns can show that they are the training file's, with or without its target. */
function byPosition(layout: Layout, { file, forTarget }: Scorer, name: string): Layout {
  const { shape } = layout;
  const all = file.positions;
  if (!all || !lacksNames(layout)) return layout;
  const withoutTarget = all.filter((column) => !forTarget.some((source) => source.name === column));
  const names = [all, withoutTarget].find(({ length }) => length === shape.minCells || length === shape.names.length);
  if (names) return { ...layout, shape: { ...shape, names, minCells: names.length } };
  const or = withoutTarget.length < all.length ? `, or ${withoutTarget.length} without the target` : '';
  throw new InputError(
    `${name} has ${count(shape.minCells, 'column')} and no header, so they cannot be matched with those of the training file. ` +
      `Give it the same ${all.length} columns in the same order${or}.`,
  );
}

/** The first way of reading the file under which it has the model's columns. */
function findLayout(text: Text, scorer: Scorer, given: ReadOptions) {
  const ways: ReadOptions[] = [
    given,
    {},
    scorer.file.read,
    { header: true },
    { header: 2 },
    { header: true, skip: 0 },
    { header: false },
  ];
  let firstFault: unknown;
  for (const way of ways) {
    try {
      const findings = noFindings();
      const layout = byPosition(detectLayout(text, { index: 'keep', ...way }, findings), scorer, text.source.name);
      const { names } = layout.shape;
      const positions = locateSources(scorer.required, names);
      const lacking = scorer.required.filter((_, index) => positions[index]! < 0);
      if (lacking.length === 0) return { layout, findings };
      const unnamed = lacksNames(layout) && lacking.some(({ name }) => !/^column_\d+$/.test(name));
      firstFault ??= unnamed
        ? lackingHeader(text.source.name, scorer.required)
        : lackingColumns(text.source.name, lacking, names);
    } catch (error) {
      if (!isInputError(error)) throw error;
      firstFault ??= error;
    }
  }
  throw firstFault;
}

/** Pins the type and the units to those of training. The spelling is the new file's own affair. */
function pinned(column: SampledColumn, { format }: SourceColumn): SampledColumn {
  const units = format.number?.units.filter(([unit]) => unit !== '') ?? [];
  const options = {
    ...column.options,
    type: format.type,
    units:
      column.options.units ?? (units.length > 0 ? { '': 1, ...Object.fromEntries(format.number!.units) } : undefined),
    missing: [...format.missing, ...(column.options.missing ?? [])],
  };
  return { ...column, options, typeFrom: undefined, trained: format };
}

/** Where the new file leaves the decimal mark or the order of a date open, the training file's holds. */
function inferLikeTraining(sample: SampledColumn[], trained: Map<number, ColumnFormat>, delimiter: string) {
  // Left untyped, an ambiguous date gives a warning where a date column would give an error.
  const open = sample.map((column) =>
    column.options.type === 'date' ? { ...column, options: { ...column.options, type: undefined } } : column,
  );
  const doubts = inferFormats(open, delimiter).map(({ findings }) => findings.warnings.map(({ code }) => code));
  const settled = sample.map((column, position): SampledColumn => {
    const { number, date } = trained.get(position) ?? {};
    if (doubts[position]!.includes('ambiguous-date') && date?.order)
      return { ...column, options: { ...column.options, date_order: date.order } };
    const proven = number && (number.decimal === ',' || number.grouped);
    return doubts[position]!.includes('ambiguous-number') && proven
      ? { ...column, options: { ...column.options, decimal: number.decimal } }
      : column;
  });
  return inferFormats(settled, delimiter);
}

/** The sample has not seen every cell, so the format accepts all that its type allows. */
function widen(found: ColumnFormat, { format }: SourceColumn): ColumnFormat {
  const { name, labels, notMissing, spellings } = format;
  if (holdsStrings(format.type)) return { ...found, name, notMissing, spellings };
  // A month is no value for a model that was trained on days.
  const date = found.date && { ...found.date, time: true, months: format.date?.months };
  return { ...found, name, labels, notMissing, date, time: format.time };
}

/** The training file's sheet, list of records and code page hold for a new file where they suit it. */
async function openLikeTraining(upload: Source, trained: ReadOptions, given: ReadOptions, spool: Spool) {
  const open = async (options: ReadOptions) => {
    const opening = noFindings();
    return { options, opening, text: await openText(upload, options, spool, opening) };
  };
  const inherited = (['sheet', 'records'] as const).filter(
    (key) => trained[key] !== undefined && (given[key] ?? trained[key]) === trained[key],
  );
  const placed = (from: ReadOptions) => ({ ...given, ...Object.fromEntries(inherited.map((key) => [key, from[key]])) });
  const first = await open(placed(trained)).catch((error) => {
    if (inherited.length === 0 || !isInputError(error)) throw error;
    return open(placed({}));
  });
  const guessed = !given.encoding && first.opening.warnings.some(({ code }) => code === 'encoding-guessed');
  return guessed && trained.encoding ? open({ ...first.options, encoding: trained.encoding }) : first;
}

async function openWithColumns(upload: Source, scorer: Scorer, given: ReadOptions, spool: Spool) {
  const { opening, text: opened } = await openLikeTraining(upload, scorer.file.read, given, spool);
  // Scored rows are written as they are read, so every key must be known before the first.
  const sampled = opened.json === 'objects' && !opened.windows[0]!.last;
  const text = sampled ? { ...opened, keys: await allKeys(opened.source) } : opened;
  try {
    return { opening, text, ...findLayout(text, scorer, given) };
  } catch (error) {
    // One JSON record with nested parts can pass for a table.
    const placed = opening.decisions.some(({ subject }) => subject === 'Records');
    if (!placed || given.orient || given.records || !isInputError(error)) throw error;
    const single = noFindings();
    const row = await openText(upload, { ...given, orient: 'single' }, spool, single);
    try {
      return { opening: single, text: row, ...findLayout(row, scorer, given) };
    } catch {
      throw error;
    }
  }
}

/** `given` are overrides from a recipe. */
export async function planNewFile(upload: Source, scorer: Scorer, given: ReadOptions, spool: Spool): Promise<NewFile> {
  const { opening, text, layout, findings } = await openWithColumns(upload, scorer, given, spool);
  const all = [...scorer.required, ...scorer.forTarget];
  const located = locateSources(all, layout.shape.names);
  const sources = located.includes(-1) ? scorer.required : all;
  const positions = located.slice(0, sources.length);
  const columns = sampleColumns(text, layout, given);
  const sample = columns.map((column, position) => {
    const source = sources[positions.indexOf(position)];
    // Other columns still show the file's habits, but must not fail on a recipe that was written for training.
    return source ? pinned(column, source) : { ...column, options: optionsFor({}, column.name) };
  });
  const trained = new Map(sources.map(({ format }, index) => [positions[index]!, format]));
  const inferred = inferLikeTraining(sample, trained, layout.dialect.delimiter);
  const own = positions.map((position) => inferred[position]!.findings);
  for (const [index, { format }] of sources.entries()) {
    const { mean } = scorer.file.statistics.columns.find((column) => column.name === format.name) ?? {};
    if (mean !== undefined) own[index]!.warnings.push(...percentWarnings(columns[positions[index]!]!, format, mean));
  }
  return {
    source: text.source,
    key: text.key,
    layout,
    sources,
    wanted: sources.map((source, index) => ({
      position: positions[index]!,
      format: widen(inferred[positions[index]!]!.format, source),
    })),
    findings: {
      decisions: [opening, findings, ...own].flatMap(({ decisions }) => decisions),
      warnings: [opening, findings, ...own]
        .flatMap(({ warnings }) => warnings)
        .filter(({ code }) => code !== 'merged-categories'),
    },
  };
}
