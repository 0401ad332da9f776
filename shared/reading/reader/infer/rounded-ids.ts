import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { type Candidate, caution, total } from './cells.ts';
import { namesId, namesMeasure, namesMoney } from './column-names.ts';

/** A spreadsheet shows whole numbers of 12 digits or more so, and saves what it shows. */
const SHORTENED = /^[1-9](?:[.,](\d+))?E\+(1[1-9]|2\d)$/i;

function shortened({ name, values, stored }: Candidate): string | undefined {
  const parts = [...values.keys()].flatMap((text) => {
    const [, fraction = '', exponent] = text.match(SHORTENED) ?? [];
    return exponent && fraction.length < +exponent ? [{ text, digits: fraction.length, exponent }] : [];
  });
  if (parts.length === 0 || namesId(name)) return parts[0]?.text;
  // Ids share their length and first digits, so that many rows come to have the same one. Amounts vary.
  const alike =
    parts.length === values.size && new Set(parts.map(({ text, exponent }) => text[0] + exponent)).size === 1;
  const general = Math.max(0, ...new Set(parts.map(({ digits }) => digits))) === 5 && +parts[0]!.exponent < 20;
  return !stored && alike && general && total(values) >= 2 * values.size ? parts[0]!.text : undefined;
}

/** A spreadsheet keeps 15 digits of a number, and a double up to 17. The rest become zeros. */
function zeroed({ name, values }: Candidate): string | undefined {
  const long = [...values.keys()].filter((text) => text.length > 15 && /^[1-9]\d+$/.test(text));
  if (namesId(name)) return long.length >= 3 && long.every((text) => /^\d{15,17}0+$/.test(text)) ? long[0] : undefined;
  // Times in nanoseconds and round amounts end in more zeros than that.
  const cut = long.length >= 5 && long.every((text) => /^\d{15}0+$/.test(text));
  return cut && long.some((text) => text[14] !== '0') ? long[0] : undefined;
}

/** Warns of ids whose last digits a spreadsheet has rounded away. */
export function warnRoundedIds(column: Candidate): void {
  if (!namesId(column.name) && (namesMeasure(column.name) || namesMoney(column.name))) return;
  const example = shortened(column) ?? zeroed(column);
  if (!example) return;
  const key = columnKey(column.name, 'type');
  caution(
    column,
    'damaged-numbers',
    `Column ${quote(column.name)} has values such as ${quote(example)}, which look like long ids that a spreadsheet has ` +
      'rounded. Their last digits are lost, so different ids may now be the same. Export the column again from its ' +
      `source, as text. To use it as it is, set ${key} to category, or to number if it holds amounts.`,
  );
}
