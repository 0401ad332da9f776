import type { Dataset } from '../../functions/common/scratch.ts';
import { withDataset } from '../../functions/local/run.ts';
import type { ColumnProfile } from '../../shared/base/profile/column-profile.ts';
import type { RunInfo } from '../../shared/base/run/status.ts';
import { RECIPE_FORMAT } from '../../shared/recipe/schema.ts';
import { rowsLine } from '../summary.ts';
import { plain, print } from '../terminal.ts';
import { type LocalFlags, withProgress } from './options.ts';

const LISTED_COLUMNS = 60;

/** JSON strings are YAML too, and keep any name on one line. */
const scalar = (text: string) =>
  /^[a-z_]\w*$/i.test(text) && !/^(true|false|null)$/i.test(text) ? text : plain(JSON.stringify(text));
const list = (columns: ColumnProfile[]) =>
  `[${columns
    .slice(0, 8)
    .map(({ name }) => scalar(name))
    .join(', ')}]`;

function comment(text: string): string[] {
  const lines =
    plain(text)
      .replaceAll('\n', ' ')
      .match(/\S.{0,110}(?=\s|$)|\S+/g) ?? [];
  return lines.map((line) => `# ${line}`);
}

function readSection({ reading, columns }: Dataset['metrics'], sheet: string | undefined): string[] {
  const found = reading.filter(({ column, override }) => column === undefined && override);
  return [
    ...found.flatMap(({ subject, choice, reason, override }) =>
      comment(`${subject}: ${choice}, because ${reason}. Override: ${override}`),
    ),
    'read:',
    ...(sheet === undefined ? [] : [`  sheet: ${scalar(sheet)}`]),
    '  bad_cells: blank # or reject, to lose the whole row',
    '  # missing: [-999] # more spellings of a missing value',
    '  # columns: # types as detected: number, boolean, category, date or text',
    ...columns.slice(0, LISTED_COLUMNS).map(({ name, type }) => `  #   ${scalar(name)}: { type: ${type} }`),
  ];
}

function analysesSection(columns: ColumnProfile[], target: string | undefined): string[] {
  const numbers = columns.filter(({ type, distinct }) => type === 'number' && distinct > 1);
  const item = columns.find(({ type }) => type === 'text');
  const guess = target ?? (columns.findLast(({ type }) => type !== 'text' && type !== 'date') ?? columns.at(-1)!).name;
  const offered = (active: boolean, line: string) => `  ${active ? '' : '# '}${line}`;
  const clusters = target === undefined && numbers.length > 0;
  return [
    '# Each analysis answers one question.',
    'analyses:',
    offered(
      target !== undefined,
      `prediction: { task: predict, target: ${scalar(guess)} } # what predicts this column?`,
    ),
    offered(clusters, 'clusters: { task: cluster, k: auto } # which rows are alike? Narrow it with columns: [...]'),
    ...(item && numbers.length > 0
      ? [
          offered(
            false,
            `similar: { task: recommend, item: ${scalar(item.name)}, columns: ${list(numbers)} } # what is most like this item?`,
          ),
        ]
      : []),
  ];
}

export function starterRecipe(metrics: Dataset['metrics'], { file, target, sheet }: RunInfo): string {
  const { columns, rows, warnings } = metrics;
  const number = columns.find(({ type, name }) => type === 'number' && /^[a-z_]\w*$/i.test(name));
  const sections = [
    [...comment(`A Stockpot recipe for ${file}. Every key is optional.`), ...comment(rowsLine(rows, columns.length))],
    ...warnings.slice(0, 20).map(({ code, message }) => comment(`Warning [${code}]: ${message}`)),
    [`format: ${RECIPE_FORMAT}`, 'seed: 1 # the same file, recipe and seed give the same results'],
    readSection(metrics, sheet),
    number
      ? [
          '# derive: # new columns: SQL expressions over one row',
          `#   ${number.name}_squared: ${number.name} * ${number.name}`,
        ]
      : [],
    [
      'clean:',
      `  # select: ${list(columns)}`,
      ...(number ? [`  # filter: ${number.name} >= ${number.min}`] : []),
      '  drop_incomplete: false',
      '  drop_duplicates: false',
    ],
    analysesSection(columns, target),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

export async function init(file: string, flags: LocalFlags): Promise<void> {
  const recipe = await withProgress(flags, (options) =>
    withDataset(file, options, async ({ metrics }, { info }) => starterRecipe(metrics, info)),
  );
  await print([recipe]);
}
