import { InputError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { count } from '../../../base/text.ts';

/** `place` is the file, with the line if it is known. */
export function pastLimit(limit: 'depth' | 'keys', place: string): InputError {
  return new InputError(
    limit === 'depth'
      ? `${place}: values are nested more than ${LIMITS.jsonDepth} deep, which is the limit. Flatten them, or leave them out.`
      : `${place}: the records have more keys than the limit of ${count(LIMITS.columns, 'column')} allows. If ids or ` +
          'dates serve as keys, make them values instead; otherwise leave out the keys that you do not need.',
  );
}

export const brokenJson = (place: string, cause: string) =>
  new InputError(
    `${place}: ${cause}, so it is not valid JSON. Mend it or export it again. In JSON Lines, with one record to a ` +
      'line, a broken record costs only its own row.',
  );
