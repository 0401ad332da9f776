import { InputError } from '../../../base/errors.ts';
import { type Column, isStringColumn } from '../../../base/table/table.ts';
import { quote, quoteList } from '../../../base/text.ts';
import { encodeRuleFor, imputeRuleFor } from '../rules.ts';
import { asLevels, positionIn } from '../source.ts';
import { type EncodeRule, MAX_CATEGORIES } from '../spec.ts';
import { type Draft, type Encoder, missingFlag } from './encoder.ts';
import { targetMeans } from './target-mean.ts';

export const encodeCategory: Encoder = (column, { spec, form, target }) => {
  const rule = encodeRuleFor(spec, column);
  if (!rule && !isStringColumn(column)) return undefined;
  const { name } = column;
  if (spec.cap?.some(({ columns }) => columns?.includes(name))) {
    throw new InputError(`cap: ${quote(name)} holds categories, and only numbers can be capped. Take it off the list.`);
  }
  const ranked = levelsByFrequency(column);
  const impute = imputeRuleFor(spec, name, 'category');
  const fill = impute && (impute.with ? ranked[0] : String(impute.value));
  if (fill !== undefined && !ranked.includes(fill) && asLevels(column).codes.includes(-1)) ranked.push(fill);

  if (rule?.as === 'ordinal') {
    return [{ name, source: positionIn(ordinalOrder(column, rule, ranked), fill), role: 'derived' }];
  }
  const kept = ranked.slice(0, spec.max_categories ?? MAX_CATEGORIES);
  const many = kept.length < ranked.length;
  const means = many && target && !rule ? [...targetMeans(column, target), commonness(column)] : [];
  if (form === 'native' && !rule) {
    // Rare and unseen values share the last code. With no rare ones to learn from, unseen ones count as missing.
    const source = { ...positionIn(kept, fill), unseen: many ? kept.length : null };
    return [{ name, source, role: 'codes', levels: kept.length + +many }, ...means];
  }
  const flags = kept.map(
    (level): Draft => ({
      name: `${name} = ${level}`,
      source: { kind: 'level', level, orMissing: level === fill },
      role: 'indicator',
    }),
  );
  return [...flags, ...(impute ? [] : [missingFlag(column)]), ...means];
};

/** How many other rows have the value, as a logarithm. Rare values are often alike, and their means are less sure. */
function commonness(column: Column): Draft {
  const { codes, levels } = asLevels(column);
  const counts = countLevels(codes, levels.length);
  const used = [...levels.keys()].filter((code) => counts[code]! > 0);
  const values = used.map((code) => Math.log1p(counts[code]!));
  return {
    name: `${column.name} (how common)`,
    role: 'derived',
    source: { kind: 'lookup', levels: used.map((code) => levels[code]!), values, missing: null, unseen: 0 },
    values: new Float64Array(codes).map((code) => Math.log(counts[code] ?? NaN)),
  };
}

/** The values that occur, the most frequent first and ties in alphabetical order. */
export function levelsByFrequency(column: Column): string[] {
  const { codes, levels } = asLevels(column);
  const counts = countLevels(codes, levels.length);
  return [...levels.keys()]
    .filter((code) => counts[code]! > 0)
    .sort((a, b) => counts[b]! - counts[a]! || (levels[a]! < levels[b]! ? -1 : 1))
    .map((code) => levels[code]!);
}

export function ordinalOrder(column: Column, rule: EncodeRule, ranked = levelsByFrequency(column)): string[] {
  if (!rule.order) return ranked;
  const order = new Set(rule.order.map(String));
  const unlisted = ranked.filter((level) => !order.has(level));
  if (unlisted.length === 0) return [...order];
  throw new InputError(`encode: the order for ${quote(column.name)} lacks ${quoteList(unlisted)}. List every value.`);
}

export function countLevels(codes: Int32Array, levels: number): Uint32Array {
  const counts = new Uint32Array(levels);
  for (let row = 0; row < codes.length; row++) if (codes[row]! >= 0) counts[codes[row]!]!++;
  return counts;
}
