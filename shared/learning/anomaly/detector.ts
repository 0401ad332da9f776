import type { Table } from '../../base/table/table.ts';
import { type Crowd, judgeWhole } from './crowd.ts';
import { type RangeCheck, readRange } from './readers/range.ts';
import { type RarityCheck, readRarity } from './readers/rarity.ts';
import type { Reader } from './readers/reader.ts';
import { type RelationCheck, readRelation } from './readers/relation.ts';

export type Check = RangeCheck | RarityCheck | RelationCheck;

export interface Detector {
  crowd: Crowd;
  /** Each `discount` is taken off its check's surprise. */
  checks: { check: Check; discount: number }[];
  /** Below this surprise a check counts for less and less, as ordinary rows are better ranked as wholes. */
  fullFrom: number;
}

export function readersOf({ checks }: Detector, table: Table): (Reader & { check: Check })[] {
  return checks.map(({ check, discount }) => {
    const reader =
      check.kind === 'range'
        ? readRange(check, table)
        : check.kind === 'rarity'
          ? readRarity(check, table)
          : readRelation(check, table);
    return { ...reader, check, surprise: (row) => reader.surprise(row) - discount };
  });
}

/** What a check's surprise counts for in the score. */
export const counted = ({ fullFrom }: Detector, surprise: number) => surprise - 2 * Math.max(0, fullFrom - surprise);

export const rounded = (score: number) => Math.round(1e4 * score) / 1e4;

/** Each row's greatest surprise, as a whole or in any check. It depends on that row alone. */
export function scoreRows(detector: Detector, table: Table): Float64Array {
  const { crowd, fullFrom } = detector;
  const { blended, remote } = judgeWhole(crowd, table);
  // The blend comes ever closer to `fullFrom` and never reaches it.
  const scores = blended.map((own) => (own < fullFrom - 1 ? own : fullFrom - 1 / (own - fullFrom + 2)));
  for (const surprise of [
    (row: number) => remote[row]!,
    ...readersOf(detector, table).map((reader) => reader.surprise),
  ])
    for (let row = 0; row < table.rows; row++) scores[row] = Math.max(scores[row]!, counted(detector, surprise(row)));
  return scores.map(rounded);
}
