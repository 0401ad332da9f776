import { isUtf8 } from 'node:buffer';
import { InputError } from '../../base/errors.ts';
import { checkInputSize, LIMITS, sizeText } from '../../base/limits.ts';
import type { Source } from '../../base/store/store.ts';
import { quote } from '../../base/text.ts';
import { EXPORT, otherTextFormat } from './container/signatures.ts';
import { openSpooled, type Spool, type Unpacked, unpack } from './container/unpack.ts';
import { guessEncoding, looksBinary, MIXED, markedEncoding, unmarkedUtf16 } from './encoding/detect.ts';
import { decide, type Findings, FROM_RECIPE, warn } from './findings.ts';
import { OPEN_LIST } from './json/bytes.ts';
import { jsonFormOf } from './json/detect.ts';
import type { SeenKeys } from './json/keys.ts';
import { pageLines } from './json/pages.ts';
import type { ReadOptions } from './options.ts';
import { readWindows, type Window } from './windows.ts';

/** The upload as plain UTF-8, with a sample of it. */
export interface Text extends Unpacked {
  windows: Window[];
  /** Set for JSON, which is by now JSON Lines. */
  json?: 'objects' | 'lists';
  /** The keys of all its objects, if they are known. */
  keys?: SeenKeys;
}

const isUtf8Name = (encoding: string) => /^utf[-_]?8(-?sig)?$/i.test(encoding);

async function chooseEncoding(head: Buffer, sample: Buffer, given: string | undefined) {
  if (given !== undefined && !isUtf8Name(given)) return { encoding: given, reason: FROM_RECIPE };
  const marked = given === undefined ? markedEncoding(head) : 'utf-8';
  if (marked === 'utf-8' && !isUtf8(sample))
    return { encoding: MIXED, reason: 'some bytes are not UTF-8', guess: true };
  if (marked) return { encoding: marked, reason: given ? FROM_RECIPE : 'the file starts with its byte-order mark' };
  const wide = unmarkedUtf16(head);
  if (wide) return { encoding: wide, reason: 'every other byte is zero' };
  const encoding = await guessEncoding(sample);
  if (encoding === 'utf-8') return { encoding, reason: 'the bytes are valid UTF-8' };
  return { encoding, reason: 'the file is not valid UTF-8, and its words look right this way', guess: true };
}

function checkIsText(text: string, file: string): void {
  if (looksBinary(text)) {
    throw new InputError(`${file} holds binary data, not text. ${EXPORT}`);
  }
  const other = otherTextFormat(text);
  if (other) throw new InputError(`${file} ${other}`);
}

/** Text that an earlier program decoded wrongly and saved again is valid UTF-8, so it can only be pointed out. */
function warnIfGarbled(text: string, findings: Findings): void {
  const at = text.search(
    /[ÃÂ][\xa0-\xbf]|â€|\ufffd|[\xa1-\xbf×÷][\xc0-\xff]{2}|[\xc0-\xff][\xa1-\xa9\xb1-\xba\xbc-\xbe][\xc0-\xff]/,
  );
  if (at < 0) return;
  const line = text.slice(0, at).split(/\r\n?|\n/).length;
  warn(
    findings,
    'garbled-text',
    `Line ${line} has garbled characters near ${quote(
      text
        .slice(Math.max(0, at - 12), at)
        .split(/[\r\n,;\t]/)
        .at(-1)!
        .trimStart() +
        text
          .slice(at, at + 12)
          .split(/[\r\n,;\t]/)[0]!
          .trimEnd(),
    )}. ` +
      'The file was probably opened in the wrong encoding (code page) and saved again. Numbers are unaffected, and ' +
      'the text is kept as it is. Export it again as UTF-8, or set read.encoding if the encoding shown is wrong.',
  );
}

