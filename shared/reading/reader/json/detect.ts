import { InputError } from '../../../base/errors.ts';
import { quote } from '../../../base/text.ts';
import { LineScanner } from './line-scanner.ts';

/** JSON Lines of objects or of lists, or a document that must first be split into lines. */
export type JsonForm = 'objects' | 'lists' | 'document';

const JUDGED_LINES = 50;
const OBJECT = /^\{\s*("[^\n]*?"\s*:|\})/;
const PYTHON = /^(\[\s*)?\{\s*'[^'\n]*'\s*:/;
const PREAMBLE = /^(?:(?:```|\/\/|#)[^\n]*\n\s*|\/\*[\s\S]*?\*\/\s*)+/;
/** To the end of the text, which may cut the last token short. */
const ONLY_TOKENS = /^(?:[\s[\]{},:\d.eE+-]|"(?:[^"\\\n]|\\.)*"|null|true|false|NaN|Infinity)*(?:"[^\n]*|[a-zA-Z]*)$/;

/** Of the first lines that are not blank, which are whole records. */
function soundLines(head: Buffer, form: 'objects' | 'lists'): boolean[] {
  const scanner = new LineScanner(head, form === 'objects' ? [] : undefined);
  const sound: boolean[] = [];
  while (sound.length < JUDGED_LINES && scanner.next())
    if (/\S/.test(head.toString('utf8', scanner.start, Math.min(scanner.end, scanner.start + 1000))))
      sound.push(scanner.fault === undefined);
  return sound;
}

function continuesList(head: Buffer): boolean {
  const [first = '', second = ''] = head
    .toString('latin1', 0, 1 << 20)
    .trimStart()
    .split('\n', 2);
  return first.includes('[') && second.trimEnd().endsWith(',');
}

const mostly = (sound: boolean[]) => sound.filter(Boolean).length > Math.max(1, sound.length / 2);

/** Goes by content. A CSV file may start with a bracket too, as in `[id],[name]` or `[0,10),5`. */
export function jsonFormOf(head: Buffer, file: string): JsonForm | undefined {
  const text = head.toString('utf8', 0, 4096).trimStart();
  if (PYTHON.test(text)) {
    throw new InputError(
      `${file} holds Python dictionaries as they are printed, with single quotes, which is not JSON. Write them with json.dumps.`,
    );
  }
  if (!text.startsWith('[')) {
    if (!text.includes('{')) return undefined;
    const sound = soundLines(head, 'objects');
    // A document may give each of its records a line, after one that opens their list.
    if (!sound[0] && OBJECT.test(text) && continuesList(head)) return 'document';
    if (mostly(sound) || (sound[0] && sound.length > 1)) return 'objects';
    if (OBJECT.test(text)) return 'document';
    const preamble = text.match(PREAMBLE)?.[0];
    if (preamble && OBJECT.test(text.slice(preamble.length).replace(/^\[\s*/, ''))) {
      throw new InputError(
        `${file} is JSON under a comment or a Markdown fence (${quote(text.split(/[\r\n]/, 1)[0]!)}), which JSON does not allow. Remove what stands outside its brackets.`,
      );
    }
    return undefined;
  }
  const inner = text.slice(1).trimStart();
  if (OBJECT.test(inner)) return 'document';
  const [line = ''] = text.split(/[\r\n]/, 1);
  const open = line.split('[').length > line.split(']').length;
  const sound = soundLines(head, 'lists');
  const nested = inner.startsWith('[') && (open || sound.length === 1);
  if (nested || (open && !sound[0] && (inner === '' || line.trim() === '[')))
    return ONLY_TOKENS.test(text) ? 'document' : undefined;
  return sound[0] || mostly(sound) ? 'lists' : undefined;
}
