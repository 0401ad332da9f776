export const SAVE_AS_XLSX = 'In Excel or LibreOffice, choose File > Save As, pick .xlsx or CSV, and use that file.';
const REPACK = 'Unpack it and use the table inside, as it is or packed with gzip or zip.';
export const EXPORT = 'Export the table as CSV, xlsx, JSON or Parquet, and use that file.';

/** Formats that are known by their first bytes and cannot be read. */
const FOREIGN: [pattern: RegExp, what: string, fix: string][] = [
  [/^255044462d/, 'a PDF document', EXPORT],
  [/^(89504e47|ffd8ff|474946383[79]61)/, 'an image', EXPORT],
  [/^53514c69746520666f726d6174/, 'an SQLite database', EXPORT],
  [/^4152524f5731/, 'an Arrow file', EXPORT],
  [/^425a683.314159/, 'packed with bzip2', REPACK],
  [/^fd377a585a00/, 'packed with xz', REPACK],
  [/^28b52ffd/, 'packed with Zstandard', REPACK],
  [/^377abcaf271c/, 'a 7-Zip archive', REPACK],
  [/^526172211a07/, 'a RAR archive', REPACK],
  [/^.{514}7573746172(00|202000)/, 'a tar archive', REPACK],
];

export type Container =
  { kind: 'plain' | 'gzip' | 'zip' | 'parquet' | 'office' } | { kind: 'foreign'; what: string; fix: string };

/** Goes by content, because file names are often wrong. */
export function containerOf(head: Buffer): Container {
  const hex = head.toString('hex', 0, 272);
  if (hex.startsWith('1f8b')) return { kind: 'gzip' };
  if (/^504b(0304|0506)/.test(hex)) return { kind: 'zip' };
  if (hex.startsWith('d0cf11e0a1b11ae1')) return { kind: 'office' };
  // "PAR1" followed by a control byte, so that a header such as "PAR1,PAR2" stays text.
  if (/^50415231(1|0[^9ad])/.test(hex)) return { kind: 'parquet' };
  const foreign = FOREIGN.find(([pattern]) => pattern.test(hex));
  return foreign ? { kind: 'foreign', what: foreign[1], fix: foreign[2] } : { kind: 'plain' };
}

/** Why this text is no table, when it is plainly something else. */
export function otherTextFormat(text: string): string | undefined {
  if (/^\s*<(\?xml|!doctype|html|table)[\s>]/i.test(text)) {
    return `is a web page or XML, not a table of rows and columns. If it opens as a workbook: ${SAVE_AS_XLSX}`;
  }
  if (text.startsWith('version https://git-lfs')) {
    return 'is a Git LFS pointer, not the data. Run `git lfs pull` and try again.';
  }
  return undefined;
}
