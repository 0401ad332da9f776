import { divide } from './cuts.ts';
import { type Evidence, type Finding, type Grouping, groupSizes, type Suspect, surprise } from './evidence.ts';

export interface Agreement {
  /** The share of rows whose value also occurs in another row. The other figures are about those. */
  coverage: number;
  /** How often the other rows with the same value mostly have this row's target. */
  accuracy: number;
  /** The share of plain guessing's mistakes that this avoids. */
  skill: number;
  /** The log of how unlikely such a match would be by chance. */
  surprise: number;
  oneToOne: boolean;
}

/** The most cells of a table of counts. Beyond it, few of them would be used. */
const MOST_CELLS = 512;

/** By code and then by the target's code, both in order of first appearance: how many rows have the pair. */
function crossCounts(codes: Int32Array, { codes: labels, levels }: Grouping): Map<number, Map<number, number>> {
  const cells = new Map<number, Map<number, number>>();
  const add = (row: number, rows: number) => {
    const counts = cells.get(codes[row]!) ?? cells.set(codes[row]!, new Map()).get(codes[row]!)!;
    counts.set(labels[row]!, (counts.get(labels[row]!) ?? 0) + rows);
  };
  const table = new Uint32Array(MOST_CELLS);
  const firsts: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    const cell = codes[row]! * levels + labels[row]!;
    if (codes[row]! >= 0 && (cell >= MOST_CELLS || table[cell]!++ === 0)) firsts.push(row);
  }
  for (const row of firsts) add(row, table[codes[row]! * levels + labels[row]!] ?? 1);
  return cells;
}

/** How well the target can be looked up from `codes`, leaving each row out of its own look-up. */
export function agreement(codes: Int32Array, target: Grouping): Agreement {
  const cells = crossCounts(codes, target);
  const sizes = new Array<number>(target.levels).fill(0);
  const seen = new Set<number>();
  let [pairs, covered, right] = [0, 0, 0];
  for (const counts of cells.values()) {
    const ranked = [...counts].sort((a, b) => b[1] - a[1]);
    const [[commonest, most], second = 0] = [ranked[0]!, ranked[1]?.[1]];
    pairs += counts.size;
    for (const label of counts.keys()) seen.add(label);
    if (most + second === 1) continue;
    // One row of each value could have had any target, so it is no evidence.
    for (const [label, rows] of ranked) sizes[label]! += rows - +(label === commonest);
    covered += ranked.reduce((sum, [, rows]) => sum + rows, 0);
    right += most - 1 > second ? most : 0;
  }
  const accuracy = right / covered;
  const chance = Math.max(...sizes) / sizes.reduce((sum, size) => sum + size);
  return {
    coverage: covered / codes.length,
    accuracy,
    skill: chance < 1 ? (accuracy - chance) / (1 - chance) : 0,
    surprise: surprise(sizes),
    oneToOne: pairs === cells.size && pairs === seen.size,
  };
}

export const missingAsValue = ({ codes, levels }: Grouping) =>
  codes.includes(-1) ? codes.map((code) => (code < 0 ? levels : code)) : codes;

/** Each value of the column goes with one value of the target. */
export function lookup(suspect: Suspect, { target, suspects, classes }: Evidence): Finding {
  const chance = Math.log(suspects.length);
  const views = suspect.codes.includes(-1) ? [suspect.codes, missingAsValue(suspect)] : [suspect.codes];
  for (const codes of views) {
    const { coverage, accuracy, skill, oneToOne, surprise } = agreement(codes, target);
    // Two measurements that never repeat are one-to-one whatever they measure.
    if (oneToOne && coverage >= 0.5 && surprise > chance + (coverage > 0.9 ? 4 : 10)) {
      return { seen: 'is the target under other names or numbers', recoding: true };
    }
    if (!(surprise > chance + 15 && coverage >= 0.5)) continue;
    if (suspect.levels <= target.levels && accuracy >= 0.97 && skill >= 0.9) {
      return { seen: `matches it in ${Math.floor(100 * accuracy)}% of the rows` };
    }
    // A rounded measurement of well-separated classes also has one class for each value.
    const measures = () => suspect.numbers && classes && divide(suspect.numbers, target).skill > 0.9;
    // A status that follows the outcome looks like this, but so does a product beside its department.
    if (skill >= 0.99 && coverage >= 0.8 && !measures())
      return { seen: 'has values that each go with just one of its values', suspected: true };
  }
  return undefined;
}

/** The column is empty, or holds a stand-in such as 0, for just one of the target's values, or for all the others. */
export function marker(suspect: Suspect, { target, rows, suspects }: Evidence): Finding {
  const sizes = groupSizes(suspect);
  const marks = (code: number) => markedClass(suspect.codes, code, target, 9 + Math.log(suspects.length)) !== undefined;
  if (sizes.reduce((sum, size) => sum + size, 0) < rows && marks(-1)) {
    return { seen: 'tells its value by being empty or filled' };
  }
  if (suspect.levels > 10 && marks(sizes.indexOf(Math.max(...sizes)))) {
    return { seen: 'tells its value by holding one fixed value or not' };
  }
  return undefined;
}

/** The target's value whose rows are, within 5%, those that have `code` or those that do not. */
export function markedClass(codes: Int32Array, code: number, target: Grouping, needed: number): number | undefined {
  const sizes = groupSizes(target);
  const marked = groupSizes({ ...target, codes: target.codes.filter((_, row) => codes[row] === code) });
  const total = marked.reduce((sum, size) => sum + size);
  const label = sizes.findIndex((size, k) => {
    const differences = size + total - 2 * marked[k]!;
    const rest = codes.length - size;
    return (
      Math.min(differences, codes.length - differences) <= 0.05 * Math.min(size, rest) &&
      surprise([size, rest]) > needed
    );
  });
  return label < 0 ? undefined : label;
}
