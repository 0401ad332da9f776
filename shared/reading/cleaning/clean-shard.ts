import { type Column, isMissing, isStringColumn, type NumericColumn, type Table } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';
import type { RejectedRow, Shard } from '../reader/read-shard.ts';
import { Sandbox } from '../sql/sandbox.ts';
import type { CleaningPlan } from './cleaning-plan.ts';
import { checkRule } from './requirements.ts';
import { HashSet, rowHashes } from './row-hashes.ts';

/** A cell that was made missing in a row that is kept. */
export interface BlankedCell {
  line: number;
  column: string;
  reason: string;
  text: string;
}

export interface CleanedShard {
  table: Table;
  /** Where each kept row starts, counted from the shard's first line. */
  lines: Int32Array;
  /** Both in line order. */
  rejected: RejectedRow[];
  blanked: BlankedCell[];
  /** Of the kept rows, when they must be distinct. */
  hashes?: Uint32Array;
}

export const FAILED_EXPRESSION = 'the expression gives no value';

const EXPECTED: Record<string, string> = { number: 'a number', date: 'a date', boolean: 'yes or no' };

const evaluate = async (sql: string, table: Table, name: string, sandbox: Sandbox) =>
  (await import('../sql/expression.ts')).evaluateExpression(sql, table, name, sandbox);

/** Closes the gaps in place, since a copy of a wide shard would take as much memory again. `kept` ascends. */
function keepRows(column: Column, kept: Int32Array): Column {
  if (isStringColumn(column)) {
    const { codes } = column;
    for (let i = 0; i < kept.length; i++) codes[i] = codes[kept[i]!]!;
    return { ...column, codes: codes.subarray(0, kept.length) };
  }
  const { values } = column;
  for (let i = 0; i < kept.length; i++) values[i] = values[kept[i]!]!;
  return { ...column, values: values.subarray(0, kept.length) };
}

/**
 * Applies the plan, and uses up the shard's cells. A row is rejected once, for the first reason found. `earlier` are
 * hashes from other shards.
 */
export async function cleanShard(
  shard: Shard,
  plan: CleaningPlan,
  earlier: Uint32Array = new Uint32Array(),
): Promise<CleanedShard> {
  const { rows } = shard.table;
  const columns = new Map(shard.table.columns.filter(({ name }) => name !== '').map((column) => [column.name, column]));
  const current = (): Table => ({ rows, columns: [...columns.values()] });
  const named = (names: readonly string[]): Column[] => names.map((name) => columns.get(name)!);
  const gone = new Uint8Array(rows);
  const rejected = [...shard.rejected];
  const reject = (row: number, step: string, reason: string | undefined) => {
    if (gone[row] || reason === undefined) return;
    gone[row] = 1;
    rejected.push({ line: shard.lineOf[row]!, step, reason, text: shard.textOf(row) });
  };
  const rejectEach = (step: string, reasonFor: (row: number) => string | undefined) => {
    for (let row = 0; row < rows; row++) if (!gone[row]) reject(row, step, reasonFor(row));
  };

  const blanked: (BlankedCell & { row: number })[] = [];
  const badCell = (row: number, column: string, reason: string, text: string) => {
    if (plan.rejectBadCells) reject(row, 'bad_cells', `${quote(column)}: ${text && `${quote(text)} is `}${reason}`);
    else blanked.push({ row, line: shard.lineOf[row]!, column, reason, text });
  };
  for (const { row, column, text } of shard.badCells) {
    const { name, type, unit } = shard.table.columns[column]!;
    badCell(row, name, `not ${EXPECTED[type]}${unit ? ` in ${unit}` : ''}`, text);
  }
  await Sandbox.lend(async (sandbox) => {
    for (const { name, sql } of plan.derive) {
      const { column, failed } = await evaluate(sql, current(), name, sandbox);
      columns.set(name, column);
      for (const row of failed) badCell(row, name, FAILED_EXPRESSION, '');
    }
    for (const sql of plan.filters) {
      const { values } = (await evaluate(sql, current(), 'filter', sandbox)).column as NumericColumn;
      const reason = `does not meet the filter ${sql}`;
      rejectEach('filter', (row) => (values[row] === 1 ? undefined : reason));
    }
  });
  for (const rule of plan.rules)
    checkRule(rule, columns.get(rule.column)!, gone, (row, reason) => reject(row, 'require', reason));
  for (const column of named(plan.complete)) {
    rejectEach('drop_incomplete', (row) => (isMissing(column, row) ? `${quote(column.name)} is missing` : undefined));
  }
  const hashes = plan.distinct && rowHashes(named(plan.distinct), rows);
  if (hashes) {
    const seen = new HashSet(rows + earlier.length / 2);
    for (let i = 0; i < earlier.length / 2; i++) seen.add(earlier, i);
    rejectEach('drop_duplicates', (row) => (seen.add(hashes, row) ? undefined : 'repeats an earlier row'));
  }

  const table = { rows, columns: named(plan.output.map(({ name }) => name)) };
  const byLine = (a: { line: number }, b: { line: number }) => a.line - b.line;
  const allKept = rejected.length === shard.rejected.length;
  const kept = allKept ? undefined : new Int32Array(rows).map((_, row) => row).filter((row) => !gone[row]);
  return {
    table: kept ? { rows: kept.length, columns: table.columns.map((column) => keepRows(column, kept)) } : table,
    lines: kept ? kept.map((row) => shard.lineOf[row]!) : shard.lineOf.subarray(0, rows),
    rejected: rejected.sort(byLine),
    blanked: blanked
      .filter(({ row }) => !gone[row])
      .map(({ row, ...cell }) => cell)
      .sort(byLine),
    hashes: hashes?.filter((_, index) => !gone[index >> 1]),
  };
}
