import { type Kind, kindOf, type Row } from './rows.ts';

export const TOTAL =
  /^((grand|sub|overall)[- ]?)?(totals?|sum|summe|gesamt(summe)?|insgesamt|totaal|totale|totalt|suma|somme|razem|итого|всего|合计|合計|总计)\s*:?$/i;
/** These count only when the numbers add up. */
export const TOTAL_PHRASE =
  /^((grand |sub-?)?totals?\b.{1,40}|.{1,40}\btotals?:?|all|overall|gesamtergebnis|totaux|totales|totali|soma|somma|som|summa|toplam)$/i;

/** The cell that calls this row a total, if one does. */
export const totalLabel = (row: Row) => row.cells.find((cell) => TOTAL.test(cell));

/** In lower case, without accents or punctuation. */
const SPELLINGS = {
  mean: 'averages?|avg|ave|means?|durchschnitt|mittelwert|mittel|schnitt|ø|moyenne|moy|media|promedio|gemiddelde?|medel|medelvarde|genomsnitt|gjennomsnitt|gennemsnit|keskiarvo|srednia|prumer|atlag|ortalama|среднее|平均值?|平均値|평균',
  median: 'median[aeo]?|mediaan|медиана|中位数|中央値|50%',
  min: 'min|minimum|minim[oa]|lowest|smallest|мин|минимум|最小值?|最小値',
  max: 'max|maximum|maxim[oa]|massimo|maks|maksimum|highest|largest|макс|максимум|最大值?|最大値',
  count:
    'count|n|anzahl|nombre|nb|recuento|cuenta|conteo|contagem|conteggio|aantal|antal|liczba|количество|计数|件数|個数',
  deviation:
    'sd|s d|std|st ?d?dev(?: [ps])?|std dev|(?:standard|std) deviation|standardabweichung|stabw|ecart type|desviacion(?: estandar| tipica)?|desvio padrao|dev(?:iazione)? st(?:andard)?|standaard(?:deviatie|afwijking)|odchylenie standardowe|стандартное отклонение|标准差|標準偏差',
  variance: 'var|variance|varianz|varianza|variancia|дисперсия|方差|分散',
  error: 'se|sem|(?:standard|std) err(?:or)?|standardfehler',
  range: 'range|spannweite|etendue|rango',
  mode: 'mode|modus|moda',
  lowerQuartile: '25%|q1|(?:lower|first|1st) quartile',
  upperQuartile: '75%|q3|(?:upper|third|3rd) quartile',
};

export type Statistic = keyof typeof SPELLINGS;

const GROUPS = Object.entries(SPELLINGS).map(([name, words]) => `(?<${name}>${words})`);
const STATISTIC = new RegExp(`(?:^| )(?:${GROUPS.join('|')})(?: |$)`, 'u');

/** What a row calls itself. A `total` may be a sum beside rates, and a `blank` one any of that or an average. */
export interface Label {
  says: Statistic | 'total' | 'blank';
  text: string;
  /** Whether there is no more to it than the word, unlike "Class average" or "Max Weber". */
  bare: boolean;
}

export function statisticIn(text: string): Label | undefined {
  if (text.length > 40) return undefined;
  const lower = text.toLowerCase();
  const unaccented = /^[ -~]*$/.test(lower) ? lower : lower.normalize('NFD').replace(/\p{M}/gu, '').normalize('NFC');
  const plain = unaccented.replace(/[^\p{L}\p{N}%]+/gu, ' ').trim();
  const match = STATISTIC.exec(plain);
  const bare = match?.[0] === plain;
  if (!match || (!bare && match[0].trim().length < 3)) return undefined;
  const says = Object.keys(SPELLINGS).find((name) => match.groups![name]) as Statistic;
  return { says, text, bare };
}

/** Cells that hold words. Durations such as 00:01:23 or "1m 23s" do not. */
export const wordsIn = ({ cells }: Row) =>
  cells.filter((cell) => /^[^\d]*\p{L}/u.test(cell) && kindOf(cell) === 'text');

/** The column that says what each row is about: the first that holds words or dates nearly throughout. */
export function keyColumn(rows: readonly Row[], kinds: readonly Kind[]): number {
  const sample = rows.slice(0, 200);
  const full = (column: number) => sample.filter(({ cells }) => cells[column]).length > sample.length * 0.6;
  return Math.max(
    0,
    kinds.findIndex((kind, column) => (kind === 'text' || kind === 'date') && full(column)),
  );
}

const isBlank = (cell = '') => /^[-–—]*$/.test(cell);

/** Undefined for a row that does not present itself as a summary. */
export function labelOf(row: Row, key: number): Label | undefined {
  const total = row.cells.find((cell) => TOTAL.test(cell) || TOTAL_PHRASE.test(cell));
  const statistic = statisticIn(row.cells[key] || (row.cells.find(Boolean) ?? ''));
  if (statistic && wordsIn(row).every((word) => word === statistic.text)) return statistic;
  if (total) return { says: 'total', text: total, bare: TOTAL.test(total) };
  const unlabelled = (isBlank(row.cells[0]) || isBlank(row.cells[key])) && wordsIn(row).length === 0;
  return unlabelled ? { says: 'blank', text: '', bare: true } : undefined;
}

/** The steps of a scale, of which "Average" is one. */
export const GRADE =
  /^((very )?(good|poor|bad|high|low)|excellent|fair|(above|below)[- ]average|gut|schlecht|hoch|niedrig|alta|baja|bassa|baixa|bonne|faible)$/i;
