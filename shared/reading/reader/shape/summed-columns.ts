import { parseDuration } from '../values/duration.ts';
import { isCredit, isDebit, isMoney, SCALES } from '../values/money.ts';
import { NO_CENTS, splitAmount } from '../values/number.ts';
import type { Kind, Row } from './rows.ts';

/** A cell as a bare number, if it is of one sort. */
type Respelling = (cell: string) => string | undefined;

const PROBED_ROWS = 30;

/** `NGN 514.44`, `12.50 DR` and `1.2k`. The digits stay as they are, since the decimal mark is not known yet. */
const asAmount =
  (sided: boolean): Respelling =>
  (cell) => {
    const parts = splitAmount(cell.replace(NO_CENTS, '00'));
    if (!parts?.unit) return undefined;
    let [negative, zeros] = [parts.negative, 0];
    for (const word of parts.unit.split(' ')) {
      if (word.length > 1 && isDebit(word)) negative = !negative;
      else if (word.length > 1 && isCredit(word) && (sided || !SCALES.has(word))) continue;
      else if (SCALES.has(word)) zeros = Math.round(Math.log10(SCALES.get(word)!));
      else if (!isMoney(word)) return undefined;
    }
    return `${negative ? '-' : ''}${parts.digits}${zeros ? `e${zeros}` : ''}`;
  };

/** Sums come out alike whether 7:30 is hours or minutes. */
const asSeconds: Respelling = (cell) => (/\d[:\s]|h/i.test(cell) ? parseDuration(cell, 'm:ss')?.toString() : undefined);

function respellingOf(rows: readonly Row[], column: number): Respelling | undefined {
  const cells = rows.slice(0, PROBED_ROWS).flatMap((row) => row.cells[column] || []);
  const sided = cells.some((cell) => /(?<!\p{L})dr(?!\p{L})/iu.test(cell));
  // Bare numbers may stand among them, as 950 does beside 1.2k.
  const fits = (respell: Respelling) =>
    cells.some(respell) && cells.filter((cell) => respell(cell) ?? /^[\d.,]+$/.test(cell)).length > cells.length * 0.7;
  return [asAmount(sided), asSeconds].find(fits);
}

/** As where 1.5M sums up 120k and 340k. */
function mixesScales(rows: readonly Row[], column: number): boolean {
  const ends = [...rows.slice(0, PROBED_ROWS), ...rows.slice(-PROBED_ROWS)];
  const words = new Set(ends.map(({ cells }) => cells[column]?.match(/(?<![a-z])[a-z]{1,9}$/i)?.[0] ?? ''));
  return words.size > 1 && [...words].some((word) => SCALES.has(word));
}

/** The table with its columns of rarer amounts and of durations as bare numbers. Undefined if it has none. */
export function withSummedColumns(rows: readonly Row[], kinds: readonly Kind[]) {
  // The first column says what a row is about, even where that is a time or a room such as RM101.
  const respellings = kinds.map((kind, at) =>
    at > 0 && (kind === 'text' || (kind === 'number' && mixesScales(rows, at))) ? respellingOf(rows, at) : undefined,
  );
  if (!respellings.some(Boolean)) return undefined;
  return {
    kinds: kinds.map((kind, at) => (respellings[at] ? 'number' : kind)),
    rows: rows.map((row) => ({ ...row, cells: row.cells.map((cell, at) => respellings[at]?.(cell) ?? cell) })),
  };
}
