import { expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../../../../shared/base/limits.ts';
import { allowMemory } from '../../../../../shared/base/memory.ts';
import { memorySource } from '../../../../../shared/base/store/store.ts';
import { lower } from '../../../../support/stages.ts';
import { unpacked, workbookOf, workbookParts, zipParts } from '../../../../support/workbook.ts';

const SHEET = 'xl/worksheets/sheet1.xml';
const rows = [
  ['item', 'sold'],
  ['tea', 1],
  ['rice', 2],
];
const parts = workbookParts({ Sales: rows });
const changed = (from, to, path = SHEET) => zipParts({ ...parts, [path]: parts[path].replace(from, to) });
const without = (gone) => zipParts(Object.fromEntries(Object.entries(parts).filter(([path]) => path !== gone)));
const merges = '<mergeCell ref="A2:A3"/><mergeCell ref="B2:B3"/>';

async function expectRefusal(bytes, message) {
  const error = await unpacked(bytes).catch((thrown) => thrown);
  expect(error.name).toBe('InputError');
  expect(error.message).toMatch(/^book\.xlsx\b/);
  expect(error.message).toMatch(message);
}

test.each([
  ['.xlsb', zipParts({ '_rels/.rels': '', 'xl/workbook.bin': '' }), /\.xlsb.*Save As/],
  ['.ods', zipParts({ mimetype: '', 'content.xml': '' }), /\.ods.*Save As/],
  ['Numbers', zipParts({ 'Index/Document.iwa': '' }), /Numbers.*Export To/],
  ['Word', zipParts({ '_rels/.rels': '', 'word/document.xml': '' }), /Word.*Export/],
  ['an empty sheet', workbookOf({ Sales: [] }), /"Sales", is empty/],
  ['only a chart', workbookOf({ Plot: { chart: true } }), /only charts/],
  ['only formulas', workbookOf({ Sales: [[{ xml: '<f>1+1</f>' }]] }), /no stored value.*recalculate/],
  ['a missing sheet', without(SHEET), /sheet1\.xml" is missing/],
  ['missing styles', without('xl/styles.xml'), /styles\.xml" is missing/],
  ['missing strings', without('xl/sharedStrings.xml'), /A1 refers to a text/],
  ['a sheet cut short', changed(/<\/sheetData>.*/, ''), /"Sales", cannot be read.*save it again/],
  ['a repeated row', changed('<row r="3"', '<row r="2"'), /out of order after row 2/],
  ['a repeated cell', changed('"B2"', '"A2"'), /out of place after A2/],
  ['a DTD', changed(/^/, '<!DOCTYPE a [<!ENTITY b "c">]>'), /DTD/],
  ['deep nesting', changed('<sheetData>', '<a>'.repeat(100)), /nested over 64 deep/],
  ['a far column', changed('"B2"', '"XFD2"'), /10,000 columns.*column XFD/],
  ['a far row', changed('<row r="3"', '<row r="99999999"'), /100,000,000 cells.*row 99999999/],
])('%s is refused with the cause and the fix', (_, bytes, message) => expectRefusal(bytes, message));

test.each([
  [{ sheets: 1 }, workbookOf({ A: rows, B: rows }), /over 1 sheet/],
  [{ sharedStrings: 3 }, zipParts(parts), /over 3 shared strings/],
  [{ sharedStringBytes: 14 }, zipParts(parts), /of shared strings/],
  [{ workbookListBytes: 100 }, zipParts(parts), /a part "_rels\/\.rels" of over/],
  [{ mergedRanges: 1 }, workbookOf({ A: { rows, after: merges } }), /over 1 merged range/],
  [{ numberFormats: 1 }, workbookOf({ A: [[1, new Date(0)]] }), /over 1 number format/],
  [{ fieldBytes: 3 }, workbookOf({ A: rows }, { inline: true }), /a cell of over.*Shorten A1/],
  [{ rowBytes: 7 }, zipParts(parts), /a row of over.*row 1/],
  [{ xmlToken: 50_000 }, changed('<sheetData>', `<a b="${'c'.repeat(100_000)}"/>$&`), /XML tag or text of over/],
  [{ unpackedBytes: 20_000 }, changed('<sheetData>', `${'<a/>'.repeat(9000)}$&`), /unpacks to more.*as CSV/],
  [{ unpackedBytes: 20_000 }, workbookOf({ A: Array(30).fill(['x'.repeat(1000)]) }), /unpacks to more.*as CSV/],
])('the limit %j holds', (limits, bytes, message) => {
  lower(LIMITS, limits);
  return expectRefusal(bytes, message);
});

test('less memory lowers the limit on shared strings', () => {
  lower(LIMITS, { sharedStrings: 18 });
  allowMemory(512);
  onTestFinished(() => allowMemory(Infinity));
  return expectRefusal(zipParts(parts), /over 3 shared strings.*memorySize is 512/);
});

test('a failing store is not blamed on the workbook', async () => {
  const source = memorySource('book.xlsx', zipParts(parts));
  const fault = new Error('The connection broke');
  let requests = 0;
  async function* read(range) {
    if (++requests > 2) throw fault;
    yield* source.read(range);
  }
  await expect(unpacked({ ...source, read })).rejects.toBe(fault);
});
