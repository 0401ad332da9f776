/** Units that make a column one of seconds. The last two also say what a cell such as 12:30 means. */
export const CLOCKS = ['h:mm:ss', 'h:mm', 'm:ss'] as const;
export type Clock = (typeof CLOCKS)[number];

export const isClock = (unit: string): unit is Clock => (CLOCKS as readonly string[]).includes(unit);

/** Days come first in pandas (0 days 01:02:03), Python (1 day, 1:02:03), .NET (1.01:02:03) and Slurm (1-01:02:03). */
const THREE_PARTS =
  /^(-?)(?:(\d+)(?: ?d(?:ays?)?,? (\+?)|[-.:](?=\d\d:\d\d:)))?(\d{1,5}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
export const TWO_PARTS = /^(-?)(\d{1,4}):([0-5]\d)([.,]\d+)?$/;
export const HALF_DAY = /^(0?[1-9]|1[0-2])(?::([0-5]\d)(?::([0-5]\d))?)?\s?([ap])\.?m\.?$/i;
const ISO = /^(-?)P(?=.*\d)(?:(\d+)W)?(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;

const WORDS: [seconds: number, spellings: string][] = [
  [604_800, 'w|wks?|weeks?'],
  [86_400, 'd|days?'],
  [3600, 'h|hrs?|hours?|std'],
  [60, 'm|mins?|mn|minutes?'],
  [1, 's|secs?|sek|seconds?'],
  [0.001, 'ms'],
];
const IN_WORDS = new RegExp(
  `^(-?)(?=\\d)${WORDS.map(([, word]) => `(?:(\\d+(?:\\.\\d+)?) ?(?:${word})\\.?(?:,? (?:and )?)?)?`).join('')}$`,
  'i',
);

/** Rounded, so that 1:02.1 is 62.1 exactly as if it had been typed so. */
function sum(sign: string | undefined, parts: (string | undefined)[], sizes: number[]): number | undefined {
  const seconds = sizes.reduce((all, size, i) => all + size * Number(parts[i]?.replace(',', '.') ?? 0), 0);
  return Number.isNaN(seconds) ? undefined : Number(((sign ? -1 : 1) * seconds).toPrecision(15));
}

/** Seconds: those of a duration, or for a time of day those since midnight. */
export function parseDuration(text: string, clock: Clock): number | undefined {
  if (text.length > 60) return undefined;
  if (text === '0') return 0;
  let m = text.match(THREE_PARTS);
  // In "-1 days +23:00:00" only the days are negative.
  if (m?.[1] && (m[3] || text.includes(', '))) return sum('', [m[2], ...m.slice(4)], [-86_400, 3600, 60, 1]);
  if (m) return sum(m[1], [m[2], ...m.slice(4)], [86_400, 3600, 60, 1]);
  m = text.match(TWO_PARTS);
  if (m?.[4] || (m && clock === 'm:ss')) return sum(m[1], [m[2], m[3]! + (m[4] ?? '')], [60, 1]);
  if (m) return clock === 'h:mm' ? sum(m[1], m.slice(2), [3600, 60]) : undefined;
  m = text.match(HALF_DAY);
  if (m) return sum('', [`${(+m[1]! % 12) + (/p/i.test(m[4]!) ? 12 : 0)}`, m[2], m[3]], [3600, 60, 1]);
  m = text.match(ISO);
  if (m) return sum(m[1], m.slice(2), [604_800, 86_400, 3600, 60, 1]);
  m = text.replace(/^(\d+h[0-5]\d)$/, '$1m').match(IN_WORDS);
  return m
    ? sum(
        m[1],
        m.slice(2),
        WORDS.map(([seconds]) => seconds),
      )
    : undefined;
}
