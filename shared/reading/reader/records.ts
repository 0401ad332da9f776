import { LIMITS } from '../../base/limits.ts';
import { checkLine } from './json/layout.ts';
import { LineScanner } from './json/line-scanner.ts';
import type { Layout } from './layout.ts';
import { RowSorter } from './row-sorter.ts';
import { Scanner } from './scanner.ts';
import { checkRecord } from './shape/rows.ts';

// Delimited text and JSON Lines differ in how a record is found and checked, and in nothing after that.

class LineSorter extends RowSorter {
  override sort(scanner: Scanner, offset: number) {
    const { fault } = scanner as LineScanner;
    return fault ? { step: 'broken_json', reason: fault } : super.sort(scanner, offset);
  }
}

/** `complete`: no more bytes follow these. */
export function scannerFor({ json, dialect }: Layout, bytes: Buffer, complete: boolean, position = 0): Scanner {
  return json ? new LineScanner(bytes, json.paths, position) : new Scanner(bytes, dialect, complete, position);
}

export const sorterFor = ({ json, shape, exact }: Layout) => new (json ? LineSorter : RowSorter)(shape, exact);

/** Refuses a record that is past a limit. `where` is only called then, or for a very long one. */
export function checkLimits(scanner: Scanner, file: string, where: () => string): void {
  const long = scanner.end - scanner.start > LIMITS.fieldBytes;
  if (!(scanner instanceof LineScanner)) {
    if (long) checkRecord(scanner, file, where());
  } else if (long || scanner.exceeded) checkLine(scanner, file, where());
}
