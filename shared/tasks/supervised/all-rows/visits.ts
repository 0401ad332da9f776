import { deriveSeed } from '../../../base/random.ts';
import type { Checkpoint } from '../../../learning/all-rows/checkpoint.ts';
import { firstCheckpoint, modelOf } from '../../../learning/all-rows/checkpoint.ts';
import { Part } from '../../../learning/all-rows/part.ts';
import type { Packing } from '../../../learning/all-rows/pieces.ts';
import { Packer } from '../../../learning/all-rows/pieces.ts';
import { visitPart } from '../../../learning/all-rows/visit.ts';
import type { Watched } from '../../../learning/all-rows/watch.ts';
import type { Deadline } from '../../../learning/deadline.ts';
import { applyPreparation } from '../../../learning/features/preparation.ts';
import type { Settings, Target } from '../../../learning/learners/learner.ts';
import { weightedMean } from '../../../learning/learners/weights.ts';
import type { Shelf } from '../../../learning/training.ts';
import { concatenate, rowLosses } from '../judging/measure.ts';
import type { Fitted } from '../scoring.ts';
import { predictionsOf } from '../scoring.ts';
import type { Job, Setup } from '../training/setup.ts';
import { subTable } from '../training/setup.ts';
import { targetOf } from '../training/target.ts';
import { planPacking } from './packing.ts';
import { settingsFor } from './sizes.ts';
import type { Shelved, StepResult, Visit } from './steps.ts';
import { SHELF } from './steps.ts';
import { TRAINING } from './tiers.ts';

function watchedRows(job: Job, setup: Setup, { preparation }: Packing, rows: Uint32Array): Watched {
  const table = subTable(job.table, setup.searches[0]!.columns, rows);
  return { table, x: applyPreparation(preparation, table), y: targetOf(setup.target, rows) };
}

/** A row of each class is added, as a rare one may be in the file and not among these rows. */
function startFrom({ target }: Setup, rows: Uint32Array, settings: Settings): Checkpoint {
  const { values, weights } = targetOf(target, rows);
  const more = Float64Array.from(target.labels.keys());
  const y: Target = { classes: more.length, values: concatenate([values, more]) };
  if (weights) y.weights = concatenate([weights, more.map(() => 1)]);
  return firstCheckpoint(y, settings);
}

export async function visit(
  job: Job,
  setup: Setup,
  step: Visit,
  shelf: Shelf,
  deadline?: Deadline,
): Promise<StepResult> {
  const { split, number, lap, settings } = step;
  const { train, inner } = setup.splits[split]!;
  const packing = await shelf.get<Packing>(SHELF.packing(split));
  const saved = (visit: number) => shelf.get<Checkpoint>(SHELF.checkpoint(split, visit));
  const last = number > 0 ? await saved(number - 1) : startFrom(setup, train, settings);
  const part = new Part(packing, step.sizes.slice(0, lap + 1), targetOf(setup.target, new Uint32Array()), last.levels);
  for (let batch = 0; batch < step.batches; batch++) part.add(await shelf.get(SHELF.bundle(split, step.part, batch)));
  const watched = lap === TRAINING ? watchedRows(job, setup, packing, inner[0]!.test) : undefined;
  const { checkpoint, traces, stalled } = visitPart(
    packing,
    part,
    { ...last, rounds: last.rounds.slice(0, step.keeps) },
    {
      visit: number,
      rounds: step.adds,
      seed: deriveSeed(job.seed, 'all rows', split),
      earlier:
        step.earlier === undefined
          ? undefined
          : { traces: await shelf.get(SHELF.traces(split, step.earlier)), checkpoint: await saved(step.earlier) },
      watched,
      deadline,
    },
  );
  await shelf.put(SHELF.checkpoint(split, number), checkpoint);
  await shelf.put(SHELF.traces(split, number), traces);
  const result = { kind: 'visited' as const, rounds: checkpoint.rounds.length, stalled };
  if (!watched) return result;
  const predictions = predictionsOf(fittedOf(packing, checkpoint, part.table.rows), watched.table, watched.y.classes);
  return {
    ...result,
    predictions,
    loss: weightedMean(rowLosses({ ...watched.y, y: watched.y.values, predictions }), watched.y.weights),
  };
}

function fittedOf(packing: Packing, checkpoint: Checkpoint, rows: number): Fitted {
  const settings = { ...checkpoint.settings, rounds: checkpoint.rounds.length };
  return { learner: 'boosting', settings, ...modelOf(packing, checkpoint), rows };
}

/** The model that a visit left. It learned from `rows` rows. */
export async function fittedAt({ split, visit, rows }: Shelved, shelf: Shelf): Promise<Fitted> {
  return fittedOf(await shelf.get(SHELF.packing(split)), await shelf.get(SHELF.checkpoint(split, visit)), rows);
}

/** The same kind of fit on some rows of the sample alone, for the learning curve. */
export function fitOnRows(job: Job, setup: Setup, winner: Settings, rows: Uint32Array, watched: Uint32Array): Fitted {
  const { packing, table, x, y } = planPacking(job, setup, rows, watched);
  const packer = new Packer(packing, 1);
  packer.add(table, { x, y }, new Int32Array(rows.length));
  const part = new Part(packing, [rows.length], y, []);
  part.add(packer.bundles[0]!);
  const settings = settingsFor(job, setup, winner, rows.length);
  const { checkpoint } = visitPart(packing, part, startFrom(setup, rows, settings), {
    visit: 0,
    rounds: Number(settings.rounds),
    seed: deriveSeed(job.seed, 'all rows'),
    watched: watchedRows(job, setup, packing, watched),
  });
  return fittedOf(packing, checkpoint, rows.length);
}
