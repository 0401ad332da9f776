import { ParquetEncoder } from '../parquet/write.ts';
import type { Rows } from './writer.ts';

/** A row group for each piece. */
export async function* parquet(rows: Rows): AsyncIterable<Uint8Array> {
  const { columns, pieces } = await rows.typed({ oneType: true });
  const encoder = new ParquetEncoder(columns);
  yield encoder.start();
  for await (const piece of pieces) yield* encoder.rowGroup(piece);
  yield* encoder.end();
}
