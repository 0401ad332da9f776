import { noFindings } from '../../shared/reading/reader/findings.ts';
import { detectLayout } from '../../shared/reading/reader/layout.ts';
import { RowSorter } from '../../shared/reading/reader/row-sorter.ts';
import { scanWindow } from '../../shared/reading/reader/shape/rows.ts';

export const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

/** The names, and the rows that are kept and rejected, without the cost of cleaning. `cut` shows only the two ends. */
export function shapeOf(text, read = {}, cut = 0) {
  const bytes = Buffer.from(text);
  const whole = { offset: 0, bytes, last: true };
  const [to, from] = [bytes.indexOf(10, cut) + 1, bytes.indexOf(10, bytes.length - cut) + 1];
  const ends = [
    { offset: 0, bytes: bytes.subarray(0, to), last: false },
    { offset: from, bytes: bytes.subarray(from), last: true },
  ];
  const findings = noFindings();
  const file = { windows: cut ? ends : [whole], source: { name: 'table.csv', size: bytes.length } };
  const { shape, dialect } = detectLayout(file, read, findings);
  const sorter = new RowSorter(shape, false);
  const rejected = [];
  let kept = 0;
  scanWindow(whole, dialect, shape.start, (scanner) => {
    const verdict = sorter.sort(scanner, scanner.start);
    if (verdict === undefined) kept++;
    else if (typeof verdict === 'object') rejected.push(bytes.toString('utf8', scanner.start, scanner.end));
  });
  const { warnings } = findings;
  return { names: shape.names, kept, rejected, codes: warnings.map(({ code }) => code), message: warnings[0]?.message };
}
