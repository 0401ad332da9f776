import { total } from '../../../base/statistics.ts';
import {
  type Column,
  isStringColumn,
  type NumericColumn,
  type StringColumn,
  type Table,
} from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import type { ClusterSummary, Trait } from '../result.ts';
import { type Feature, nameClusters } from './names.ts';
import { wordTraits } from './words.ts';

const MAX_TRAITS = 4;
/** Effects, in standard deviations. */
const NOTABLE = 0.3;
const LARGE = 1.5;
/** Two clusters differ clearly by this many of their own deviations. */
const CLEARLY = 1;
/** Past this many values in all, centres keep only the columns that differ most. */
const MAX_CENTRE_VALUES = 30_000;

/** One column, seen by cluster. */
interface Contrast {
  column: Column;
  centres: (number | string | null)[];
  /** By cluster. Only text has several for one. */
  traits: (Trait | Trait[] | undefined)[];
  /** Of a quantity, over all rows. */
  deviation?: number;
}

/** Sizes, centres and descriptions, from the table's own values. `texts` are the columns that count by their words. */
export function describeClusters(
  table: Table,
  labels: Int32Array,
  sizes: readonly number[],
  texts: readonly string[] = [],
): ClusterSummary[] {
  const k = sizes.length;
  const contrasts = table.columns.map((column) =>
    isStringColumn(column)
      ? (texts.includes(column.name) ? textContrast : categoryContrast)(column, labels, k)
      : numberContrast(column, labels, k),
  );
  const strongest = ({ traits }: Contrast) =>
    Math.max(0, ...traits.flat().map((trait) => Math.abs(trait?.effect ?? 0)));
  const kept = new Set(contrasts.toSorted((a, b) => strongest(b) - strongest(a)).slice(0, MAX_CENTRE_VALUES / k));
  const shown = contrasts.filter((contrast) => kept.has(contrast));

  const features = sizes.map((_, cluster) =>
    contrasts
      .flatMap(({ column, traits, deviation }): Feature[] => {
        return [traits[cluster] ?? []]
          .flat()
          .map((trait) => ({ column, trait, strength: strengthOf(trait, deviation) }));
      })
      .filter(({ trait, strength }) => trait.between || strength >= NOTABLE)
      .sort((a, b) => b.strength - a.strength)
      .slice(0, MAX_TRAITS),
  );
  const names = nameClusters(features);

  return sizes.map((size, cluster) => {
    const notable = features[cluster]!;
    const text = notable.map(({ column, trait }) => phrase(column, trait)).join('; ');
    return {
      cluster,
      name: names[cluster]!,
      size,
      share: size / total(sizes),
      centre: Object.fromEntries(shown.map(({ column, centres }) => [column.name, centres[cluster] ?? null])),
      description: text ? `${text}.` : 'No column sets these rows apart from the rest.',
      traits: notable.map(({ trait }) => trait),
    };
  });
}

/** A middle cluster may be at the mean of the other rows, and still far from every one of them. */
function strengthOf({ effect, between }: Trait, deviation = 1): number {
  return between ? (between[1] - between[0]) / 2 / deviation : Math.abs(effect);
}

/** The nearest means on either side, if about as many clusters lie clearly below this one as above it. */
function neighboursOf(means: readonly (number | null)[], variances: Float64Array, c: number): Pick<Trait, 'between'> {
  const own = means[c]!;
  const clear = means.filter(
    (mean, other): mean is number =>
      mean !== null && Math.abs(mean - own) > CLEARLY * Math.sqrt((variances[c]! + variances[other]!) / 2),
  );
  const [below, above] = [clear.filter((mean) => mean < own), clear.filter((mean) => mean > own)];
  const enough = Math.max(1, (means.length - 1) / 3);
  return Math.min(below.length, above.length) >= enough ? { between: [Math.max(...below), Math.min(...above)] } : {};
}

