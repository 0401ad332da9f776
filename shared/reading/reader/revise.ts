import { EVIDENCE_SIZE, type Evidence } from './builders/builder.ts';
import { add, type Tally, total } from './infer/cells.ts';
import { type ColumnFormat, valueParser } from './values/format.ts';
import { tidy } from './values/text.ts';

/** Adds the next shard's evidence to that of the shards before it. */
export function mergeEvidence(into: Evidence, next: Evidence): void {
  for (const [text, weight] of next.tally) {
    if (into.tally.size < EVIDENCE_SIZE || into.tally.has(text)) add(into.tally, text, weight);
  }
  into.complete &&= next.complete && into.tally.size < EVIDENCE_SIZE;
  into.good += next.good;
  into.bad += next.bad;
  into.example ??= next.example;
}

function scaled(entries: [string, number][], wanted: number): [string, number][] {
  const sum = entries.reduce((all, [, weight]) => all + weight, 0);
  return entries.map(([text, weight]) => [text, (weight * wanted) / sum]);
}

/**
 * A column's sample, corrected by what the whole file turned out to hold. `undecided` marks one that became text for
 * want of evidence.
 */
export function reviseTally(sample: Tally, format: ColumnFormat, evidence: Evidence, undecided: boolean): Tally {
  if (format.number || format.date) {
    const parse = valueParser(format);
    const good: [string, number][] = [];
    const missing: [string, number][] = [];
    for (const entry of sample) {
      const value = parse(entry[0]);
      if (Number.isFinite(value)) good.push(entry);
      else if (Number.isNaN(value)) missing.push(entry);
    }
    if (good.length === 0 && evidence.example !== undefined) good.push([evidence.example, 1]);
    return new Map([...scaled(good, evidence.good), ...missing, ...scaled([...evidence.tally], evidence.bad)]);
  }
  if (evidence.complete) return evidence.tally;
  const filled = total(new Map([...sample].filter(([text]) => tidy(text) !== '')));
  if (filled >= 50 && !undecided && format.type !== 'boolean') return sample;
  // Counts are partial here and depend on the cuts; which cells came first does not.
  return new Map([...[...evidence.tally.keys()].map((text): [string, number] => [text, 1]), ...sample]);
}
