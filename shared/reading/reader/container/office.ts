import { InputError } from '../../../base/errors.ts';
import { readAll, type Source } from '../../../base/store/store.ts';
import { SAVE_AS_XLSX } from './signatures.ts';

const ENCRYPTED = ['EncryptedPackage', 'EncryptionInfo'].map((name) => Buffer.from(name, 'utf16le'));
const DIRECTORY_BYTES = 64 << 10;

/** An .xls file and an encrypted .xlsx are both compound files. The names in their directory tell them apart. */
export async function officeRefusal(source: Source, head: Buffer): Promise<InputError> {
  const start = head.length < 52 ? source.size : (head.readUInt32LE(48) + 1) * 2 ** head.readUInt16LE(30);
  const end = Math.min(source.size, start + DIRECTORY_BYTES);
  const directory = start < end ? await readAll(source, { start, end }) : Buffer.alloc(0);
  return new InputError(
    ENCRYPTED.some((name) => directory.includes(name))
      ? `${source.name} is an encrypted workbook (or another Office file). Open it, remove its password (in Excel: ` +
          'File > Info > Protect Workbook) or sensitivity label, and use the saved copy.'
      : `${source.name} is an Excel workbook in the old .xls format (or another Office file). ${SAVE_AS_XLSX}`,
  );
}
