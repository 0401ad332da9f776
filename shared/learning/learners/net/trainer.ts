import { Random } from '../../../base/random.ts';
import { classCoding } from '../classes.ts';
import type { Examples } from '../learner.ts';
import { type Embedding, fitEmbedding } from './embedding.ts';
import type { Input } from './inputs.ts';
import { LANES, type Plan, planNetwork } from './network.ts';
import { Objective } from './objective.ts';
import { Optimiser } from './optimiser.ts';
import type { NetModel } from './predict.ts';
import { isSparse, Rows } from './rows.ts';
import { type NetSettings, stepsPerRound } from './sizing.ts';
import { valueCount, Workspace } from './workspace.ts';

/** The share of the schedule over which the learning rate rises. */
const WARM_UP = 0.02;
/** The share of the schedule over which the noise fades. */
const NOISY = 0.75;

/** Trains all members side by side. It is good until the next is made, as they share the kernel's memory. */
export class Trainer {
  readonly workspace: Workspace;
  readonly members: Optimiser[];
  readonly #settings: NetSettings;
  readonly #frame: Omit<NetModel, 'members'>;
  readonly #objective: Objective;
  readonly #random: Random;
  readonly #rows: Rows;
  /** The rows in a shuffled order, which batches have followed up to `#drawn`. */
  readonly #order: Uint32Array;
  readonly #steps: number;
  #drawn: number;
  #rounds = 0;

  constructor({ x, y }: Examples, settings: NetSettings, seed: number) {
    const random = new Random(seed);
    const coding = classCoding(y);
    const objective = new Objective(y, coding, settings.batch);
    const embedding = fitEmbedding(x, settings.embedding, settings.detail, random);
    const { inputs } = embedding;
    const hidden = new Array<number>(settings.layers).fill(settings.width);
    this.#frame = { ...coding, ...objective.scaling, inputs, hidden, outputs: objective.prior.length };
    const plan = planNetwork(this.#frame);
    const room = Optimiser.room(plan, valueCount(plan, embedding));
    const sparse = isSparse(x);
    this.#rows = new Rows(x, inputs, sparse);
    const longest = sparse ? this.#rows.longest : undefined;
    this.workspace = new Workspace(plan, embedding, settings.batch, settings.members * room, longest);
    this.members = Array.from({ length: settings.members }, (_, m) => {
      const member = new Optimiser(this.workspace, this.workspace.memory.state.subarray(m * room, (m + 1) * room));
      initialise(member.values, plan, embedding, objective.prior, random);
      return member;
    });
    this.#order = new Uint32Array(x.rows).map((_, row) => row);
    this.#drawn = x.rows;
    this.#steps = stepsPerRound(x.rows, settings.batch);
    this.#settings = settings;
    this.#objective = objective;
    this.#random = random;
  }

  trainRound(): void {
    const { rounds, schedule, batch, learning_rate, weight_decay, noise } = this.#settings;
    const total = this.#steps * Math.max(rounds, schedule);
    const rows = new Uint32Array(batch);
    for (const member of this.members) {
      for (let step = 0; step < this.#steps; step++) {
        const progress = (this.#rounds * this.#steps + step + 0.5) / total;
        this.#draw(rows);
        // The noise fades out, so that sharp edges can still be learned at the end.
        this.findGradient(member.values, rows, noise * Math.max(0, 1 - progress / NOISY));
        member.step(learning_rate * Math.min(progress / WARM_UP, 1 - progress), weight_decay);
      }
    }
    this.#rounds++;
  }

  /** Leaves the gradient of the mean loss of a batch of `rows` in the workspace. */
  findGradient(values: Float32Array, rows: Uint32Array, noise = 0): void {
    const { workspace } = this;
    const { positions, starts, entries } = workspace.memory;
    const gathered = this.#rows.gather(rows, positions);
    if (noise > 0) shake(gathered, this.#rows.inputs, noise, this.#random);
    if (workspace.sparse) this.#rows.list(rows, gathered, starts, entries);
    const scores = workspace.forward(values);
    this.#objective.differentiate(scores, rows, workspace.plan.padded, workspace.scoreErrors);
    workspace.backward(values);
  }

  /** From each member's running average, which is steadier than its latest values. */
  model(): NetModel {
    return { ...this.#frame, members: this.members.map(({ average }) => this.workspace.save(average)) };
  }

  #draw(rows: Uint32Array): void {
    for (let i = 0; i < rows.length; i++) {
      if (this.#drawn === this.#order.length) {
        this.#random.shuffle(this.#order);
        this.#drawn = 0;
      }
      rows[i] = this.#order[this.#drawn++]!;
    }
  }
}

/** Moves each quantity by up to a share `noise` of its knots. Gaps, categories and flags stay as they are. */
export function shake(positions: Float32Array, inputs: Input[], noise: number, random: Random): void {
  // A linear congruential generator is random enough for this, and far quicker.
  let bits = random.int(2 ** 31);
  for (let c = 0; c < inputs.length; c++) {
    const last = inputs[c]!.knots.length - 1;
    const reach = (noise * last) / 2 ** 31;
    for (let at = c; last > 2 && at < positions.length; at += inputs.length) {
      bits = (Math.imul(bits, 1_664_525) + 1_013_904_223) | 0;
      const moved = positions[at]! + reach * bits;
      if (positions[at]! <= last) positions[at] = Math.max(0, Math.min(last, moved));
    }
  }
}

/** The last layer starts at zero but for its biases, so an untrained net answers with the prior. */
function initialise(
  values: Float32Array,
  plan: Plan,
  { inputs, terms }: Embedding,
  prior: Float64Array,
  random: Random,
) {
  for (const { from, to, start, below } of plan.layers.slice(0, -1)) {
    const biases = start + (from - 1) * to;
    const reach = 1.2 * Math.sqrt(3 / (below > 0 ? from : inputs.length + 1));
    for (let i = start; i < biases + to; i++) values[i] = (i < biases ? reach : 0.5) * (2 * random.next() - 1);
  }
  values.set(prior, plan.weights - plan.padded);
  for (const [t, { start }] of terms.entries()) {
    for (let lane = 0; lane < LANES; lane++) values[plan.weights + t * LANES + lane] = start(lane, random);
  }
}
