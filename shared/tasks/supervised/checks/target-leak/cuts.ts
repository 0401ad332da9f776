import { correlation, moments, quantile, total } from '../../../../base/statistics.ts';
import { concatenate } from '../../judging/measure.ts';
import { completeRows, type Evidence, type Finding, type Grouping, type Suspect, surprise } from './evidence.ts';

/** How well cuts along a number divide rows into groups. */
export interface Division {
  /** The share of plain guessing's mistakes that the cuts avoid. */
  skill: number;
  /** Whether the cuts run through thickly set values, as a rule's do, and not through a gap between natural groups. */
  sharp: boolean;
  /** The least distance between neighbouring groups' means, in their standard deviations. */
  separation: number;
}

const MAX_GROUPS = 50;
/** About 50 rows in two equal classes. Fewer are often divided perfectly by an honest measurement. */
const SURPRISE = 34;
/** A cut is in a valley if values near it are this much thinner on both sides than within the groups. */
const VALLEY = 2.2;

export function divide(values: Float64Array, { codes, levels }: Grouping): Division {
  const none = { skill: 0, sharp: false, separation: 0 };
  if (levels > MAX_GROUPS) return none;
  const lists = Array.from({ length: levels }, (): number[] => []);
  values.forEach((value, row) => {
    if (Number.isFinite(value)) lists[codes[row]!]?.push(value);
  });
  const groups = lists.filter((list) => list.length > 0).map((list) => new Float64Array(list).sort());
  groups.sort((a, b) => quantile(a, 0.5) - quantile(b, 0.5));
  const sizes = groups.map((group) => group.length);
  const all = concatenate(groups).sort();
  if (surprise(sizes) < SURPRISE || all.length < values.length / 2) return none;

  let [passed, mistakes, from] = [0, 0, -Infinity];
  for (const group of groups) {
    passed += group.length;
    const to = all[passed - 1]!;
    mistakes += group.filter((value) => value <= from || value > to).length;
    from = to;
  }
  const skill = 1 - mistakes / (all.length - Math.max(...sizes));
  if (skill < 0.5) return { ...none, skill };

  const step = all.reduce(
    (least, value, i) => (value > all[i - 1]! ? Math.min(least, value - all[i - 1]!) : least),
    Infinity,
  );
  const edges = groups.slice(1).map((above, i) => [groups[i]!, above] as const);
  const distances = edges.map((pair) => {
    const [below, above] = pair.map(moments);
    return (above!.mean - below!.mean) / Math.max(below!.std, above!.std);
  });
  return {
    skill,
    sharp: edges.filter((edge) => isSharp(...edge, step)).length > edges.length / 2,
    separation: Math.min(...distances),
  };
}

/** `step` is the resolution of the values, which rounding leaves between any two groups. */
function isSharp(below: Float64Array, above: Float64Array, step: number): boolean {
  const gap = Math.max(0, above[0]! - below.at(-1)! - step);
  const sides = [
    { group: below, tenth: below.at(-1)! - quantile(below, 0.9) },
    { group: above, tenth: quantile(above, 0.1) - above[0]! },
  ];
  return sides.some(({ group, tenth }) => {
    const usualTenth = (quantile(group, 0.75) - quantile(group, 0.25)) / 5;
    return gap / 2 + tenth <= VALLEY * usualTenth + step && gap <= (100 * usualTenth) / group.length + step / 2;
  });
}

const RULE_SKILL = 0.995;

export const isRule = ({ skill, sharp }: Division) => skill >= RULE_SKILL && sharp;

/** No cuts do better than giving each value its commonest group, which takes no sorting to judge. */
function mayBeRule(values: Float64Array, own: Grouping, { codes, levels }: Grouping): boolean {
  if (own.levels * levels > values.length) return true;
  const counts = new Uint32Array(own.levels * levels);
  for (let row = 0; row < values.length; row++)
    if (Number.isFinite(values[row])) counts[own.codes[row]! * levels + codes[row]!]!++;
  const sizes = new Array<number>(levels).fill(0);
  let right = 0;
  for (let at = 0; at < counts.length; at += levels) {
    const line = counts.subarray(at, at + levels);
    right += Math.max(...line);
    for (const [group, rows] of line.entries()) sizes[group]! += rows;
  }
  return 1 - (total(sizes) - right) / (total(sizes) - Math.max(...sizes)) >= RULE_SKILL;
}

/** The classes were made by cutting this column. */
export function cutOff(suspect: Suspect, { classes, target }: Evidence): Finding {
  const { numbers } = suspect;
  const decides = numbers && classes && mayBeRule(numbers, suspect, target) && isRule(divide(numbers, target));
  return decides ? { seen: 'decides it by a sharp cut-off' } : undefined;
}

/** This column was made by cutting the target. */
export function banded(suspect: Suspect, { quantities }: Evidence): Finding {
  return quantities && isRule(divide(quantities, suspect)) ? { seen: 'is the target cut into bands' } : undefined;
}

/** The column is the class's own number (0, 1, 2 or 1, 2, 3) with a little noise. */
export function noisyCode({ numbers, levels }: Suspect, { classes, rows }: Evidence): Finding {
  if (!numbers || !classes || levels <= 10) return undefined;
  const [values, labels] = completeRows([numbers, classes]) as [Float64Array, Float64Array];
  if (values.length < Math.max(20, rows / 2) || correlation(values, labels) ** 2 < 0.75) return undefined;
  const errors = values.map((value, row) => value - labels[row]!);
  const { mean, std } = moments(errors);
  const slope = (correlation(values, labels) * moments(values).std) / moments(labels).std;
  const slack = 0.03 + (3 * std) / Math.sqrt(values.length) / moments(labels).std;
  const matches =
    std <= 0.22 && Math.abs(slope - 1) <= slack && [0, 1].some((first) => Math.abs(mean - first) <= slack);
  return matches ? { seen: 'is the number of the class with a little noise' } : undefined;
}
