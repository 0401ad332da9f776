import { COLON, COMMA, OPEN_OBJECT, unescaped } from './bytes.ts';
import { brokenJson } from './refusals.ts';
import { Walk } from './walk.ts';

/** An object's or a list's values as they are spelled. A list has no `keys`. */
export interface Members {
  keys: string[] | undefined;
  values: string[];
}

export const isContainer = (value: string) => value.startsWith('{') || value.startsWith('[');

/** Takes apart one level of JSON text without padding. `JSON.parse` would round long numbers and reorder numeric keys. */
export function membersOf(text: string, file: string): Members {
  const keys: string[] | undefined = text.charCodeAt(0) === OPEN_OBJECT ? [] : undefined;
  const values: string[] = [];
  const walk = new Walk(file);
  for (let at = 0, from = 1; at < text.length && text.length > 2; at++) {
    const code = text.charCodeAt(at);
    if (walk.step(code) || walk.open.length > 1) continue;
    const ends = code === COMMA || walk.open.length === 0;
    if (ends) values.push(text.slice(from, at));
    else if (code === COLON && keys) keys.push(unescaped(text.slice(from + 1, at - 1)));
    else continue;
    from = at + 1;
    if (ends && keys && keys.length !== values.length)
      throw brokenJson(file, 'the keys and values of an object do not pair up');
  }
  return { keys, values };
}
