import { quote, quoteList } from '../../../base/text.ts';
import { columnKey, FROM_RECIPE } from '../findings.ts';
import { isMoney } from '../values/money.ts';
import { NO_CENTS, type NumberFormat, parseNumber, splitNumber, WATCHED } from '../values/number.ts';
import { isCurrency, isKnownUnit, isMultiplier, usualUnit } from '../values/units.ts';
import { amountUnits, resultingUnit, scaleFactors, unitsKey } from './amounts.ts';
import { type Candidate, caution, forcesNumber, isTyped, note, ranked, type Tally, tolerance, total } from './cells.ts';
import { tickedChoices } from './choices.ts';
import { areNamedCodes, codeExample, isScale } from './codes.ts';
import { namesDottedCode, namesId } from './column-names.ts';
import { chooseDecimalMark, type FileNumbers } from './decimal-mark.ts';
import { dottedCode } from './dotted-codes.ts';
import { settleLookalike } from './lookalikes.ts';
import type { NumberEvidence } from './number-evidence.ts';
import { nameForUnit } from './unit-words.ts';

/** The accepted units, or undefined when the column mixes them. */
function chooseUnits(column: Candidate, evidence: NumberEvidence): NumberFormat['units'] | undefined {
  const { units, cells } = evidence;
  const given = column.options.units;
  if (given) return Object.entries(given).map(([unit, factor]) => [usualUnit(unit), factor]);
  const amounts = amountUnits(column, evidence);
  if (amounts) return amounts;
  const [main, ...others] = ranked(units).filter((unit) => unit !== '');
  const bare = units.get('') ?? 0;
  if (main === undefined) return [['', 1]];
  const withUnit = units.get(main)!;
  const few = tolerance(cells);
  const bareIsSame = !isMultiplier(main) && (isCurrency(main) || withUnit > few || withUnit >= bare);
  const accepted = bare > 0 && bareIsSame ? [main, ''] : [bare > withUnit ? '' : main];
  const strays = total(units) - accepted.reduce((sum, unit) => sum + units.get(unit)!, 0);
  const named = [main, ...others];
  const key = columnKey(column.name, 'units');
  const mixed = strays > few / 2 && (strays > few || named.filter(isKnownUnit).length > 1);
  if (mixed && column.options.type !== 'number') {
    const money = named.every((unit) => unit.length > 1 && isMoney(unit));
    if (!money && (named.length > 8 || !named.some(isKnownUnit))) return undefined;
    const example = unitsKey(
      scaleFactors(units) ??
        (named.join() === '%'
          ? [
              ['%', 1],
              ['', 100],
            ]
          : [
              ['g', 1],
              ['kg', 1000],
            ]),
    );
    caution(
      column,
      'mixed-units',
      `Column ${quote(column.name)} mixes units (${quoteList(named)}${bare > 0 ? ', and numbers with none' : ''}), so ` +
        `it is kept as text. To read it as numbers, give each unit's factor in ${key}, such as ${example}.`,
    );
    return undefined;
  }
  if (strays > 0 && named.some((unit) => !accepted.includes(unit) && isKnownUnit(unit))) {
    caution(
      column,
      'mixed-units',
      `Column ${quote(column.name)} has a few cells in other units than the rest (${quoteList(named)} occur). They ` +
        `count as bad cells. To convert them instead, give each unit's factor in ${key}, such as { g: 1, kg: 1000 }.`,
    );
  } else if (accepted.length > 1 && !isCurrency(main)) {
    caution(
      column,
      'mixed-units',
      `In column ${quote(column.name)}, some numbers are in ${quote(main)} and some name no unit. All were taken to ` +
        `be in ${quote(main)}. To confirm or change that, set ${key}, such as { ${JSON.stringify(main)}: 1, "": 1 }.`,
    );
  }
  return accepted.map((unit) => [unit, 1]);
}

