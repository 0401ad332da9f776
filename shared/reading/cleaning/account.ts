import type { CleaningStep, RowCounts } from '../../base/run/metrics.ts';
import { count, quote } from '../../base/text.ts';
import type { Warning } from '../../base/warning.ts';
import { columnKey } from '../reader/findings.ts';
import type { Shard } from '../reader/read-shard.ts';
import { type CleanedShard, FAILED_EXPRESSION } from './clean-shard.ts';
import type { CleaningPlan } from './cleaning-plan.ts';

interface Incidents {
  count: number;
  first: { line: number; reason: string; text: string }[];
}

/** What became of every row of a shard, or of several in order. Lines count from 0 at its start. */
export interface Account {
  lines: number;
  kept: number;
  blankRows: number;
  paddedRows: number;
  blankedRows: number;
  /** By step, and by column. */
  rejected: Map<string, Incidents>;
  blanked: Map<string, Incidents>;
}

const EXAMPLES = 3;

const REJECTING_STEPS: Record<string, string> = {
  not_data: 'Set aside rows that are not data, such as totals and repeated headers',
  malformed: 'Rejected rows with the wrong number of cells or a broken quote',
  broken_json: 'Rejected lines that are not JSON records',
  bad_cells: "Rejected rows with a cell that does not fit its column's type",
  filter: 'Rejected rows that do not meet the filter',
  require: 'Rejected rows with a value that is not allowed',
  drop_incomplete: 'Rejected rows with missing values',
  drop_duplicates: 'Rejected repeats of earlier rows',
};

function record(into: Map<string, Incidents>, key: string, more: Incidents, linesBefore = 0): void {
  const incidents = into.get(key) ?? { count: 0, first: [] };
  incidents.count += more.count;
  for (const { line, reason, text } of more.first.slice(0, EXAMPLES - incidents.first.length)) {
    incidents.first.push({ line: line + linesBefore, reason, text: text.slice(0, 100) });
  }
  into.set(key, incidents);
}

/** An account with no rows yet. `lines` lie above the first of them. */
export function openAccount(lines: number): Account {
  return { lines, kept: 0, blankRows: 0, paddedRows: 0, blankedRows: 0, rejected: new Map(), blanked: new Map() };
}

export function accountFor(
  { lines, blankRows, paddedRows }: Shard,
  { table, rejected, blanked }: CleanedShard,
): Account {
  const blankedRows = new Set(blanked.map(({ line }) => line)).size;
  const account = { ...openAccount(lines), kept: table.rows, blankRows, paddedRows, blankedRows };
  for (const row of rejected) record(account.rejected, row.step, { count: 1, first: [row] });
  for (const cell of blanked) record(account.blanked, cell.column, { count: 1, first: [cell] });
  return account;
}

export function appendAccount(into: Account, next: Account): void {
  for (const [step, incidents] of next.rejected) record(into.rejected, step, incidents, into.lines);
  for (const [column, incidents] of next.blanked) record(into.blanked, column, incidents, into.lines);
  for (const key of ['lines', 'kept', 'blankRows', 'paddedRows', 'blankedRows'] as const) into[key] += next[key];
}

export function rowCounts({ kept, rejected }: Account): RowCounts {
  const lost = [...rejected.values()].reduce((sum, incidents) => sum + incidents.count, 0);
  return { read: kept + lost, kept, rejected: lost };
}

export function cleaningSteps(account: Account, plan: CleaningPlan): CleaningStep[] {
  const asked: Record<string, unknown> = {
    filter: plan.filters.length,
    require: plan.rules.length,
    drop_incomplete: plan.complete.length,
    drop_duplicates: plan.distinct,
  };
  const rejecting = (...steps: string[]) =>
    steps.map(
      (step): CleaningStep => ({
        step,
        description: REJECTING_STEPS[step]!,
        rows: account.rejected.get(step)?.count ?? 0,
        effect: 'rejected',
      }),
    );
  const changing = (step: string, description: string, rows: number): CleaningStep => ({
    step,
    description,
    rows,
    effect: 'changed',
  });
  return [
    {
      step: 'blank_rows',
      description: 'Skipped blank lines, which do not count as rows',
      rows: account.blankRows,
      effect: 'skipped' as const,
    },
    ...rejecting('not_data', 'malformed', 'broken_json'),
    changing('short_rows', 'Filled the end of short rows with missing values', account.paddedRows),
    changing('bad_cells', "Blanked cells that do not fit their column's type", account.blankedRows),
    ...rejecting('bad_cells'),
    ...plan.derive.map(({ name, sql }) => changing('derive', `Derived ${name} = ${sql.trim()}`, account.kept)),
    ...rejecting('filter', 'require', 'drop_incomplete', 'drop_duplicates'),
  ].filter(({ step, rows }) => rows > 0 || asked[step]);
}

const examples = ({ first }: Incidents, show: (incident: Incidents['first'][number]) => string) =>
  first.map((incident) => `line ${incident.line + 1}${show(incident)}`).join('; ');

export const firstRejections = (incidents: Incidents) => examples(incidents, ({ reason }) => `: ${reason}`);

/** Warnings for what happened without the recipe asking for it. `fileName` gives a column's name in the file. */
export function accountWarnings(account: Account, fileName: (column: string) => string): Warning[] {
  const advice: Record<string, [code: string, what: string, fix: string]> = {
    not_data: [
      'not-data',
      'set aside as not being data',
      'If they are data, see read.totals, read.notes and read.comment.',
    ],
    malformed: [
      'malformed-rows',
      'rejected as malformed',
      'Mend those lines, or see read.short_rows, read.delimiter and read.quote.',
    ],
    broken_json: ['malformed-rows', 'rejected as broken JSON', 'Mend those lines, or export the file again.'],
    bad_cells: ['bad-cells', 'rejected for bad cells', 'To keep such rows, set read.bad_cells to blank.'],
  };
  const warnings = Object.entries(advice).flatMap(([step, [code, what, fix]]): Warning[] => {
    const incidents = account.rejected.get(step);
    if (!incidents) return [];
    const seen = `${count(incidents.count, 'row was', 'rows were')} ${what} (${firstRejections(incidents)}).`;
    return [{ code, columns: [], message: `${seen} rejected.csv lists them. ${fix}` }];
  });
  if (account.paddedRows > 0) {
    const seen = `${count(account.paddedRows, 'row has', 'rows have')} fewer cells than the header, and the last cells were taken as missing.`;
    warnings.push({
      code: 'short-rows',
      columns: [],
      message: `${seen} To reject such rows, set read.short_rows to reject.`,
    });
  }
  for (const [column, incidents] of account.blanked) {
    const { reason } = incidents.first[0]!;
    const where = examples(incidents, ({ text }) => (text ? `: ${quote(text)}` : ''));
    const fix =
      reason === FAILED_EXPRESSION
        ? 'Look for a division by zero or a failed cast, and guard it with CASE.'
        : `Mend them, list them under read.missing, or set ${columnKey(fileName(column), 'type')} to category.`;
    const seen = `In column ${quote(column)}, ${count(incidents.count, 'cell was', 'cells were')} left blank: ${reason} (${where}).`;
    const message = `${seen} blanked.csv lists them. ${fix} To reject those rows, set read.bad_cells to reject.`;
    warnings.push({ code: 'bad-cells', columns: [column], message });
  }
  return warnings;
}
