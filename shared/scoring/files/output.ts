import { csvCell, csvLine } from '../../base/table/csv.ts';
import { cellText } from '../../base/table/table.ts';
import { uniqueNames } from '../../reading/reader/shape/names.ts';
import { answersOf, type Scored } from '../scorer.ts';

/** A table's names and then its scores'. The scores keep theirs, and a column that has one of them gets a suffix. */
export function namesWithScores(own: readonly string[], added: readonly string[]): string[] {
  const unique = uniqueNames([...added, ...own]);
  return [...unique.slice(added.length), ...unique.slice(0, added.length)];
}

/** Writes the new file's rows as they were typed, with the scores after them. */
export class Output {
  readonly #names: readonly string[];
  readonly #factors: number;
  readonly #raw: boolean;

  constructor(names: readonly string[], factors: number, raw: boolean) {
    this.#names = names;
    this.#factors = factors;
    this.#raw = raw;
  }

  header(scored: Scored): string {
    const endings = scored.readsText ? ['', '_effect', '_words'] : ['', '_effect'];
    const factors = Array.from({ length: this.#factors }, (_, i) => endings.map((end) => `factor_${i + 1}${end}`));
    const added = [...answersOf(scored).map(({ name }) => name), ...factors.flat(), 'reason'];
    return csvLine(namesWithScores(this.#names, added), this.#raw);
  }

  /** `row` is undefined for a row that has no score. */
  line(cells: string[], scored: Scored, row: number | undefined, reason: string): string {
    const width = this.#names.length;
    // Surplus cells stay together in the last column, so that nothing is lost and the scores stay in line.
    const surplus = cells.slice(width).some((cell) => cell.trim() !== '');
    let line = '';
    for (let i = 0; i < width; i++)
      line += `${csvCell(surplus && i === width - 1 ? cells.slice(i).join(',') : (cells[i] ?? ''), this.#raw)},`;
    for (const column of answersOf(scored))
      line += `${row === undefined ? '' : csvCell(cellText(column, row), this.#raw)},`;
    for (let i = 0; i < this.#factors; i++) {
      const factor = row === undefined ? undefined : scored.factors![row]![i];
      line += factor ? `${csvCell(factor.column, this.#raw)},${+factor.effect.toPrecision(4)},` : ',,';
      if (scored.readsText) line += `${csvCell(factor?.words?.join(' | ') ?? '', this.#raw)},`;
    }
    return `${line}${csvCell(reason, this.#raw)}\n`;
  }
}
