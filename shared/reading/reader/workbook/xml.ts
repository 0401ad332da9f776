/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { damaged, tooLarge } from './refusals.ts';

/** As written: pass a value that may hold entities through `decodeEntities`. */
export type Attributes = Record<string, string | undefined>;

/** Elements are named without their prefix, so that strict and transitional OOXML look alike. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const PIECE = 32 << 10;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** XML's own five, and numbered characters. saxen's decoder garbles those beyond U+FFFF. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,8}|x[\da-fA-F]{1,8}));/g, (whole, name, digits) => {
    if (name) return ENTITIES[name]!;
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export const isTrue = (value: string | undefined) => value === '1' || value === 'true';

const localName = (name: string) => (name.length < 3 ? name : name.slice(name.indexOf(':') + 1));
const withLineFeeds = (text: string) => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

function encodingOf(head: Uint8Array): string {
  if (head[0] === 0xff || head[1] === 0) return 'utf-16le';
  if (head[0] === 0xfe || head[0] === 0) return 'utf-16be';
  const declared = String.fromCharCode(...head.subarray(0, 100)).match(/^<\?xml[^>]*encoding=["']([\w-]+)/)?.[1];
  // Writers that build their XML in a UTF-16 string often say so, and then save it as UTF-8.
  return declared && !/^utf/i.test(declared) ? declared : 'utf-8';
}

async function* decoded(chunks: AsyncIterable<Uint8Array>, place: string): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  const decode = (bytes: Uint8Array) => {
    try {
      decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
      return decoder.decode(bytes, { stream: true });
    } catch {
      throw damaged(place, 'its text is not in the encoding that it names');
    }
  };
  for await (const chunk of chunks) {
    // An entry that is stored without compression can arrive whole.
    for (let at = 0; at < chunk.length; at += PIECE) yield decode(chunk.subarray(at, at + PIECE));
  }
}

/** Parses in bounded memory. After each piece it yields the characters so far, so that the caller can act or stop. */
export async function* parseXml(chunks: AsyncIterable<Uint8Array>, place: string, listener: XmlListener) {
  let depth = 0;
  /** The depth of the `mc:Choice` being skipped. The fallback after it says the same in plain OOXML. */
  let skipping = 0;
  let sinceTag = 0;
  const fail = ({ message }: Error) => {
    throw damaged(place, `its XML is broken: ${message.slice(0, 80)}`);
  };
  const parser = new Parser()
    .on('openTag', (tag, attributes) => {
      sinceTag = 0;
      if (++depth > LIMITS.xmlDepth) throw tooLarge(place, `XML that is nested over ${LIMITS.xmlDepth} deep`);
      if (skipping) return;
      const name = localName(tag);
      if (name === 'Choice') skipping = depth;
      else listener.open(name, attributes);
    })
    .on('closeTag', (tag) => {
      if (!skipping) listener.close?.(localName(tag));
      if (skipping === depth--) skipping = 0;
    })
    .on('text', (text) => skipping || listener.text?.(decodeEntities(withLineFeeds(text))))
    .on('cdata', (text) => skipping || listener.text?.(withLineFeeds(text)))
    .on('attention', () => {
      throw damaged(place, 'it has a DTD, which no workbook may');
    })
    .on('error', fail)
    .on('warn', fail);

  let held = '';
  let read = 0;
  for await (const text of decoded(chunks, place)) {
    read += text.length;
    sinceTag += text.length;
    if (sinceTag > LIMITS.xmlToken) throw tooLarge(place, `an XML tag or text of over ${sizeText(LIMITS.xmlToken)}`);
    // Pieces end before a tag, because saxen misreads one that is cut inside a quoted ">".
    const cut = text.lastIndexOf('<');
    if (cut < 0) held += text;
    else {
      parser.write(held + text.slice(0, cut));
      held = text.slice(cut);
    }
    yield read;
  }
  parser.write(held).end();
  yield read;
}
