import { coverage, fieldTables, markdown, trainAndPredict } from '../field.ts';

/** Tables with no known trap, so that every alarm counts as false. Every fourth row is kept aside. */
export async function benchPredict(data: string): Promise<string> {
  const lines = [];
  let alarms = 0;
  for (const table of fieldTables(data, 'predict')) {
    const { rows, name, target } = table;
    const run = await trainAndPredict(
      table,
      rows.filter((_, i) => i % 4 > 0),
      rows.filter((_, i) => i % 4 === 0),
    );
    const raised = run?.warnings.filter(({ code }) => ['split-flatters', 'target-leak'].includes(code)) ?? [];
    alarms += raised.length;
    const said = raised.map(({ code, columns }) => `${code} (${columns.join(', ')})`).join('; ') || 'none';
    lines.push(run ? [name, said, ...coverage(run.scored, target)] : [name, 'refused', '', '']);
  }
  return `${markdown(['Table', 'Alarms', '90% range covers', 'In the top quarter'], lines)}\n\nFalse alarms: ${alarms}.`;
}
