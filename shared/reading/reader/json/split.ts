import { COLON, COMMA, closes, LF, OPEN_LIST, opens, SPACE } from './bytes.ts';
import { brokenJson } from './refusals.ts';
import { Walk } from './walk.ts';

/** Writes each record on a line of its own, without padding. `listed`: they are a list's items, not values in a row. */
export async function* splitRecords(
  chunks: AsyncIterable<Uint8Array>,
  listed: boolean,
  file: string,
): AsyncIterable<Uint8Array> {
  const walk = new Walk(file);
  const level = listed ? 1 : 0;
  // A space between two words stays, or "1 2" would become 12.
  const state = { lineEmpty: true, afterWord: false, spaced: false };
  const convert = (chunk: Uint8Array) => {
    const out = Buffer.allocUnsafe(2 * chunk.length + 1);
    let size = 0;
    let { lineEmpty, afterWord, spaced } = state;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      const before = walk.open.length;
      const quoted = walk.step(byte);
      if (!quoted && byte <= SPACE) {
        spaced = true;
        continue;
      }
      const word = !quoted && !opens(byte) && !closes(byte) && byte !== COMMA && byte !== COLON;
      if (before === 0 && byte !== COMMA && !(listed ? byte === OPEN_LIST : opens(byte)))
        throw brokenJson(walk.place, 'there is text outside the brackets');
      const depth = walk.open.length;
      const between = !quoted && (Math.min(before, depth) < level || (depth === level && byte === COMMA));
      if (!between) {
        if (word && afterWord && spaced) out[size++] = SPACE;
        out[size++] = byte;
        lineEmpty = false;
      }
      if (!lineEmpty && (between || (before > depth && depth === level))) {
        out[size++] = LF;
        lineEmpty = true;
      }
      if (quoted) for (const end = walk.plainUntil(chunk, at + 1); at + 1 < end; ) out[size++] = chunk[++at]!;
      afterWord = word;
      spaced = false;
    }
    Object.assign(state, { lineEmpty, afterWord, spaced });
    return out.subarray(0, size);
  };
  for await (const chunk of chunks) yield convert(chunk);
  walk.finish();
}
