/** The keys that lead from a record to one of its cells. */
export type Path = readonly string[];

/** What a path was seen to hold, as bits. Null sets neither. */
export const [FILLED, NUMBER] = [1, 2];

/** Paths as JSON text, in order of first appearance, each with what it held. */
export type SeenKeys = Map<string, number>;

export function mergeKeys(into: SeenKeys, next: SeenKeys): SeenKeys {
  for (const [path, held] of next) into.set(path, (into.get(path) ?? 0) | held);
  return into;
}

/** The paths that are columns. One that is only ever null, where other rows have an object, is none. */
export function columnsOf(seen: SeenKeys): { path: Path; numbers: boolean }[] {
  const all = [...seen].map(([text, held]) => ({ text, held, path: JSON.parse(text) as Path }));
  const parents = new Set(all.flatMap(({ path }) => path.map((_, depth) => JSON.stringify(path.slice(0, depth)))));
  return all
    .filter(({ text, held }) => held !== 0 || !parents.has(text))
    .map(({ path, held }) => ({ path, numbers: (held & NUMBER) !== 0 }));
}

/** One key in the tree of all keys. */
export class Key {
  readonly path: Path;
  readonly children = new Map<string, Key>();
  column = -1;
  /** What it held in sound records: -1 until it has been a cell. */
  held = -1;
  /** The record in which it last stood, which shows a repeat. */
  record = -1;
  /** Records mostly repeat their keys in one order, so the next is guessed and only compared, as bytes. */
  spelling: Uint8Array = new Uint8Array();
  first: Key | undefined = undefined;
  next: Key | undefined = undefined;

  constructor(path: Path) {
    this.path = path;
  }

  child(name: string): Key {
    if (!this.children.has(name)) this.children.set(name, new Key([...this.path, name]));
    return this.children.get(name)!;
  }
}
