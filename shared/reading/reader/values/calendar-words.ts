const LOCALES = 'sv da nb fi pl cs sk hu ro tr ru uk bg el id ca nl it pt es fr de'.split(' ');

const keyOf = (word: string) =>
  word
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\p{M}.]/gu, '');

/** Each language's names, alone and as they are declined within a date. */
function namesOf(part: 'month' | 'weekday', times: number[]): Map<string, number> {
  const names = new Map<string, number>();
  for (const locale of LOCALES) {
    for (const width of ['long', 'short']) {
      for (const day of [undefined, 'numeric'] as const) {
        const format = new Intl.DateTimeFormat(locale, { [part]: width, day, timeZone: 'UTC' });
        times.forEach((time, index) => {
          const name = format.formatToParts(time).find(({ type }) => type === part)?.value;
          if (name) names.set(keyOf(name), index + 1);
        });
      }
    }
  }
  return names;
}

let months: Map<string, number> | undefined;
let weekdays: Map<string, number> | undefined;

/** From 1, or 0 if the word is no month. Accents may be left out. */
export function foreignMonth(word: string): number {
  months ??= namesOf(
    'month',
    Array.from({ length: 12 }, (_, i) => Date.UTC(2000, i)),
  )
    .set('mrz', 3)
    .set('setiembre', 9);
  return months.get(keyOf(word)) ?? 0;
}

export function isForeignWeekday(word: string): boolean {
  weekdays ??= namesOf(
    'weekday',
    Array.from({ length: 7 }, (_, i) => Date.UTC(2000, 0, i + 1)),
  );
  return weekdays.has(keyOf(word));
}
