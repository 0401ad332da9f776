import { isMoney, SCALES } from '../values/money.ts';
import { isKnownUnit } from '../values/units.ts';
import { type Candidate, ranked } from './cells.ts';
import { namesPlace, wordsOf } from './column-names.ts';
import type { Lookalike } from './lookalikes.ts';
import type { NumberEvidence } from './number-evidence.ts';

const oneOf = (words: string) => new RegExp(`^(${words.replaceAll(' ', '|')})\\.?$`, 'i');

const STREETS = oneOf(
  'main high broadway street st avenue ave road rd lane oak elm maple pine cedar park church market mill ' +
    'adams williams kings queens oaks hills heights gardens mews \\S+(straße|strasse|weg|gasse|straat|gatan)',
);

/** Units and counted things that are often written with a capital, and have no plural s to show what they are. */
const COUNTED = oneOf(
  'people person children men women staff each pack piece unit item box pair dozen bed bedroom bath room door seat seater ' +
    'star point night speed cylinder core gear storey story floor credit ton tonne acre gallon watt volt amp ohm joule ' +
    'newton pascal kelvin celsius fahrenheit hertz tesla lux lumen torr byte bit pixel mbit gbit gib mib kib nm mol ' +
    'dollar yen yuan rand rupee peso franc won baht naira krone kronor kroner zloty ' +
    'stück stk zimmer jahre? monate? tage? wochen? stunden? minuten? sekunden? personen punkte sterne gramm prozent grad ' +
    'franken tonnen kinder mitarbeiter einwohner seiten',
);

/** Whether the word after the numbers is a name, as in 12 Main, rather than a unit or a thing that is counted. */
export function nameForUnit({ name, values }: Candidate, { units, cells }: NumberEvidence): Lookalike | undefined {
  const word = ranked(units)[0];
  if (!word || units.get(word)! < cells / 2 || !/^\p{L}{2,}\.?$/u.test(word)) return undefined;
  if (isKnownUnit(word) || isMoney(word) || SCALES.has(word) || COUNTED.test(word)) return undefined;
  const texts = [...values.keys()].filter((text) => text.endsWith(word));
  if (texts.length === 0 || !texts.every((text) => /^\d+\s+\p{L}/u.test(text))) return undefined;
  const found = (odds: Lookalike['odds']) => ({
    example: texts[0]!,
    what: `a label, as ${JSON.stringify(word)} is no known unit`,
    odds,
  });
  const capital = /^\p{Lu}(\p{Ll}{2,}|\p{Lu}{3,})$/u.test(word);
  const plural = /[^s]s$/i.test(word);
  if (namesPlace(name) && (capital || !plural)) return found('sure');
  // 12 st is a weight in stones.
  if (STREETS.test(word) && word.length > 2) return found('likely');
  return capital && !plural && !wordsOf(name).includes(word.toLowerCase()) ? found('possible') : undefined;
}
