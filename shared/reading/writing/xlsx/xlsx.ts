import { Readable } from 'node:stream';
import yazl from 'yazl';
import type { Rows, TypedRows } from '../writer.ts';
import { checkSheetBytes, checkSize, checkText } from './limits.ts';
import { DECLARATION, FIXED_PARTS, SHEET_PATH } from './parts.ts';
import { sheetXml } from './sheet.ts';

/** A zip's own timestamps are in local time, so this gives the same bytes in every time zone. */
const ENTRY = { mtime: new Date(2000, 0, 1, 12), forceDosTimestamp: true, compressionLevel: 2 };

async function* sheetBytes(table: TypedRows): AsyncIterable<Buffer> {
  let size = 0;
  for await (const text of sheetXml(table)) {
    const bytes = Buffer.from(text);
    size += bytes.length;
    checkSheetBytes(size);
    yield bytes;
  }
}

/** A workbook of one sheet. */
export async function* xlsx(rows: Rows): AsyncIterable<Uint8Array> {
  const table = await rows.typed({ checkSize, checkText });
  checkSize(table.rows, table.columns.length);
  for (const { name } of table.columns) checkText(name, name, -1);

  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const sheet = Readable.from(sheetBytes(table));
  // yazl does not listen for the errors of a stream that it is given.
  for (const source of [zip, sheet]) source.on('error', (error) => output.destroy(error));
  for (const [path, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(DECLARATION + xml), path, ENTRY);
  zip.addReadStream(sheet, SHEET_PATH, ENTRY);
  zip.end();
  try {
    yield* output;
  } finally {
    sheet.destroy();
  }
}
