const BATCH_CHARACTERS = 1 << 16;

/** The text of each row, joined into batches that are worth a write. */
export function* batched(rows: number, lineOf: (row: number) => string): Iterable<string> {
  let batch = '';
  for (let row = 0; row < rows; row++) {
    batch += lineOf(row);
    if (batch.length < BATCH_CHARACTERS) continue;
    yield batch;
    batch = '';
  }
  if (batch) yield batch;
}
