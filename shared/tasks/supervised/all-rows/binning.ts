import { mix } from '../../../base/random.ts';
import { total } from '../../../base/statistics.ts';
import type { NumericColumn, Table } from '../../../base/table/table.ts';
import { findColumn, isMissing, takeRows } from '../../../base/table/table.ts';
import type { Packing } from '../../../learning/all-rows/pieces.ts';
import { Packer, TIERS } from '../../../learning/all-rows/pieces.ts';
import { applyPreparation } from '../../../learning/features/preparation.ts';
import { positionIn, readSource } from '../../../learning/features/source.ts';
import type { Target } from '../../../learning/learners/learner.ts';
import type { Rest, Shelf } from '../../../learning/training.ts';
import type { Job, Setup } from '../training/setup.ts';
import { subTable } from '../training/setup.ts';
import type { TargetColumn } from '../training/target.ts';
import { targetOf } from '../training/target.ts';
import { badWeight } from '../training/weights.ts';
import { planPacking, widen } from './packing.ts';
import type { Step, StepResult } from './steps.ts';
import { SHELF } from './steps.ts';
import type { Borders } from './tiers.ts';
import { findBorders, sampleTiers, shardTiers, TRAINING } from './tiers.ts';

export async function binSample(job: Job, setup: Setup, { split, parts }: Step & { kind: 'bin sample' }, shelf: Shelf) {
  const own = setup.splits[split]!;
  const tiers = sampleTiers(setup, own);
  const { rows } = setup.target;
  const [training, held] = [
    rows.filter((row) => tiers[row] === TRAINING),
    rows.filter((row) => tiers[row] !== TRAINING),
  ];
  const random = setup.division.by === 'stratified';
  const planned = planPacking(job, setup, training, own.inner[0]!.test);
  const { packing, table, x, y } = random ? planned : widen(job, setup, planned);
  const packer = new Packer(packing, parts);
  const placesOf = (among: Uint32Array, spread: number) =>
    new Int32Array(among).map((row) => placeOf(job.rest!.sampled[row]!, tiers[row]!, spread));
  packer.add(table, { x, y }, placesOf(training, parts));
  const others = subTable(job.table, setup.searches[0]!.columns, held);
  const prepared = { x: applyPreparation(packing.preparation, others), y: targetOf(setup.target, held) };
  // Few rows are held back from a random split. In one part, they cost one visit.
  packer.add(others, prepared, placesOf(held, random ? 1 : parts));
  await shelf.put(SHELF.packing(split), packing);
  await shelf.put(SHELF.borders(split), findBorders(job, setup, tiers));
  return shelve(packer, split, 0, 0, shelf);
}

export async function binShards(job: Job, setup: Setup, step: Step & { kind: 'bin shards' }, shelf: Shelf) {
  const { split, parts, batch, from, to } = step;
  const rest = job.rest!;
  const packing = await shelf.get<Packing>(SHELF.packing(split));
  const borders = await shelf.get<Borders>(SHELF.borders(split));
  const packer = new Packer(packing, parts);
  let strangers = 0;
  for (let shard = from, first = total(rest.shards.slice(0, from)); shard < to; first += rest.shards[shard++]!) {
    const all = await shelf.shard(shard);
    const rows = outsideSample(rest, first, all.rows);
    const table = takeRows(all, rows);
    const read = readOutcomes(job, setup.target, table);
    if (read.bad !== undefined) {
      const line = await shelf.line(shard, rows[read.bad]!);
      throw badWeight(findColumn(table.columns, job.spec.weight!), read.bad, `on line ${line}`);
    }
    const { y } = read;
    const numbers = new Float64Array(rows).map((row) => first + row);
    const tiers = shardTiers(borders, setup, table, numbers);
    const places = new Int32Array(table.rows).map((_, at) =>
      Number.isNaN(y.values[at]) || y.weights?.[at] === 0 ? -1 : placeOf(numbers[at]!, tiers[at]!, parts),
    );
    packer.add(table, { x: applyPreparation(packing.preparation, table), y }, places);
    strangers += read.strangers;
  }
  return shelve(packer, split, batch, strangers, shelf);
}

/** Rows are dealt by a hash of their number, so that each part is a fair sample however the file is sorted. */
const placeOf = (row: number, tier: number, parts: number) => TIERS * (mix(row) % parts) + tier;

async function shelve(
  packer: Packer,
  split: number,
  batch: number,
  strangers: number,
  shelf: Shelf,
): Promise<StepResult> {
  for (const [part, bundle] of packer.bundles.entries()) await shelf.put(SHELF.bundle(split, part, batch), bundle);
  return { kind: 'binned', rows: packer.rows, strangers };
}

/** The rows of a shard that the sample lacks: all, or evenly spaced ones if the recipe wants fewer. */
export function outsideSample({ shards, sampled, rows: wanted }: Rest, first: number, count: number): Uint32Array {
  const [taken, others] = [wanted - sampled.length, total(shards) - sampled.length];
  const rows = new Uint32Array(count);
  let next = sampled.findIndex((row) => row >= first);
  if (next < 0) next = sampled.length;
  let size = 0;
  for (let row = 0; row < count; row++) {
    if (sampled[next] === first + row) next++;
    else {
      const before = first + row - next;
      if (taken === others || Math.floor(((before + 1) * taken) / others) > Math.floor((before * taken) / others))
        rows[size++] = row;
    }
  }
  return rows.subarray(0, size);
}

/** The targets and weights of further rows, as the sample's were read. `bad` is the first row whose weight is none. */
function readOutcomes({ spec }: Job, { name, labels, order, weighing }: TargetColumn, table: Table) {
  const column = findColumn(table.columns, name);
  const named = column.type === 'boolean' ? undefined : labels.length > 0 ? labels : order;
  const values = named ? Float64Array.from(readSource(positionIn(named), column)) : (column as NumericColumn).values;
  const strangers = named ? values.filter((value, row) => Number.isNaN(value) && !isMissing(column, row)).length : 0;
  const y: Target = { classes: labels.length, values };
  if (!weighing) return { y, strangers };
  const own = spec.weight === undefined ? undefined : (findColumn(table.columns, spec.weight) as NumericColumn).values;
  y.weights = values.map((value, row) => (own?.[row] ?? 1) * weighing[weighing.length > 1 ? value : 0]!);
  const bad = y.weights.findIndex((weight, row) => !(weight >= 0) && !Number.isNaN(values[row]));
  return { y, strangers, bad: bad < 0 ? undefined : bad };
}
