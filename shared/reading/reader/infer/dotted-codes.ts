import { type Candidate, share, total } from './cells.ts';
import { namesDottedCode, namesMeasure, namesMoney } from './column-names.ts';
import type { Lookalike } from './lookalikes.ts';

/** Past this, values that repeat are no sign of codes: measurements to one decimal repeat too. */
const FEW_CODES = 30;

const fractionOf = (text: string) => text.split('.')[1] ?? '';
const repeats = ({ values }: Candidate) => values.size <= FEW_CODES && total(values) >= 2 * values.size;

/** 008.45 beside 401.9. An instrument that pads its readings also gives each the same number of decimals. */
function padded(column: Candidate, dotted: string[], named: boolean): Lookalike | undefined {
  const isPadded = (text: string) => /^0\d+\./.test(text);
  const example = dotted.find(isPadded);
  if (!example) return undefined;
  const found = (odds: Lookalike['odds']) => ({ example, what: 'a code with a leading zero', odds });
  if (named) return found('sure');
  const width = example.indexOf('.');
  const aligned = share(column.values, (text) => text.split('.')[0]!.length === width) > 0.9;
  if (!aligned && share(column.values, isPadded) < 0.1) return undefined;
  if (new Set(dotted.map((text) => fractionOf(text).length)).size > 1)
    return found(repeats(column) ? 'likely' : 'possible');
  // A few readings that repeat lie close together, in units of their last digit.
  const steps = dotted.map((text) => Number(text.replace('.', '')));
  const scattered = repeats(column) && Math.max(...steps) - Math.min(...steps) > 1000 * steps.length;
  return scattered && steps.some((step) => step % 5 !== 0) ? found('possible') : undefined;
}

/** 1.10 after 1.9: what follows the point counts on, where a measurement's hundredths would be anywhere. */
function countsOn(dotted: string[]): string | undefined {
  const fractions = [...new Set(dotted.map(fractionOf))];
  if (fractions.some((fraction) => /^0\d/.test(fraction))) return undefined;
  const minors = fractions.map(Number).sort((a, b) => a - b);
  const unbroken = minors[0]! < 10 && minors.every((minor, i) => minor < 10 || minor - minors[i - 1]! <= 2);
  return unbroken && minors.at(-1)! < 50 ? dotted.find((text) => /\.[1-4]0$/.test(text)) : undefined;
}

/** 1.10 beside 1.1. In a measurement that is a slip of the pen, and in a code each spelling comes again and again. */
function twinned(column: Candidate, dotted: string[], named: boolean): Lookalike | undefined {
  const { values } = column;
  const found = (example: string, odds: Lookalike['odds']) => ({
    example,
    what: 'a code whose last zero matters',
    odds,
  });
  const counted = countsOn(dotted);
  if (counted) return found(counted, named ? 'sure' : 'likely');
  const twins = dotted.filter((text) => /\.\d+0$/.test(text) && values.has(text.slice(0, -1)));
  if (named && twins.length > 0) return found(twins[0]!, 'sure');
  const steady = twins.find(
    (text) => !/\.[05]0+$/.test(text) && Math.min(values.get(text)!, values.get(text.slice(0, -1))!) >= 2,
  );
  return steady && repeats(column) ? found(steady, 'possible') : undefined;
}

/** 85E10. Scientific notation has one digit before its exponent, or a point, or a sign. */
function lettered({ values }: Candidate, named: boolean): Lookalike | undefined {
  const texts = [...values.keys()];
  const codes = texts.filter((text) => /^\d{2,}(E\d+|e\d\d+)$/.test(text));
  if (codes.length === 0 || texts.some((text) => /[-+.]/.test(text))) return undefined;
  const sameWidth = texts.every((text) => text.length === codes[0]!.length);
  // Engineers write 47E3 and 220E6.
  const odd = codes.some((text) => !/^[1-9]\d{1,2}E([0369]|12)$/.test(text));
  const mostly = codes.length > texts.length / 2;
  if (!named && !(odd && (mostly || sameWidth))) return undefined;
  return { example: codes[0]!, what: 'a code with the letter E', odds: named ? 'sure' : 'likely' };
}

/** Codes that parse as decimals, and would lose a zero or merge with others if they were read so. */
export function dottedCode(column: Candidate): Lookalike | undefined {
  const { name, values } = column;
  // Not minus 12 dollars: no column of amounts is all negative, whole and written so.
  const hyphened = (text: string) => /^[A-Z]{3}-\d+$/.test(text);
  const first = values.keys().next().value!;
  if (hyphened(first) && share(values, hyphened) > 0.9) return { example: first, what: 'a code', odds: 'sure' };
  if (namesMeasure(name) || namesMoney(name)) return undefined;
  const named = namesDottedCode(name);
  const texts = [...values.keys()];
  if (texts.some((text) => /^[-+]\d/.test(text))) return undefined;
  const dotted = texts.filter((text) => /^\d+\.\d+$/.test(text));
  return padded(column, dotted, named) ?? twinned(column, dotted, named) ?? lettered(column, named);
}
