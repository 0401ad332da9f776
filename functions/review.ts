import { isDeepStrictEqual } from 'node:util';
import { repeatsAcrossShards } from '../shared/cleaning/row-hashes.ts';
import type { Evidence } from '../shared/reader/builders/builder.ts';
import { exactCuts, mendCuts } from '../shared/reader/cuts.ts';
import { reviseTally } from '../shared/reader/revise.ts';
import type { ColumnFormat } from '../shared/reader/values/format.ts';
import { holdsStrings } from '../shared/table/table.ts';
import { planColumns, planFile, textOf } from './planning.ts';
import { cleanItems, load, type Plan, save } from './scratch.ts';
import type { RunContext } from './stage.ts';

/** What the shards of one round found, merged. */
export interface Outcome {
  ends: number[];
  evidence: Evidence[];
  foreignBytes: Uint8Array[];
  hashes: Uint32Array[];
}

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
export async function review(context: RunContext, plan: Plan, outcome: Outcome): Promise<Plan> {
  const { scratch } = context;
  const round = plan.round + 1;
  if (outcome.ends.some((end, shard) => end !== plan.cuts[shard + 1])) {
    const cuts =
      plan.round === 0
        ? mendCuts(plan.cuts, outcome.ends)
        : await exactCuts(await textOf(context, plan), plan.layout, plan.cuts);
    if (plan.provisional) await save(scratch, 'sample', round, await load(scratch, 'sample', plan.round));
    return { ...plan, round, cuts };
  }
  if (outcome.foreignBytes.length > 0 && plan.round < REVISING_ROUNDS && !plan.layout.exact) {
    const earlier = { shards: outcome.ends.length, foreignBytes: Buffer.concat(outcome.foreignBytes.slice(0, 16)) };
    return { ...plan, ...(await planFile(context, await context.input(), { round, recipe: plan.recipe }, earlier)) };
  }

  let settled = plan;
  if (plan.provisional) {
    const { sample, revised, changed } = await reviseColumns(context, plan, outcome.evidence);
    if (changed && plan.round < REVISING_ROUNDS) {
      await save(scratch, 'sample', round, sample);
      return { ...plan, ...revised, round };
    }
    settled = { ...plan, ...(!changed && revised), provisional: false };
  }

  const repeats = plan.deduplicated ? [] : repeatsAcrossShards(outcome.hashes);
  if (repeats.every((hashes) => hashes.length === 0)) return settled;
  const next = { ...settled, round, deduplicated: true };
  for (const [shard, item] of cleanItems(next).entries()) await save(scratch, 'repeats', item, repeats[shard]!);
  return next;
}
