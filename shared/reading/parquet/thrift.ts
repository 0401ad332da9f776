// Thrift's compact protocol, as far as Parquet's headers and footer need it.

/** A value's type code and its bytes. */
export type Value = [type: number, bytes: number[]];

export function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128);
  return [...bytes, rest];
}

/** Whole numbers from 0. */
export const i32 = (value: number): Value => [5, varint(2 * value)];
export const i64 = (value: number): Value => [6, varint(2 * value)];

/** As a field, a boolean is held in its type code. */
export const FALSE: Value = [2, []];

export function text(value: string): Value {
  const bytes = Buffer.from(value);
  return [8, varint(bytes.length).concat(Array.from(bytes))];
}

export function list(items: readonly Value[]): Value {
  const type = items[0]?.[0] ?? 12;
  const header = items.length < 15 ? [(items.length << 4) | type] : [0xf0 | type, ...varint(items.length)];
  return [9, header.concat(items.flatMap(([, bytes]) => bytes))];
}

/** Fields by id. Ids are stored as steps, so those that are present must lie within 15 of each other. */
export function struct(fields: Record<number, Value | undefined>): Value {
  let bytes: number[] = [];
  let last = 0;
  for (const [id, value] of Object.entries(fields)) {
    if (!value) continue;
    bytes = bytes.concat(((Number(id) - last) << 4) | value[0], value[1]);
    last = Number(id);
  }
  return [12, bytes.concat(0)];
}

/** A struct as it is read: its fields by id. */
export interface Fields {
  [id: number]: Field | undefined;
}
type Field = number | boolean | Buffer | Fields | Field[];

/** Reads values from `at` on. It throws a RangeError at the end of the bytes, or at a type that Parquet seldom has. */
export class ThriftReader {
  readonly #bytes: Buffer;
  at: number;

  constructor(bytes: Buffer, at = 0) {
    this.#bytes = bytes;
    this.at = at;
  }

  varint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.#byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  struct(): Fields {
    const fields: Fields = {};
    for (let id = 0, head = this.#byte(); head !== 0; head = this.#byte()) {
      id = head >> 4 === 0 ? this.#integer() : id + (head >> 4);
      const type = head & 15;
      fields[id] = type <= 2 ? type === 1 : this.#value(type);
    }
    return fields;
  }

  #byte(): number {
    return this.#bytes.readUInt8(this.at++);
  }

  #integer(): number {
    const zigzag = this.varint();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  #value(type: number): Field {
    if (type <= 3) return this.#byte();
    if (type <= 6) return this.#integer();
    if (type === 12) return this.struct();
    if (type === 8) {
      const length = this.varint();
      this.at += length;
      return this.#bytes.subarray(this.at - length, this.at);
    }
    if (type !== 9) throw new RangeError(`Thrift's type ${type} is not read`);
    const head = this.#byte();
    return Array.from({ length: head >> 4 === 15 ? this.varint() : head >> 4 }, () => this.#value(head & 15));
  }
}