function numberContrast(column: NumericColumn, labels: Int32Array, k: number): Contrast {
  const { name, values } = column;
  // Sums are taken about one of the values, so that a large offset costs no accuracy.
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  const sums = new Float64Array(k);
  const counts = new Float64Array(k);
  const ownSquares = new Float64Array(k);
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]! - origin;
    if (Number.isNaN(value)) continue;
    sums[labels[i]!]! += value;
    counts[labels[i]!]!++;
    ownSquares[labels[i]!]! += value * value;
    squares += value * value;
  }
  const [sum, known] = [total(sums), total(counts)];
  const deviation = Math.sqrt(squares / known - (sum / known) ** 2);
  const means = Array.from(sums, (own, c) => (counts[c] ? origin + own / counts[c] : null));
  const variances = ownSquares.map((own, c) =>
    Math.max(own / counts[c]! - (sums[c]! / counts[c]!) ** 2, 1e-12 * deviation ** 2),
  );
  const value = column.type === 'boolean' && { value: column.labels?.[1] ?? 'true' };
  return {
    column,
    deviation,
    centres: means.map((centre) => (centre !== null && column.type === 'date' ? dateText(column, centre) : centre)),
    traits: means.map((cluster, c) => {
      if (cluster === null || counts[c] === known || !(deviation > 0)) return undefined;
      const others = origin + (sum - sums[c]!) / (known - counts[c]!);
      const effect = (cluster - others) / deviation;
      return { column: name, ...value, cluster, others, effect, ...(!value && neighboursOf(means, variances, c)) };
    }),
  };
}

function categoryContrast(column: StringColumn, labels: Int32Array, k: number): Contrast {
  const counts = Array.from({ length: k }, () => new Map<number, number>());
  const totals = new Float64Array(column.levels.length);
  for (let i = 0; i < labels.length; i++) {
    const code = column.codes[i]!;
    const own = counts[labels[i]!]!;
    if (code < 0) continue;
    own.set(code, (own.get(code) ?? 0) + 1);
    totals[code]!++;
  }
  const known = total(totals);
  const shares = counts.map((own) => {
    const size = total(own.values());
    return [...own].map(([code, rows]): Trait => {
      const [cluster, overall] = [rows / size, totals[code]! / known];
      const others = size < known ? (totals[code]! - rows) / (known - size) : cluster;
      const effect = overall < 1 ? (cluster - others) / Math.sqrt(overall * (1 - overall)) : 0;
      return { column: column.name, value: column.levels[code]!, cluster, others, effect };
    });
  });
  return {
    column,
    centres: shares.map((own) => own.toSorted((a, b) => b.cluster - a.cluster)[0]?.value ?? null),
    // The largest gain in share, since a value that few of the rows have says little about them.
    traits: shares.map((own) => own.toSorted((a, b) => b.cluster - b.others - (a.cluster - a.others))[0]),
  };
}

function textContrast(column: StringColumn, labels: Int32Array, k: number): Contrast {
  const traits = wordTraits(column, labels, k);
  return { column, traits, centres: traits.map((own) => own.map(({ value }) => value).join(', ') || null) };
}

function phrase(column: Column, { value, word, cluster, others, effect, between }: Trait): string {
  const name = quote(column.name);
  if (value !== undefined)
    return `${name} ${word ? 'has' : 'is'} ${quote(value)} in ${percent(cluster)} (${percent(others)} elsewhere)`;
  const isDate = column.type === 'date';
  // Enough decimals to show two figures of the difference.
  const difference = Math.min(...(between ?? [others]).map((mean) => Math.abs(cluster - mean)));
  const decimals = Math.min(20, Math.max(0, 1 - Math.floor(Math.log10(difference))));
  const text = (mean: number) =>
    isDate ? dateText(column, mean) : mean.toLocaleString('en-US', { maximumFractionDigits: decimals });
  const own = `${text(cluster)}${column.unit && !isDate ? ` ${column.unit}` : ''}`;
  if (between) return `${name} is in the middle (${own}, between ${text(between[0])} and ${text(between[1])})`;
  const degree = Math.abs(effect) >= LARGE ? 'much ' : '';
  const [lower, higher] = isDate ? ['earlier', 'later'] : ['lower', 'higher'];
  return `${name} is ${degree}${effect > 0 ? higher : lower} (${own} against ${text(others)} elsewhere)`;
}

function percent(share: number): string {
  if (share > 0.995 && share < 1) return 'over 99%';
  return share > 0 && share < 0.005 ? 'under 1%' : `${Math.round(share * 100)}%`;
}

function dateText(column: Column, time: number): string {
  return new Date(time).toISOString().replace(column.time ? /\.\d+Z$/ : /T.*/, '');
}
