import {
  type Account,
  accountWarnings,
  appendAccount,
  cleaningSteps,
  firstRejections,
  openAccount,
  rowCounts,
} from '../shared/cleaning/account.ts';
import { InputError } from '../shared/errors.ts';
import type { ColumnProfile } from '../shared/profile/column-profile.ts';
import { describeColumns, describeCorrelations, mergeSummaries, type Summary } from '../shared/profile/summary.ts';
import { stringType } from '../shared/reader/infer/strings.ts';
import { mergeEvidence } from '../shared/reader/revise.ts';
import { optionsFor } from '../shared/recipe/read-options.ts';
import { holdsStrings, schemaOf } from '../shared/table/table.ts';
import { count } from '../shared/text.ts';
import { startRound } from './planning.ts';
import { type Outcome, review } from './review.ts';
import { cleanItems, type Dataset, load, loadEach, type Plan, save, splitItem } from './scratch.ts';
import type { RunContext } from './stage.ts';
import { defineStage } from './status.ts';
import { addTime, stopwatch } from './timings.ts';

async function gather({ scratch }: RunContext, plan: Plan) {
  const account = openAccount(plan.layout.shape.linesAbove);
  const outcome: Outcome = { ends: [], evidence: [], foreignBytes: [], hashes: [] };
  const shards: Dataset['shards'] = [];
  const seconds: number[] = [];
  let summary: Summary | undefined;
  for await (const report of loadEach(scratch, 'shard', cleanItems(plan))) {
    if ('error' in report) {
      // After a wrong cut, the error may be an effect of it. Mend the cuts first.
      if (outcome.ends.every((end, shard) => end === plan.cuts[shard + 1])) throw new InputError(report.error);
      outcome.ends.push(plan.cuts[outcome.ends.length + 1]!);
      continue;
    }
    const { kept, rejected, blanked } = report.account;
    shards.push({ rows: kept, firstLine: account.lines + 1, rejected: rejected.size > 0, blanked: blanked.size > 0 });
    appendAccount(account, report.account);
    if (summary)
      for (const [index, evidence] of report.evidence.entries()) mergeEvidence(outcome.evidence[index]!, evidence);
    else outcome.evidence = report.evidence;
    summary = summary ? mergeSummaries([summary, report.summary]) : report.summary;
    outcome.ends.push(report.end);
    if (report.foreignBytes) outcome.foreignBytes.push(report.foreignBytes);
    if (report.hashes) outcome.hashes.push(report.hashes);
    seconds.push(report.seconds);
  }
  return { account, outcome, shards, seconds, summary: summary! };
}

function noRowsLeft(file: string, account: Account): InputError {
  const worst = [...account.rejected.values()].sort((a, b) => b.count - a.count)[0];
  if (!worst) return new InputError(`${file} has no rows of data. Add rows under its header.`);
  return new InputError(
    `${file}: none of its ${count(rowCounts(account).read, 'row')} is left after cleaning (${firstRejections(worst)}). ` +
      "Mend the file, or loosen the recipe's read and clean keys.",
  );
}

function describe(plan: Plan, account: Account, summary: Summary): Dataset['metrics'] {
  const { wanted, output, derive } = plan.cleaning;
  const fileNames = new Map(wanted.map(({ position, format }) => [format.name, plan.layout.shape.names[position]!]));
  const columns = describeColumns(summary).map((profile, index): ColumnProfile => {
    const { name } = profile;
    const forced = optionsFor(plan.recipe.read ?? {}, fileNames.get(name) ?? '').type;
    const derived = derive.some((derivation) => derivation.name === name);
    // Whether values repeat cannot be told from a sample, nor before an expression has run.
    const unsure = holdsStrings(profile.type) && (derived || (!forced && profile.approximate?.includes('distinct')));
    const type = unsure ? stringType(profile.distinct, account.kept - profile.missing) : output[index]!.type;
    return { ...profile, ...schemaOf(output[index]!), type };
  });
  const findings = wanted.flatMap(({ position, format: { name } }) => {
    const { decisions, warnings } = plan.columns[position]!.findings;
    if (name === '') return [];
    const type = derive.some((derivation) => derivation.name === name)
      ? undefined
      : columns.find((column) => column.name === name)?.type;
    return {
      decisions: decisions.map((made) => ({
        ...made,
        column: name,
        ...(type && made.subject === 'Type' && { choice: type }),
      })),
      warnings: warnings.map((warning) => ({ ...warning, columns: [name] })),
    };
  });
  const all = [plan.findings, ...findings];
  const warnings = [
    ...all.flatMap((found) => found.warnings),
    ...accountWarnings(account, (name) => fileNames.get(name) ?? name),
  ];
  return {
    rows: rowCounts(account),
    columns,
    warnings: warnings.filter(({ code }) => !plan.recipe.silence?.includes(code)),
    reading: all.flatMap(({ decisions }) => decisions),
    cleaning: cleaningSteps(account, plan.cleaning),
    correlations: describeCorrelations(summary),
  };
}

/** Joins the shards' accounts and statistics, or sends them round again if they proved the plan wrong. */
export const merge = defineStage('merge', async (context, after) => {
  const elapsed = stopwatch();
  if (after?.next !== 'clean') throw new Error('merge must follow clean');
  const cleaned = await load(context.scratch, 'plan', splitItem(after.items[0]!).round);
  const { account, outcome, shards, seconds, summary } = await gather(context, cleaned);
  const plan = await review(context, cleaned, outcome);
  const timings = () => addTime(addTime(plan.timings, 'clean', ...seconds), 'merge', elapsed());
  if (plan.round > cleaned.round) return startRound(context, { ...plan, timings: timings() });

  if (account.kept === 0) throw noRowsLeft(context.info.file, account);
  await save(context.scratch, 'dataset', 'all', {
    plan,
    shards,
    metrics: describe(plan, account, summary),
    timings: timings(),
  });
  return { next: 'featurize' };
});
