import { crc32, deflateRawSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { Zip, ZipPassThrough } from 'fflate';
import { Random } from '../../shared/base/random.ts';
import { memorySource, readAll } from '../../shared/base/store/store.ts';
import { unpack } from '../../shared/reading/reader/container/unpack.ts';
import { noFindings } from '../../shared/reading/reader/findings.ts';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATED = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const hex = (char) => char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
const escaped = (text) => text.replace(/[&<>"]/g, (char) => `&#x${hex(char)};`);
const textXml = (text) =>
  `<t xml:space="preserve">${escaped(text.replace(/_(?=x[\da-f]{4})|[^\t\n -\ufffd]/gi, (char) => `_x${hex(char)}_`))}</t>`;
const letters = (column) =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
const placeIn = (list, item) => list.get(item) ?? list.set(item, list.size).get(item);

function relationships(targets) {
  const items = targets.map(
    ([type, to], i) => `<Relationship Id="rId${i + 1}" Type="${RELATED}/${type}" Target="${to}"/>`,
  );
  return `<Relationships xmlns="${PACKAGE}/relationships">${items.join('')}</Relationships>`;
}

/**
 * The XML of a workbook's parts, by path. `sheets` maps names to rows, or to `{ rows, state, chart, before, after,
 * hiddenRows }`, where `before` and `after` are XML around the cells. A cell is null, a string, a number, a boolean,
 * a Date, `{ value, format }` with a pattern or a built-in id, or `{ xml, type, format }` with its own contents.
 */
export function workbookParts(sheets, { date1904 = false, inline = false, references = true, settings = '' } = {}) {
  const strings = new Map();
  const formats = new Map([[0, 0]]);
  function cellXml(cell, reference) {
    if (cell === null || cell === undefined) return references ? '' : '<c/>';
    let { value, format, xml, type } = typeof cell === 'object' && !(cell instanceof Date) ? cell : { value: cell };
    if (value instanceof Date) [value, format] = [value / 864e5 + (date1904 ? 24_107 : 25_569), format ?? 22];
    if (typeof value === 'boolean') [type, value] = ['b', +value];
    if (typeof value === 'string' && inline) [type, xml] = ['inlineStr', `<is>${textXml(value)}</is>`];
    else if (typeof value === 'string') [type, value] = ['s', placeIn(strings, value)];
    const attributes = reference + (format ? ` s="${placeIn(formats, format)}"` : '') + (type ? ` t="${type}"` : '');
    return `<c${attributes}>${xml ?? `<v>${value}</v>`}</c>`;
  }
  function sheetXml({ rows, before = '', after = '', hiddenRows = [] }) {
    const lines = [];
    for (const row of rows) {
      const number = lines.length + 1;
      const at = (column) => (references ? ` r="${column}${number}"` : '');
      const cells = row.map((cell, column) => cellXml(cell, at(letters(column))));
      lines.push(`<row${at('')}${hiddenRows.includes(number) ? ' hidden="1"' : ''}>${cells.join('')}</row>`);
    }
    return `<worksheet xmlns="${MAIN}">${before}<sheetData>${lines.join('')}</sheetData>${after}</worksheet>`;
  }

  const all = Object.entries(sheets).map(([name, sheet], i) => {
    const kind = sheet.chart ? 'chartsheet' : 'worksheet';
    const xml = sheet.chart ? `<chartsheet xmlns="${MAIN}"/>` : sheetXml(sheet.rows ? sheet : { rows: sheet });
    const listed = `<sheet name="${escaped(name)}" sheetId="${i + 1}" state="${sheet.state ?? 'visible'}" r:id="rId${i + 1}"/>`;
    return { kind, path: `${kind}s/sheet${i + 1}.xml`, xml, listed };
  });
  const used = [...formats.keys()];
  const patterns = used.map((format, i) =>
    typeof format === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode="${escaped(format)}"/>` : '',
  );
  const styles = used.map((format, i) => `<xf numFmtId="${typeof format === 'string' ? 164 + i : format}"/>`);
  const targets = [
    ...all.map(({ kind, path }) => [kind, path]),
    ['styles', 'styles.xml'],
    ['sharedStrings', 'sharedStrings.xml'],
  ];
  const types = [['sheet.main', 'workbook.xml'], ...targets].map(
    ([type, path]) => `<Override PartName="/xl/${path}" ContentType="${TYPE}.${type}+xml"/>`,
  );
  return {
    '[Content_Types].xml':
      `<Types xmlns="${PACKAGE}/content-types">` +
      `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relationships(targets),
    'xl/workbook.xml':
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATED}"><workbookPr date1904="${+date1904}"/>` +
      `<sheets>${all.map(({ listed }) => listed).join('')}</sheets>${settings}</workbook>`,
    'xl/styles.xml':
      `<styleSheet xmlns="${MAIN}"><numFmts>${patterns.join('')}</numFmts><fonts><font/></fonts>` +
      `<fills><fill><patternFill/></fill></fills><borders><border/></borders><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst xmlns="${MAIN}">${[...strings.keys()].map((text) => `<si>${textXml(text)}</si>`).join('')}</sst>`,
    ...Object.fromEntries(all.map(({ path, xml }) => [`xl/${path}`, xml])),
  };
}

/** fflate lays out the zip, and zlib, which is several times quicker, deflates. */
export function zipParts(parts) {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  for (const [path, content] of Object.entries(parts)) {
    const bytes = Buffer.from(content);
    const entry = Object.assign(new ZipPassThrough(path), { compression: 8, mtime: '2024-01-02' });
    zip.add(entry);
    Object.assign(entry, { size: bytes.length, crc: crc32(bytes) });
    entry.ondata(null, deflateRawSync(bytes, { level: 1 }), true);
  }
  zip.end();
  return Buffer.concat(pieces);
}

/** `workbookOf({ Sales: [['item', 'price'], ['tea', 2.5]] })`, as the bytes of an .xlsx file. */
export const workbookOf = (sheets, options = {}) => zipParts(workbookParts(sheets, options));

/** A header and `rows` seeded rows of 20 columns. `total` depends on `x1`, `x2` and `region`. */
export function* largeTable(rows) {
  const random = new Random(1);
  const regions = ['north', 'south', 'east', 'west'];
  const measures = Array.from({ length: 12 }, (_, i) => `x${i + 1}`);
  yield ['order', 'customer', 'region', 'product', 'day', 'member', 'items', ...measures, 'total'];
  for (let row = 1; row <= rows; row++) {
    const region = random.int(4);
    const xs = measures.map(() => random.int(100_000) / 100);
    const day = { value: new Date(Date.UTC(2022, 0, 1 + random.int(1000))), format: 14 };
    const total = Math.round(200 * xs[0] - 100 * xs[1] + 10_000 * region + 2000 * random.normal()) / 100;
    const labels = [`customer ${random.int(50_000)}`, regions[region], `product ${random.int(40)}`];
    yield [row, ...labels, day, random.next() < 0.3, 1 + random.int(9), ...xs, total];
  }
}

function memoryStore() {
  const objects = new Map();
  return {
    async put(key, chunks) {
      const pieces = [];
      for await (const chunk of chunks) pieces.push(chunk);
      objects.set(key, Buffer.concat(pieces));
    },
    open: async (key) => memorySource(key, objects.get(key)),
  };
}

/** The text that a file (bytes, or a source) is unpacked to, before its shape and types are detected. */
export async function unpacked(file, options = {}) {
  const findings = noFindings();
  const upload = file instanceof Uint8Array ? memorySource('book.xlsx', file) : file;
  const { source, sheet } = await unpack(upload, options, { store: memoryStore(), prefix: '', tmp: '' }, findings);
  const text = (await readAll(source)).toString();
  return {
    ...findings,
    ...sheet,
    text,
    records: () => parse(text, { record_delimiter: '\n' }),
    codes: findings.warnings.map(({ code }) => code),
    decision: (subject) => findings.decisions.find((decision) => decision.subject === subject),
  };
}
