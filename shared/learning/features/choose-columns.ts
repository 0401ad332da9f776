import { InputError } from '../../base/errors.ts';
import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import { findColumn, holdsStrings } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';
import { wordingOf } from '../text/wording.ts';
import type { Selection } from '../training.ts';
import { FREE_TEXT, identifierReason, NAMES_ROWS, NUMBERS_ROWS, wordsOf } from './identifiers.ts';
import { type PreparationSpec, textKeysOf } from './spec.ts';
import { textAsked } from './text-columns.ts';

/**
 * The columns that an analysis learns from. `reserved` ones have another part to play, such as the target, and are
 * neither chosen nor reported. Columns that the recipe lists are taken as they are, in its order. Free text that it
 * does not ask for is taken `always`, or only if there is `nothing else`.
 */
export function chooseColumns(
  spec: PreparationSpec,
  profiles: readonly ColumnProfile[],
  rows: number,
  reserved: readonly string[],
  takeText: 'always' | 'nothing else' = 'always',
): Pick<Selection, 'columns' | 'leftOut'> {
  const excluded = new Set(spec.exclude?.map((name) => findColumn(profiles, name).name));
  const offered = spec.columns ? [...new Set(spec.columns)].map((name) => findColumn(profiles, name)) : profiles;
  requireText(spec, profiles);
  const reasonFor = (profile: ColumnProfile) => {
    if (excluded.has(profile.name)) return 'the recipe excludes it';
    if (spec.columns) return undefined;
    if (profile.missing >= rows) return 'it is empty';
    if (profile.distinct === 1 && profile.missing === 0) return 'it has the same value in every row';
    const asked = textAsked(spec, profile.name);
    if (asked) return undefined;
    const reason = identifierReason(profile, rows);
    if (!(reason === FREE_TEXT || (reason === NAMES_ROWS && mayBeText(profile)))) return reason;
    if (asked === false) return `${FREE_TEXT}, and the recipe's "text" rules its words out`;
    if (takeText === 'always') return undefined;
    return reason === FREE_TEXT ? UNASKED_TEXT : UNASKED_PHRASES;
  };

  const columns: string[] = [];
  const leftOut: Selection['leftOut'] = [];
  for (const profile of offered.filter(({ name }) => !reserved.includes(name))) {
    const reason = reasonFor(profile);
    if (reason === undefined) columns.push(profile.name);
    else leftOut.push({ column: profile.name, reason });
  }
  if (columns.length > 0) return { columns, leftOut };
  // With nothing else in the table, 1, 2, 3 and so on must be the measurement: a dose, or the day of a trial.
  for (const reasons of [[UNASKED_TEXT, UNASKED_PHRASES], [NUMBERS_ROWS]]) {
    const taken = leftOut.filter(({ reason }) => reasons.includes(reason));
    if (taken.length > 0)
      return { columns: taken.map(({ column }) => column), leftOut: leftOut.filter((entry) => !taken.includes(entry)) };
  }
  throw nothingToLearnFrom(leftOut);
}

const HOW_TO_ASK = '; list it under "text: columns" to use its words';
const UNASKED_TEXT = FREE_TEXT + HOW_TO_ASK;
const UNASKED_PHRASES = NAMES_ROWS + HOW_TO_ASK;

export function nothingToLearnFrom(leftOut: Selection['leftOut']): InputError {
  const reasons = leftOut.slice(0, 5).map(({ column, reason }) => ` ${quote(column)} was left out because ${reason}.`);
  return new InputError(
    `there is no column to learn from.${reasons.join('')} Add columns to the file, or name those to use under "columns" in the recipe.`,
  );
}

/** A profile has only the commonest values. Those of reviews are single words, so words that repeat may be text too. */
function mayBeText({ name, type, top = [] }: ColumnProfile): boolean {
  if (type !== 'text') return false;
  const wording = wordingOf(
    wordsOf(name),
    top.map(({ value }) => value),
  );
  if (wording === 'sentences' || wording === 'phrases') return true;
  return wording !== 'codes' && top.filter(({ count }) => count > 1).length >= top.length / 2;
}

function requireText(spec: PreparationSpec, profiles: readonly ColumnProfile[]): void {
  for (const name of textKeysOf(spec).columns ?? []) {
    const { type } = findColumn(profiles, name);
    if (!holdsStrings(type))
      throw new InputError(
        `text: ${quote(name)} holds ${type}s, which have no words. Take it off the list, or give it "type: text" under "read: columns".`,
      );
  }
}
