import { type Column, isStringColumn, type StringColumn } from '../../base/table/table.ts';
import { isPersonal, type Wording, wordingOf } from '../text/wording.ts';
import { mostlyDiffer, wordsOf } from './identifiers.ts';
import { encodeRuleFor } from './rules.ts';
import { MAX_CATEGORIES, type PreparationSpec } from './spec.ts';

const SAMPLED_VALUES = 200;

const wordings = new WeakMap<string[], Wording>();

/** Judged on values from across the column's levels, which all its folds share. */
function wordingOfColumn({ name, levels }: StringColumn): Wording {
  if (!wordings.has(levels)) {
    const length = Math.min(levels.length, SAMPLED_VALUES);
    const values = Array.from({ length }, (_, i) => levels[Math.floor(((i + 0.5) * levels.length) / length)]!);
    wordings.set(levels, wordingOf(wordsOf(name), values));
  }
  return wordings.get(levels)!;
}

/** Whether most of the rows have a value of their own. */
function seldomRepeats({ codes, levels }: StringColumn): boolean {
  const seen = new Uint8Array(levels.length);
  let [present, distinct] = [0, 0];
  for (const code of codes) {
    if (code < 0) continue;
    present++;
    distinct += 1 - seen[code]!;
    seen[code] = 1;
  }
  return mostlyDiffer(distinct, present);
}

/** Whether the recipe says that the column is text, that it is not, or neither. */
export function textAsked({ text }: PreparationSpec, name: string): boolean | undefined {
  if (text === false || text?.exclude?.includes(name)) return false;
  return text?.columns?.includes(name) || undefined;
}

/** `free`: only its words count. `category`: its words count beside its values. Undefined: it is no text. */
export function textUse(column: Column, spec: PreparationSpec): 'free' | 'category' | undefined {
  if (!isStringColumn(column)) return undefined;
  const asked = textAsked(spec, column.name);
  if (asked === false || (!asked && encodeRuleFor(spec, column)?.columns)) return undefined;
  const many = column.levels.length > MAX_CATEGORIES;
  if (!asked && !many && column.type !== 'text') return undefined;
  // Nothing here may depend on the rows, or folds would differ.
  const wording = wordingOfColumn(column);
  if (
    column.type === 'text' ? asked || wording === 'phrases' || wording === 'sentences' : many && wording === 'sentences'
  )
    return 'free';
  const listed = column.type === 'text' && spec.columns?.includes(column.name);
  // "Senior Engineer" is spelled like a name, so values that repeat need the heading of one too.
  const people = wording !== 'phrases' && isPersonal(wordsOf(column.name));
  return asked || listed || (many && wording !== 'codes' && !people) ? 'category' : undefined;
}

export const isFreeText = (column: Column, spec: PreparationSpec) => textUse(column, spec) === 'free';

/** Whether a column whose commonest values could have been text turns out, on all of them, to name its rows. */
export function namesRows(column: Column, spec: PreparationSpec): boolean {
  return column.type === 'text' && !spec.columns && !isFreeText(column, spec) && seldomRepeats(column);
}

export const holdsSentences = (column: Column) => isStringColumn(column) && wordingOfColumn(column) === 'sentences';
