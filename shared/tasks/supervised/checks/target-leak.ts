import { type Column, cellsOf, findColumn } from '../../../base/table/table.ts';
import type { TargetColumn } from '../training/target.ts';
import { classFormula, classIndicators, pairLookup } from './target-leak/class-combinations.ts';
import { banded, cutOff, noisyCode } from './target-leak/cuts.ts';
import { isTrait, onePerEntity } from './target-leak/entities.ts';
import { type Evidence, type Finding, gatherEvidence, type Leak, type Suspect } from './target-leak/evidence.ts';
import { filledForOne } from './target-leak/filled.ts';
import { formula } from './target-leak/formula.ts';
import { loneGiveaway } from './target-leak/lone-giveaway.ts';
import { lookup, marker } from './target-leak/lookups.ts';
import { monotone, nearCopy } from './target-leak/monotone.ts';
import { rank, rankInGroups } from './target-leak/ranks.ts';
import { standouts } from './target-leak/standouts.ts';
import { quotedNumber, tellingWords } from './target-leak/words.ts';

export { headline, leakWarning, unusedLeakWarning } from './target-leak/warnings.ts';
export type { Leak };

type Test = (suspect: Suspect, evidence: Evidence) => Finding;

/** Ways for one column to give the target away. The first that fits describes it. */
const SINGLE: Test[] = [lookup, monotone, marker, nearCopy, cutOff, banded, noisyCode];

/** Tests that look at all columns that are still unsuspected. */
const JOINT: ((suspects: Suspect[], evidence: Evidence) => Leak | undefined)[] = [
  formula,
  classIndicators,
  classFormula,
  pairLookup,
  loneGiveaway,
];

/** Weaker signs. They come last, so that they take no column away from a formula. */
const SUSPICIONS: Test[] = [rank, rankInGroups, filledForOne, tellingWords, quotedNumber];

/** For identifiers, counters and text. Look-ups and cuts would only find their entities, or how the file is sorted. */
const ASIDE: Test[] = [nearCopy, ...SUSPICIONS];

const MAX_JOINT_LEAKS = 3;

/**
 * Columns from which the target can be read off, judged on a sample of `rows`, which should hold no copies.
 * The tests look for the marks of a definition (exactness, a sharp edge, the target's own scale), not for a high score.
 * `aside` are columns that the model is not offered. Rows with the same number in `units` are one entity. `texts` are
 * those of `columns` that hold free text.
 */
export function findLeaks(
  columns: Column[],
  target: TargetColumn,
  rows: Uint32Array,
  seed: number,
  aside: Column[] = [],
  units?: Int32Array,
  texts: Column[] = [],
): Leak[] {
  const all = [...columns, ...aside];
  const unused = new Set(aside.map(({ name }) => name));
  const free = new Set(texts.map(({ name }) => name));
  const examine = (among: Uint32Array) => leaksIn(gatherEvidence(all, target, among, seed), unused, free);
  const cases = units ? onePerEntity(rows, units, seed) : rows;
  if (!units || cases.length === rows.length) return examine(rows);

  // An entity's rows are one piece of evidence about anything that stays the same for it, however many they are.
  if (isTrait(target.values, rows, units)) return examine(cases);
  const leaks = examine(rows);
  const doubtful = leaks.filter((leak) =>
    leak.columns.every((name) => isTrait(cellsOf(findColumn(all, name)), rows, units)),
  );
  if (doubtful.length === 0) return leaks;
  const confirmed = examine(cases).flatMap((leak) => leak.columns);
  return leaks.filter((leak) => !doubtful.includes(leak) || leak.columns.every((name) => confirmed.includes(name)));
}

function leaksIn(evidence: Evidence, unused: Set<string>, free: Set<string>): Leak[] {
  const offered = evidence.suspects.filter(({ name }) => !unused.has(name) && !free.has(name));
  const aside = evidence.suspects.filter(({ name }) => unused.has(name));
  const singly = (suspects: Suspect[], tests: Test[]) =>
    suspects.flatMap((suspect): Leak[] => {
      const found = firstFinding(tests, suspect, evidence);
      return found ? [{ ...found, columns: [suspect.name] }] : [];
    });
  const leaks = singly(offered, SINGLE);
  const unsuspected = () => offered.filter(({ name }) => !leaks.some((leak) => leak.columns.includes(name)));
  for (let round = 0; round < MAX_JOINT_LEAKS; round++) {
    const rest = unsuspected();
    const found = firstFinding(JOINT, rest, evidence);
    if (!found) break;
    leaks.push({ ...found, columns: rest.map(({ name }) => name).filter((name) => found.columns.includes(name)) });
  }
  leaks.push(...singly(unsuspected(), SUSPICIONS));
  leaks.push(...standouts(unsuspected(), evidence));
  leaks.push(
    ...singly(
      evidence.suspects.filter(({ name }) => free.has(name)),
      ASIDE,
    ),
  );
  return [...leaks, ...singly(aside, ASIDE).map((leak): Leak => ({ ...leak, unused: true }))];
}

function firstFinding<Subject, Found>(
  tests: ((subject: Subject, evidence: Evidence) => Found | undefined)[],
  subject: Subject,
  evidence: Evidence,
): Found | undefined {
  return tests.reduce<Found | undefined>((found, test) => found ?? test(subject, evidence), undefined);
}