function warnMostlyNumbers(column: Candidate, misfits: Tally, cells: number): void {
  if (total(misfits) > cells * 0.4 || column.values.size - misfits.size < 10) return;
  caution(
    column,
    'mostly-numbers',
    `Column ${quote(column.name)} holds mostly numbers, but ${Math.round((100 * total(misfits)) / cells)}% of its ` +
      `cells are not (${quoteList(ranked(misfits), 3)}), so it is kept as text. To read it as numbers, set ` +
      `${columnKey(column.name, 'type')} to number, or list those cells under read.missing.`,
  );
}

/** What the column's spelling adds to its format. */
function spellingOf(column: Candidate): Pick<NumberFormat, 'noCents' | 'watch'> {
  const { name, values, trained } = column;
  const texts = [...values.keys()];
  const dashed = texts.find((text) => NO_CENTS.test(text));
  if (trained?.number?.noCents || (dashed && !trained)) return { noCents: true };
  if (dashed) {
    const seen = `In column ${quote(name)}, ${quote(dashed)} was read as negative, which is how this model reads a dash after a number.`;
    caution(
      column,
      'ambiguous-number',
      `${seen} If it stands for no cents, take it off, or train the model again on such amounts.`,
    );
  }
  const dotted = namesDottedCode(name) && texts.some((text) => text.includes('.'));
  const watch = dotted ? 'dotted' : namesId(name) ? 'ids' : undefined;
  return watch && isTyped(column) && !texts.some((text) => WATCHED[watch].test(text)) ? { watch } : {};
}

/** The column's number format, or why it has none when that is worth saying. */
export function inferNumber(column: Candidate, evidence: NumberEvidence, file: FileNumbers) {
  const forced = forcesNumber(column);
  if (!forced) {
    const choices = tickedChoices(column, file.markBesideLists);
    // With many long lists the column was never numbers, so a recipe cannot count on them.
    const listed =
      choices && settleLookalike(evidence.mostlyNumbers ? column : { ...column, computed: false }, choices);
    if (listed) return listed;
    if (!evidence.mostlyNumbers) warnMostlyNumbers(column, evidence.bad, evidence.cells);
    if (!evidence.mostlyNumbers || isScale(column, evidence)) return undefined;
    const code = codeExample(column, evidence);
    if (code) return `codes such as ${quote(code)} stay as typed`;
    const lookalike = isTyped(column) && (dottedCode(column) ?? nameForUnit(column, evidence));
    const label = lookalike && settleLookalike(column, lookalike);
    if (label) return label;
  }
  // Parquet's type says how the cells are stored, not that they are amounts.
  const open = !forced || (column.typeFrom === 'file' && !column.options.units);
  if (open && areNamedCodes(column)) return 'its name and its repeating whole numbers are those of codes';
  const units = chooseUnits(column, evidence);
  if (!units) return undefined;
  const decimal = chooseDecimalMark(column, evidence, file) ?? (forced ? '.' : undefined);
  if (!decimal) return 'its numbers are damaged';
  const grouped = forced || evidence.grouped[decimal];
  const number: NumberFormat = {
    decimal,
    units,
    codes: forced || evidence.codes.weight > 0,
    grouped,
    ...spellingOf(column),
  };

  const wrongMark =
    evidence.only[decimal === '.' ? ',' : '.'].weight + (decimal === '.' ? evidence.manyPoints.weight : 0);
  if (!forced && wrongMark + total(evidence.bad) > tolerance(evidence.cells)) {
    const misfits = new Map([...column.values].filter(([text]) => parseNumber(text, number) === undefined));
    const example = [...misfits.keys()].find((text) => splitNumber(text));
    caution(
      column,
      'ambiguous-number',
      `Column ${quote(column.name)} mixes decimal points and decimal commas (${quote(example ?? '')} differs from ` +
        `the rest), so it is kept as text. Make them agree, or set ${columnKey(column.name, 'type')} to number and ` +
        `${columnKey(column.name, 'decimal')} to the right mark.`,
    );
    return undefined;
  }
  const unit = resultingUnit(units);
  if (unit) note(column, 'Unit', unit, column.options.units ? FROM_RECIPE : 'it was taken off the numbers', 'units');
  if (!forced && number.codes) {
    note(column, 'Code-like cells', 'read as numbers', `${quote(evidence.codes.example)} is unlike the rest`, 'type');
  }
  return { number, unit };
}
