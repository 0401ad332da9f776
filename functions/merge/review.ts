import { isDeepStrictEqual } from 'node:util';
import { holdsStrings } from '../../shared/base/table/table.ts';
import type { Evidence } from '../../shared/reading/reader/builders/builder.ts';
import { cutsHold, mendCuts } from '../../shared/reading/reader/cuts.ts';
import { reviseTally } from '../../shared/reading/reader/revise.ts';
import type { ColumnFormat } from '../../shared/reading/reader/values/format.ts';
import { dropRepeats, seeksRepeats } from '../common/reading/duplicates.ts';
import { planColumns, planFile, planForKeys } from '../common/reading/read-plan.ts';
import type { Merging } from '../common/scratch.ts';
import { load, type Plan, save } from '../common/scratch.ts';
import { textOf, withCuts } from '../common/shards.ts';
import type { RunContext } from '../common/stage.ts';
import { timeShare } from '../common/timings.ts';

/** After this many rounds, the formats stand and whatever does not fit them is listed as bad cells. */
const REVISING_ROUNDS = 6;

/** The part of a format that changes the values read. */
const effectOf = ({ type, labels, ...rest }: ColumnFormat) => ({ ...rest, type: holdsStrings(type) ? 'text' : type });

async function reviseColumns(context: RunContext, plan: Plan, evidence: readonly Evidence[]) {
  const sample = await load(context.scratch, 'sample', plan.round);
  plan.cleaning.wanted.forEach(({ position }, index) => {
    const { format, findings } = plan.columns[position]!;
    const undecided = findings.warnings.some(({ code }) => code === 'ambiguous-date');
    sample[position]!.tally = reviseTally(sample[position]!.tally, format, evidence[index]!, undecided);
  });
  const revised = await planColumns(context, plan.recipe, plan.layout, sample);
  const effects = ({ wanted }: Plan['cleaning']) => wanted.map(({ format }) => effectOf(format));
  return { sample, revised, changed: !isDeepStrictEqual(effects(revised.cleaning), effects(plan.cleaning)) };
}

/**
 * A plan is made from a sample, and the shards see everything. Returns the plan for another round if they proved it
 * wrong, and otherwise the same round's plan with what the whole file adds to its findings.
 */
export async function review(context: RunContext, plan: Plan, outcome: Merging): Promise<Plan> {
  const { scratch } = context;
  const round = plan.round + 1;
  if (!cutsHold(plan.cuts, outcome.ends)) {
    const text = await textOf(context, plan);
    const cuts = await mendCuts(text, plan.layout, plan.cuts, outcome.ends, timeShare(context, 2 / 3));
    if (plan.provisional) await save(scratch, 'sample', round, await load(scratch, 'sample', plan.round));
    return withCuts(plan, cuts);
  }
  if (outcome.foreignBytes.length > 0 && plan.round < REVISING_ROUNDS && !plan.layout.exact) {
    const earlier = { shards: outcome.ends.length, foreignBytes: Buffer.concat(outcome.foreignBytes) };
    return { ...plan, ...(await planFile(context, await context.input(), { round, recipe: plan.recipe }, earlier)) };
  }
  const widened = outcome.keys && (await planForKeys(context, plan, outcome.keys));
  if (widened) return widened;

  let settled = plan;
  if (plan.provisional) {
    const { sample, revised, changed } = await reviseColumns(context, plan, outcome.evidence!);
    if (changed && plan.round < REVISING_ROUNDS) {
      await save(scratch, 'sample', round, sample);
      return { ...plan, ...revised, round, kept: undefined };
    }
    settled = { ...plan, ...(!changed && revised), provisional: false };
  }

  return seeksRepeats(settled) ? dropRepeats(context, settled, outcome.account.kept) : settled;
}
