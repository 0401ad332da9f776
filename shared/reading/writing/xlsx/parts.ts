// The parts of a workbook that are the same for every table.

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = 'application/vnd.openxmlformats';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
export const SHEET_PATH = 'xl/worksheets/sheet1.xml';

const DATE_FORMATS = ['yyyy\\-mm\\-dd', 'yyyy\\-mm\\-dd\\ hh:mm:ss', 'yyyy\\-mm\\-dd\\ hh:mm:ss.000'];
/** Lower ids are built in. */
const FIRST_FORMAT = 164;

const style = (format: number, font = 0, more = '') =>
  `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"${more}/>`;

/** `quotePrefix` keeps a cell text when it is edited, as a typed apostrophe would, and is no part of its value. */
const STYLES = {
  plain: style(0),
  header: style(0, 1, ' quotePrefix="1"'),
  quoted: style(0, 0, ' quotePrefix="1"'),
  whole: style(1),
  day: style(FIRST_FORMAT),
  seconds: style(FIRST_FORMAT + 1),
  milliseconds: style(FIRST_FORMAT + 2),
};

/** The attribute that gives a cell this style. */
export const styled = (name: keyof typeof STYLES) => ` s="${Object.keys(STYLES).indexOf(name)}"`;

const counted = (tag: string, items: readonly string[]) => `<${tag} count="${items.length}">${items.join('')}</${tag}>`;

const styleSheet = [
  counted(
    'numFmts',
    DATE_FORMATS.map((code, i) => `<numFmt numFmtId="${FIRST_FORMAT + i}" formatCode="${code}"/>`),
  ),
  counted(
    'fonts',
    ['', '<b/>'].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`),
  ),
  counted(
    'fills',
    ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
  ),
  counted('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
  counted('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
  counted('cellXfs', Object.values(STYLES)),
  counted('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
].join('');

function relationships(...targets: [type: string, path: string][]): string {
  const items = targets.map(
    ([type, path], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

const override = (path: string, type: string) =>
  `<Override PartName="/${path}" ContentType="${MEDIA}-officedocument.spreadsheetml.${type}+xml"/>`;

export const FIXED_PARTS = {
  '[Content_Types].xml': [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('xl/workbook.xml', 'sheet.main'),
    override(SHEET_PATH, 'worksheet'),
    override('xl/styles.xml', 'styles'),
    '</Types>',
  ].join(''),
  '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
  'xl/workbook.xml':
    `<workbook xmlns="${NAMESPACE}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>` +
    '<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>',
  'xl/_rels/workbook.xml.rels': relationships(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
  'xl/styles.xml': `<styleSheet xmlns="${NAMESPACE}">${styleSheet}</styleSheet>`,
};
