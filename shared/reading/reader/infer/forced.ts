import { InputError } from '../../../base/errors.ts';
import { holdsStrings } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { type ColumnFormat, valueParser } from '../values/format.ts';
import { type Candidate, isForModel, ranked, total } from './cells.ts';

/**
 * Refuses a recipe's type or units that would blank a whole column. A sample of a sparse column may have missed the
 * cells that fit, so it waits for the whole file. One lone remark in an empty column is only a bad cell.
 */
export function requireFit(column: Candidate, format: ColumnFormat): void {
  const { name, typeFrom, options, raw, values } = column;
  const byUnits = options.units !== undefined && format.number !== undefined && !isForModel(column);
  if ((typeFrom !== 'recipe' && !byUnits) || holdsStrings(format.type)) return;
  if (total(values) <= total(raw) / 2 && (column.partial || total(values) <= 1)) return;
  const parse = valueParser(format);
  for (const text of values.keys()) if (parse(text) !== undefined) return;
  const kind = { number: 'a number', date: 'a date', boolean: 'yes or no' }[format.type];
  const given = byUnits ? `${columnKey(name, 'units')} is set` : `${columnKey(name, 'type')} is ${format.type}`;
  throw new InputError(
    `${given}, but no cell of column ${quote(name)} can be read as ${kind}${byUnits ? ' in those units' : ''}: it ` +
      `holds cells such as ${quote(ranked(values)[0]!)}. Remove that key, or rewrite the cells` +
      `${format.date ? ' in a form such as 2024-01-31' : ''}.`,
  );
}
