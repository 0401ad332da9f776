import { InputError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { quote } from '../base/text.ts';

const isPlain = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Gives the parts of nested objects dotted keys, as a JSON file's columns have. An object under a `whole` key stays. */
export function flattened(row: object, whole: ReadonlySet<string> = new Set()): object {
  if (typeof row !== 'object' || row === null || Array.isArray(row) || !Object.values(row).some(isPlain)) return row;
  const cells = new Map<string, unknown>();
  const add = (object: object, prefix: string, parents: readonly object[]) => {
    for (const [key, value] of Object.entries(object)) {
      const name = prefix + key;
      const opens = isPlain(value) && !whole.has(name) && parents.length < LIMITS.jsonDepth && !parents.includes(value);
      if (opens) add(value, `${name}.`, [...parents, value]);
      else if (cells.has(name))
        throw new InputError(`A row has two values for ${quote(name)}, one of them nested. Rename one.`);
      else cells.set(name, value);
    }
  };
  add(row, '', [row]);
  return Object.fromEntries(cells);
}
