export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const COMMA = 44;
export const COLON = 58;
export const OPEN_LIST = 91;
export const BACKSLASH = 92;
export const CLOSE_LIST = 93;
export const OPEN_OBJECT = 123;
export const CLOSE_OBJECT = 125;

export const opens = (byte: number | undefined) => byte === OPEN_OBJECT || byte === OPEN_LIST;
export const closes = (byte: number | undefined) => byte === CLOSE_OBJECT || byte === CLOSE_LIST;
/** In ASCII, both closing brackets come two after their opening ones. */
export const closerOf = (opener: number) => opener + 2;

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** The text between a string's quotes. Unlike `JSON.parse`, it lets a raw tab pass. */
export function unescaped(raw: string): string {
  return raw.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, hex: string | undefined, char: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[char] ?? char),
  );
}

/** A list in one spelling, whichever program wrote it. Numbers keep their digits. */
export function respelled(list: string): string {
  return list.replace(/"([^"\\]*(?:\\.[^"\\]*)*)"|\s+/g, (_, raw: string | undefined) =>
    raw === undefined ? '' : JSON.stringify(unescaped(raw)),
  );
}
