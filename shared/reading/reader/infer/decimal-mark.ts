import { quote } from '../../../base/text.ts';
import { columnKey, FROM_RECIPE } from '../findings.ts';
import type { DecimalMark } from '../values/number.ts';
import { type Candidate, caution, note } from './cells.ts';
import type { NumberEvidence } from './number-evidence.ts';

export interface FileNumbers {
  delimiter: string;
  /** The decimal mark, when all the columns that prove one agree. */
  mark: DecimalMark | undefined;
  /** The same, leaving out the columns whose commas could be those of lists. */
  markBesideLists: DecimalMark | undefined;
}

const markName = (mark: DecimalMark) => (mark === '.' ? 'point' : 'comma');

function guess(column: Candidate, { ambiguous }: NumberEvidence, delimiter: string): DecimalMark {
  const { example } = ambiguous[','].weight > 0 ? ambiguous[','] : ambiguous['.'];
  const hasComma = example.includes(',');
  // Programs separate cells with semicolons where the comma is taken by decimals.
  // No number format writes both 12.500 and 980 unless the point groups thousands.
  const texts = [...column.values.keys()];
  const grouped = texts.some((text) => /\.\d\d0$/.test(text)) && texts.some((text) => /^[1-9]\d{0,2}$/.test(text));
  const mark = delimiter === ';' && (hasComma || grouped) ? ',' : '.';
  if (!hasComma && delimiter !== ';') return mark;
  const reading = example.includes(mark) ? 'is the decimal mark' : 'separates thousands';
  caution(
    column,
    'ambiguous-number',
    `In column ${quote(column.name)}, ${quote(example)} could be a decimal or a number in the thousands, and nothing ` +
      `else in the file tells which. It was read as if the ${hasComma ? 'comma' : 'point'} ${reading}. To settle ` +
      `it, set read.decimal (or ${columnKey(column.name, 'decimal')}) to "." or ",".`,
  );
  return mark;
}

/** Undefined when the numbers are damaged past reading. */
export function chooseDecimalMark(column: Candidate, evidence: NumberEvidence, file: FileNumbers) {
  const settle = (mark: DecimalMark, reason: string) => {
    if (mark === ',' || evidence.grouped[mark]) note(column, 'Decimal mark', markName(mark), reason, 'decimal');
    return mark;
  };
  if (column.options.decimal) return settle(column.options.decimal, FROM_RECIPE);
  const proven = evidence.provenMark;
  if (proven) return settle(proven, `${quote(evidence.only[proven].example)} can be read no other way`);
  const { manyPoints, ambiguous, only } = evidence;
  if (manyPoints.weight > 0) {
    if (file.mark !== '.' && only['.'].weight === 0)
      return settle(',', `${quote(manyPoints.example)} has thousands points`);
    caution(
      column,
      'damaged-numbers',
      `Column ${quote(column.name)} has values such as ${quote(manyPoints.example)}, with several points, although ` +
        'this file uses the point for decimals. A spreadsheet has probably turned decimals into thousands, and ' +
        'the true values cannot be told, so the column is kept as text. Export it again from its source, or, if ' +
        `they really are thousands, set ${columnKey(column.name, 'decimal')} to ",".`,
    );
    return undefined;
  }
  if (ambiguous['.'].weight + ambiguous[','].weight === 0) return '.';
  if (file.mark) return settle(file.mark, 'the other columns use it');
  return settle(guess(column, evidence, file.delimiter), 'a guess: the cells can be read either way');
}
