import { LIMITS } from '../../../base/limits.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import { count } from '../../../base/text.ts';
import type { Head } from './head.ts';
import { columnOf, rowOf } from './references.ts';
import { rowTooLong, tooLarge } from './refusals.ts';

interface Merge {
  column: number;
  top: number;
  bottom: number;
}

const MOST_HEADER_ROWS = 4;
const TOP_ROWS = 10_000;

/** A sheet's merged cells. Only a range's first cell holds the value, but the user sees it beside each of its rows. */
export class Merges {
  /** How many cells were filled in each column. */
  readonly filled = new Map<number, number>();
  readonly #place: string;
  readonly #head: Head;
  readonly #down: Merge[] = [];
  /** Those of the first rows that have a label across several columns. */
  readonly #across = new Set<number>();

  constructor(place: string, head: Head) {
    this.#place = place;
    this.#head = head;
  }

  add(range: string): void {
    const [from = '', to = from] = range.split(':', 2);
    const [column, top, bottom] = [columnOf(from), rowOf(from), rowOf(to)];
    if (columnOf(to) > column && top < TOP_ROWS) this.#across.add(top);
    const limit = toFit(LIMITS.mergedRanges);
    if (column >= 0 && bottom > top && this.#down.push({ column, top, bottom }) > limit) {
      throw tooLarge(this.#place, `over ${count(limit, 'merged range')}`, `Unmerge them.${moreMemoryHint()}`);
    }
  }

  /** Those among the data, last first. Titles and the header keep their value in the first cell, as in Excel's CSV. */
  #amongData(): Merge[] {
    const head = this.#head;
    const first = head.header?.number ?? 0;
    let last = first;
    // Under a label that spans columns comes another row of names.
    while (this.#across.has(last) && !head.holdsValues(last + 1) && last < first + MOST_HEADER_ROWS - 1) last++;
    this.#down.sort((a, b) => a.top - b.top);
    // A name that is merged down takes the header with it.
    for (const { top, bottom } of this.#down)
      if (top <= last && bottom > last && !head.holdsValues(bottom)) last = bottom;
    // A table with no header has values in its first row, as in the next.
    const isData = ({ top, bottom }: Merge) =>
      top > last || (top >= first && head.holdsValues(top) && head.holdsValues(bottom) && bottom > last);
    return this.#down.filter(isData).reverse();
  }

  /** A function that repeats merged values in the rows that it is given, which must come in order. */
  filler(): (cells: string[], row: number) => void {
    const waiting = this.#amongData();
    const open = new Map<number, { bottom: number; text: string }>();
    return (cells, row) => {
      let length = 0;
      for (const [column, { bottom, text }] of open) {
        if (bottom < row) open.delete(column);
        else if (!cells[column]) {
          cells[column] = text;
          length += text.length;
          this.filled.set(column, (this.filled.get(column) ?? 0) + 1);
        }
      }
      if (length > LIMITS.rowBytes) throw rowTooLong(this.#place, row);
      while (waiting.length > 0 && waiting.at(-1)!.top <= row) {
        const { column, top, bottom } = waiting.pop()!;
        const text = cells[column];
        if (top === row && text) open.set(column, { bottom, text });
      }
    };
  }
}
