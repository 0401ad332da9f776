import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { cleanText } from '../../../support/run.ts';

const table = Buffer.from(`a,b\n${'1,2\n3,4\n'.repeat(50)}`);
const random = new Random(1);
const noise = Buffer.from(Array.from({ length: 5000 }, () => random.int(256)));
const damaged = Buffer.from(zipSync({ 't.csv': table }, { level: 0 })).fill('9', 60, 61);
const bomb = () => Buffer.concat(Array(200).fill(gzipSync(Buffer.alloc(1 << 20, '1,2\n'))));

describe('a file is refused by name, with the cause and the fix', () => {
  test.each([
    ['empty', '', /is empty/],
    ['only blank lines', '\ufeff\n \n,,\n', /is empty/],
    ['header only', 'a,b\n\n', /header but no rows/],
    ['binary', noise, /binary data.*Export/],
    ['zeros', Buffer.alloc(1000), /binary data/],
    [
      'a damaged workbook',
      zipSync({ 'xl/workbook.xml': table, '[Content_Types].xml': table }),
      /cannot be read.*save it again/,
    ],
    ['an old Excel workbook', Buffer.from('d0cf11e0a1b11ae10000', 'hex'), /Excel workbook.*Save As.*CSV/],
    ['a web page', '<!DOCTYPE html><table></table>', /web page/],
    ['a zip of two tables', zipSync({ 'a.csv': table, 'b.csv': table }), /"a.csv" and "b.csv".*read\.entry/],
    ['an empty zip', zipSync({}), /no files/],
    ['a zip cut short', zipSync({ 't.csv': table }).subarray(0, 60), /damaged or cut short/],
    ['a zip with a changed byte', damaged, /checksum/],
    ['a gzip cut short', gzipSync(table).subarray(0, 25), /damaged or cut short/],
    ['a Parquet file cut short', Buffer.from('PAR1\x15\x04\x15'), /Parquet/],
    ['packed five times', [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), table), /packed more than/],
    ['too many columns', `${'c,'.repeat(10_000)}c\n${'1,'.repeat(10_000)}1\n`, /line 1.*10,001 cells.*limit is 10,000/],
    [
      'a cell that is too long',
      () => `a,b\n1,2\n3,${'x'.repeat(5 << 20)}\n`,
      /line 3: cell 2 is longer than the limit of 4 MB/,
    ],
    ['no line breaks', () => 'x'.repeat(40 << 20), /line 1.*longer than the limit/],
    ['a gzip that unpacks a thousandfold', bomb, /unpacks to more than 128 MB/],
  ])('%s', async (_, content, message) => {
    const error = await cleanText(typeof content === 'function' ? content() : content).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toMatch(/^"?table\.csv\b/);
    expect(error.message).toMatch(message);
  });
});

test('read.entry picks one table of a zip', async () => {
  const zip = zipSync({ 'a.csv': table, 'more/b.csv': Buffer.from('x\n5\n') });
  expect((await cleanText(zip, { recipe: 'read: { entry: b.csv }' })).csv).toBe('x\n5\n');
});

test.each([
  ['windows-1252', ['Zürich', 'São Paulo', 'Málaga', 'Tromsø', 'Besançon']],
  ['windows-1252', ['£5 note', '20 °C', 'it’s']],
  ['windows-1250', ['Łódź', 'Kraków', 'Gdańsk', 'Wrocław']],
  ['windows-1250', ['Plzeň', 'Třebíč', 'Děčín', 'České Budějovice']],
  ['windows-1254', ['İstanbul', 'Eskişehir', 'Muğla', 'Diyarbakır']],
  ['windows-1251', ['Москва', 'Казань', 'Нижний Новгород']],
  ['koi8-r', ['Москва', 'Казань', 'Нижний Новгород']],
  ['windows-1253', ['Αθήνα', 'Θεσσαλονίκη', 'Βόλος', 'Ηράκλειο']],
  ['shift_jis', ['東京', '大阪', 'さいたま']],
  ['gbk', ['北京', '上海', '广州']],
  ['big5', ['台北', '高雄', '台中', '新竹市']],
  ['euc-kr', ['서울', '부산', '인천']],
  ['macintosh', ['Zürich', 'Málaga', 'Besançon', 'Genève']],
])('%s is recognised from %j, with a warning that names the override', async (encoding, cities) => {
  const text = `city,n\n${cities.map((city, i) => `${city},${i}\n`).join('')}`;
  const { csv, warnings } = await cleanText(iconv.encode(text, encoding));
  expect(csv).toBe(text);
  expect(warnings).toMatchObject([{ code: 'encoding-guessed', message: expect.stringContaining('read.encoding') }]);
});
