import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { usualSpelling } from '../values/date-spellings.ts';
import { zoneOffset } from '../values/zones.ts';
import { type Candidate, caution, note } from './cells.ts';

/** Names that several zones share: what each is taken for, and the names beside it that bear this out. */
const SHARED = new Map<string, [taken: string, proof?: RegExp]>([
  ['CST', ['US Central time (UTC-6), though China uses it too', /^[ECMP]DT|[EMP]ST$/]],
  ['IST', ['Indian time (UTC+5:30), though Ireland and Israel use it too']],
  ['BST', ['British summer time (UTC+1), though Bangladesh uses it too', /^GMT$/]],
  ['AST', ['Atlantic time (UTC-4), though Arabia uses it too', /^ADT$/]],
  ['GST', ['Gulf time (UTC+4), though Guam and South Georgia use it too']],
]);

const zoneIn = (text: string) => (text.length <= 100 && / \(?[A-Z]/.test(text) ? usualSpelling(text).zone : undefined);

/** Whether a time ends in capitals that may be a zone, or a word such as OUT. */
export function hasUnknownZone(text: string): boolean {
  const zone = text.endsWith('T') ? zoneIn(text) : undefined;
  return zone !== undefined && zoneOffset(zone, 0) === undefined;
}

/** Notes that times were moved to UTC, and warns where the name of their zone leaves open by how much. */
export function reportZones(column: Candidate): void {
  const texts = [...column.values.keys()];
  const examples = new Map<string, string>();
  for (const text of texts) {
    const zone = zoneIn(text);
    if (zone && !examples.has(zone)) examples.set(zone, text);
  }
  const zones = [...examples.keys()];
  const zoned = texts.find((text) => /(:\d\d|T\d{6})(\.\d+)? ?([AP]M )?(GMT|UTC)?[-+]\d/.test(text));
  const named = zones.find((zone) => zoneOffset(zone, 0));
  if (zoned) note(column, 'Time zone', 'UTC', `times such as ${quote(zoned)} carry an offset`, 'type');
  else if (named)
    note(column, 'Time zone', 'UTC', `times such as ${quote(examples.get(named)!)} name their zone`, 'type');

  for (const [zone, example] of examples) {
    const [taken, proof] = zoneOffset(zone, 0) === undefined ? ['UTC, as it is not known'] : (SHARED.get(zone) ?? []);
    if (!taken || zones.some((other) => proof?.test(other))) continue;
    caution(
      column,
      'ambiguous-date',
      `In column ${quote(column.name)}, the zone in ${quote(example)} was taken for ${taken}. If that is wrong, save the ` +
        `times with an offset such as +08:00, or set ${columnKey(column.name, 'type')} to text.`,
    );
    return;
  }
}
