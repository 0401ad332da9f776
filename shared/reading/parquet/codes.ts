// These, and the field ids in this folder, are those of parquet.thrift.

export const TYPES = { boolean: 0, int32: 1, int64: 2, double: 5, bytes: 6 };
export const ENCODINGS = { plain: 0, rle: 3, dictionary: 8 };
export const PAGES = { data: 0, dictionary: 2 };
export const [OPTIONAL, UNCOMPRESSED] = [1, 0];
export const MAGIC = Buffer.from('PAR1');

/** What a file's footer says of its writer, before the version. */
export const WRITER = 'stockpot version ';
