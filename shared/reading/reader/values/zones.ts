/** Hours east of UTC, with the abbreviations that are taken to mean them. */
const OFFSETS: [number, string][] = [
  [-10, 'HST'],
  [-9, 'AKST HDT'],
  [-8, 'PST AKDT'],
  [-7, 'MST PDT'],
  [-6, 'CST MDT'],
  [-5, 'EST CDT COT PET'],
  [-4, 'AST EDT CLT VET BOT'],
  [-3.5, 'NST'],
  [-3, 'ADT ART BRT CLST UYT'],
  [-2.5, 'NDT'],
  [-2, 'BRST'],
  [0, 'UTC GMT UT WET'],
  [1, 'CET MET MEZ BST WEST WAT'],
  [2, 'CEST MEST MESZ EET SAST CAT'],
  [3, 'EEST MSK EAT IDT TRT'],
  [3.5, 'IRST'],
  [4, 'GST'],
  [5, 'PKT'],
  [5.5, 'IST'],
  [5.75, 'NPT'],
  [7, 'ICT WIB'],
  [8, 'SGT HKT PHT MYT AWST WITA'],
  [9, 'JST KST WIT'],
  [9.5, 'ACST'],
  [10, 'AEST'],
  [10.5, 'ACDT'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
];
const HOURS = new Map(OFFSETS.flatMap(([hours, names]) => names.split(' ').map((name) => [name, hours] as const)));

/** Names that follow the clocks of a place through the year, and long names whose initials would mislead. */
const PLACES = new Map([
  ['ET', 'America/New_York'],
  ['CT', 'America/Chicago'],
  ['MT', 'America/Denver'],
  ['PT', 'America/Los_Angeles'],
  ['China Standard Time', 'Asia/Shanghai'],
  ['Israel Standard Time', 'Asia/Jerusalem'],
  ['Central European Standard Time', 'Etc/GMT-1'],
  ['Eastern European Standard Time', 'Etc/GMT-2'],
  ['Coordinated Universal Time', 'UTC'],
]);

/** A zone at the end of a time: PST, Europe/Paris or Pacific Standard Time. */
export const ZONE =
  /(?<=\d|[AaPp]\.?[Mm]\.?) \(?([A-Z]{1,4}T|UTC|MSK|MES?Z|WIB|WITA|[A-Z][A-Za-z]+(?:\/[\w-]+){1,2}|(?:[A-Z][a-z]+ ){1,3}Time)\)?$/;

const clocks = new Map<string, Intl.DateTimeFormat | undefined>();

function clockOf(timeZone: string): Intl.DateTimeFormat | undefined {
  if (!clocks.has(timeZone) && clocks.size < 1000) {
    try {
      clocks.set(timeZone, new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }));
    } catch {
      clocks.set(timeZone, undefined);
    }
  }
  return clocks.get(timeZone);
}

function offsetAt(clock: Intl.DateTimeFormat, time: number): number {
  const [, sign, hours = 0, minutes = 0] = clock.format(time).match(/GMT([-+−])(\d\d):(\d\d)/) ?? [];
  return (sign === '+' ? 1 : -1) * (+hours * 60 + +minutes) * 60_000;
}

/** How many milliseconds a zone is ahead of UTC when its clocks show `local`. Undefined for an unknown name. */
export function zoneOffset(name: string, local: number): number | undefined {
  const short = name.endsWith(' Time') && !PLACES.has(name) ? name.replace(/[^A-Z]/g, '') : name;
  if (HOURS.has(short)) return HOURS.get(short)! * 3_600_000;
  const clock = PLACES.has(short) || short.includes('/') ? clockOf(PLACES.get(short) ?? short) : undefined;
  return clock && offsetAt(clock, local - offsetAt(clock, local));
}
