import { ZONE } from './zones.ts';

type Rewrite = [pattern: RegExp, usual: string];

const CLOCK = String.raw`\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?`;

/** These put the zone last. */
const BEFORE_ZONE: Rewrite[] = [
  [/\s+/g, ' '],
  [/^\[(.*)\]$/, '$1'],
  // JavaScript, Java and Go name the zone after its offset.
  [/(:\d\d(?:\.\d+)? ?(?:Z|(?:GMT|UTC)?[-+]\d\d:?\d\d)) ?(?:\(.*\)|\[.*\]|[A-Z]{2,5})$/, '$1'],
  [/ ?\((?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|[月火水木金土日])\)/, ''],
  [/([ap])\. m\./i, '$1m'],
  // ctime: Jan 14 08:05:09 PST 2024.
  [new RegExp(String.raw`^(\p{L}+ \d{1,2}|\d{1,2} \p{L}+) (${CLOCK}(?: \S+)?) (\d{4})$`, 'iu'), '$1 $3 $2'],
  [new RegExp(`^(${CLOCK}(?: [A-Z]{1,4}T| UTC)?),? (?:[-·|] |on )?(.{6,})$`, 'i'), '$2 $1'],
];

const AFTER_ZONE: Rewrite[] = [
  // Compact ISO, and EXIF.
  [/^(\d{4})(\d\d)(\d\d)[T_ -](\d\d):?(\d\d):?(\d\d)/, '$1-$2-$3 $4:$5:$6'],
  [/^(\d{4})(\d\d)(\d\d)(?:T(\d\d):?| (\d\d):)(\d\d)/, '$1-$2-$3 $4$5:$6'],
  [/^(\d{4}):(\d\d):(\d\d) /, '$1-$2-$3 '],
  // Apache and SAS join the time with a colon, and file names and DB2 with what they can.
  [/^(\d{1,2}[-/]?\p{L}{3}[-/]?(?:\d{4}|\d\d)):(?=\d\d:)/u, '$1 '],
  [/^(\d{4}-\d\d-\d\d)[-_T ](\d\d)[-.:](\d\d)[-.:](\d\d)/, '$1 $2:$3:$4'],
  [/^(\d{4}-\d\d-\d\d)T(\d\d)(Z?)$/, '$1 $2:00$3'],
  [/^(\d{4}-\d\d-\d\d)(?:Z|[-+]\d\d:\d\d)$/, '$1'],
  [/^(\d{4})(?:\. |[年년] ?)(\d{1,2})(?:\. |[月월] ?)(\d{1,2})[.日일]?/, '$1-$2-$3'],
  [/^(\d{4})\. (\p{L}+)\.? (\d{1,2})\.?/u, '$1 $2 $3'],
  [/(?:上午|午前|오전) ?(\d+:[\d:]+)$/, ' $1 am'],
  [/(?:下午|午後|오후) ?(\d+:[\d:]+)$/, ' $1 pm'],
  [/^(?:the |le |den |el )?(\d{1,2})(?:er|st|nd|rd|th|\.?[º°]|(?= ))/i, '$1'],
  [/^(\d{1,2})\. (?=\p{L})/u, '$1 '],
  [/(\d{4})(?: ?[грr]\.| года|\.(?= |$))/, '$1'],
  [/,? (?:[-–@|·]|à|às|um|om|alle|a las|klo?\.?|в|o) (?=\d{1,2}\D)/, ' '],
  [/(:\d\d) ?(?:Uhr|uur|hr?s?\.?)$/i, '$1'],
  [/(?<=\d,? (?:at )?)(\d{1,2})\.(\d\d)\.(\d\d(?:\.\d+)?(?: ?[ap]m)?)$/i, '$1:$2:$3'],
  [/(?<=\d,? (?:at )?)(\d{1,2})[.h](\d\d(?: ?[ap]m)?)$/i, '$1:$2'],
  [/(?<=\d,? (?:at )?)(\d{1,2}) ?([ap]m)$/i, '$1:00 $2'],
  // SQL Server puts a colon before the milliseconds.
  [/(\d:\d\d:\d\d):(\d{3})(?!\d)/, '$1.$2'],
];

/** 202401310830, to the hour, minute or second. */
const STAMP = /^((?:19|20)\d\d)(\d\d)(\d\d)([01]\d|2[0-3])(\d\d)?(\d\d)?$/;
/** The end of a day, and a leap second. */
const OVERFLOW = /(?<=[ T])24:00(?::00(?:\.0+)?)?(?![:\d])|(?<=:59):60/;

const rewrite = (text: string, rules: Rewrite[]) =>
  rules.reduce((changed, [pattern, usual]) => changed.replace(pattern, usual), text);

/** A date in a rarer spelling, in a usual one. `later` is how many milliseconds must be added to what that says. */
export function usualSpelling(cell: string, compact = false): { text: string; zone?: string; later: number } {
  const stamp = compact && cell.match(STAMP);
  if (stamp) {
    const [, year, month, day, hour, minute = '00', second = '00'] = stamp;
    return { text: `${year}-${month}-${day} ${hour}:${minute}:${second}`, later: 0 };
  }
  const ordered = rewrite(cell, BEFORE_ZONE);
  const zone = ordered.match(ZONE);
  const text = rewrite(ordered.slice(0, zone?.index), AFTER_ZONE);
  const over = text.match(OVERFLOW)?.[0];
  if (!over) return { text, zone: zone?.[1], later: 0 };
  const [usual, later] = over === ':60' ? [':59', 1000] : ['23:00', 3_600_000];
  return { text: text.replace(OVERFLOW, usual), zone: zone?.[1], later };
}