async function openUtf8(
  upload: Source,
  options: ReadOptions,
  spool: Spool,
  findings: Findings,
  moreBytes: Uint8Array,
): Promise<Text> {
  checkInputSize(upload.name, upload.size);
  const unpacked = await unpack(upload, options, spool, findings);
  const windows = await readWindows(unpacked.source);
  if (unpacked.declared || unpacked.sheet) return { ...unpacked, windows };

  const head = windows[0]!.bytes;
  const sample = Buffer.concat([moreBytes, ...windows.map((window) => window.bytes)]);
  const { encoding, reason, guess } = await chooseEncoding(head, sample, options.encoding);
  decide(findings, 'Encoding', encoding, reason, 'read.encoding');
  if (encoding === 'utf-8') {
    checkIsText(head.toString('utf8', 0, 8192), upload.name);
    warnIfGarbled(head.toString(), findings);
    return { ...unpacked, windows };
  }

  const { checkEncodingName, decode, toUtf8 } = await import('./encoding/transcode.ts');
  if (encoding !== MIXED) checkEncodingName(encoding);
  checkIsText(decode(head.subarray(0, 8192), encoding), upload.name);
  if (unpacked.source.size > LIMITS.unpackedBytes) {
    throw new InputError(
      `${upload.name} is in ${encoding}, and only plain UTF-8 can be read beyond ${sizeText(LIMITS.unpackedBytes)}. ` +
        'Convert it to UTF-8, or split it into several files.',
    );
  }
  if (guess) {
    const example =
      decode(sample, encoding).match(/\p{L}{0,20}[\x80-\u{10ffff}][\p{L}\x80-\u{10ffff}]{0,20}/u)?.[0] ?? '';
    warn(
      findings,
      'encoding-guessed',
      `${upload.name} is not valid UTF-8 and does not name its encoding, so it was read as ${encoding}, which ` +
        `gives ${quote(example)}. If that looks wrong, set read.encoding in the recipe, or save the file as UTF-8.`,
    );
  }
  const key = `${spool.prefix}utf-8`;
  await spool.store.put(key, toUtf8(unpacked.source, encoding));
  const text = await openSpooled(spool.store, key, upload.name);
  const converted = await readWindows(text.source);
  warnIfGarbled(converted[0]!.bytes.toString(), findings);
  return { ...text, windows: converted };
}

async function spoolLines(
  pieces: AsyncIterable<Uint8Array | string>,
  name: string,
  file: string,
  spool: Spool,
): Promise<Text> {
  const key = spool.prefix + name;
  await spool.store.put(key, pieces);
  const lines = await openSpooled(spool.store, key, file);
  const windows = await readWindows(lines.source);
  return { ...lines, windows, json: windows[0]!.bytes[0] === OPEN_LIST ? 'lists' : 'objects' };
}

async function withoutPages(text: Text, options: ReadOptions, spool: Spool, findings: Findings): Promise<Text> {
  const { source, windows, json } = text;
  const records =
    json === 'objects' && !options.orient && (await pageLines(source, windows[0]!.bytes, options.records, findings));
  return records ? spoolLines(records, 'json-records', source.name, spool) : text;
}

/** `moreBytes` are lines from outside the sample that turned out not to be UTF-8. */
export async function openText(
  upload: Source,
  options: ReadOptions,
  spool: Spool,
  findings: Findings,
  moreBytes: Uint8Array = new Uint8Array(),
): Promise<Text> {
  const text = await openUtf8(upload, options, spool, findings, moreBytes);
  if (text.declared || text.sheet) return text;
  const head = text.windows[0]!.bytes;
  const form = jsonFormOf(head, upload.name);
  // Lines in brackets can be split by a separator too, if the recipe insists.
  if (!form || (form === 'lists' && options.delimiter !== undefined)) return text;
  if (form !== 'document') {
    decide(findings, 'Format', 'JSON Lines', `its lines are JSON ${form}`, '');
    return withoutPages({ ...text, json: form }, options, spool, findings);
  }
  decide(findings, 'Format', 'JSON', 'its first characters say so; line 1 means its first record', '');
  const { documentLines } = await import('./json/document.ts');
  const lines = await spoolLines(documentLines(text.source, head, options, findings), 'json-lines', upload.name, spool);
  // A list that was found under a key holds records, not pages.
  const placed = findings.decisions.some(({ subject }) => subject === 'Records');
  return placed ? lines : withoutPages(lines, options, spool, findings);
}
