import { net } from '../../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../../base/kernels/load.ts';
import type { Embedding } from './embedding.ts';
import {
  addressIn,
  forward,
  forwardByEntries,
  forwardLayout,
  LANES,
  type LayerFunction,
  type Plan,
} from './network.ts';
import type { Member } from './predict.ts';

const kernel = new Kernel<LayerFunction>(net);

/**
 * The kernel's memory for one fit, and the passes of a batch through it. A member's values are all its weights, and
 * then the coefficients of its terms. `errors` holds the gradient of each of the `cells`, in the same order.
 */
export class Workspace {
  readonly plan: Plan;
  readonly batch: number;
  /** Whether the first layer reads `entries` instead of `positions`. */
  readonly sparse: boolean;
  readonly memory: ReturnType<typeof openMemory>;

  /** `room` is the number of cells to set aside as `state`, and `longest` the most entries of a row, if sparse. */
  constructor(plan: Plan, embedding: Embedding, batch: number, room: number, longest?: number) {
    this.plan = plan;
    this.batch = batch;
    this.sparse = longest !== undefined;
    this.memory = openMemory(plan, embedding, batch, room, longest);
    const { slots, errors, state, spans, factors } = this.memory;
    slots.set(plan.slots);
    errors.fill(0);
    state.fill(0);
    spans.set(embedding.terms.flatMap((term) => [term.first, term.factors.length]));
    let at = 0;
    for (const term of embedding.terms) {
      factors.set(term.factors, at);
      at += term.factors.length;
    }
  }

  /** The scores of the batch. */
  forward(values: Float32Array): Float32Array {
    this.#fillTables(values);
    return (this.sparse ? forwardByEntries : forward)(this.memory, this.plan, values, this.batch);
  }

  /** Where the gradient of the scores goes. */
  get scoreErrors(): Float32Array {
    return this.memory.errors.subarray(this.batch * this.plan.units);
  }

  /** Fills `gradient` from `scoreErrors`. */
  backward(values: Float32Array): void {
    const { run, cells, slopes, errors, gradient, spare, tableGradient, positions, slots, spans, factors } =
      this.memory;
    const { batch, plan } = this;
    for (const { from, to, start, below } of plan.layers.slice(+this.sparse).reverse()) {
      const own = addressIn(errors, batch * below);
      const above = own + 4 * batch * from;
      run.multiply(addressIn(gradient, start), addressIn(cells, batch * below), above, from, batch, to, 1, from);
      run.transpose(spare.byteOffset, addressIn(values, start), from, to);
      run.multiply(own, above, spare.byteOffset, batch, to, from, to, 1);
      if (below > 0) run.scaleBy(own, addressIn(slopes, batch * below), batch * from);
    }
    tableGradient.fill(0);
    if (this.sparse) this.#backwardByEntries(values);
    else
      run.unembed(...addressesOf(errors, positions, tableGradient, slots), batch, plan.features, plan.layers[0]!.from);
    run.weighTerms(...addressesOf(tableGradient, spans, factors), addressIn(gradient, plan.weights), spans.length / 2);
  }

  /** A copy that outlives the workspace. */
  save(values: Float32Array): Member {
    this.#fillTables(values);
    return { tables: this.memory.tables.slice(), weights: values.slice(0, this.plan.weights) };
  }

  #backwardByEntries(values: Float32Array): void {
    const { run, rest, atRest, base, errors, gradient, tableGradient, slots, starts, entries, changes } = this.memory;
    const { batch, plan } = this;
    const { from, to } = plan.layers[0]!;
    const above = addressIn(errors, batch * from);
    run.weighRest(errors.byteOffset, base.byteOffset, above, values.byteOffset, batch, from, to);
    run.multiply(...addressesOf(gradient, rest, base), from, 1, to, 1, 1);
    run.unembed(...addressesOf(errors, atRest, tableGradient, slots), 1, plan.features, from);
    run.weighEntries(
      above,
      ...addressesOf(gradient, values, starts, entries, changes, tableGradient, slots),
      batch,
      to,
    );
  }

  #fillTables(values: Float32Array): void {
    const { run, tables, spans, factors } = this.memory;
    tables.fill(0);
    run.addTerms(...addressesOf(tables, spans, factors), addressIn(values, this.plan.weights), spans.length / 2);
  }
}

export const valueCount = (plan: Plan, { terms }: Embedding) => plan.weights + terms.length * LANES;

function openMemory(plan: Plan, embedding: Embedding, batch: number, room: number, longest?: number) {
  const { terms } = embedding;
  const largest = Math.max(...plan.layers.map(({ from, to, below }) => from * (below > 0 ? Math.max(from, to) : to)));
  const factors = terms.reduce((sum, term) => sum + term.factors.length, 0);
  return kernel.open({
    ...forwardLayout(plan, batch, longest),
    errors: [Float32Array, batch * (plan.units + plan.padded)],
    tableGradient: [Float32Array, plan.tableCells],
    gradient: [Float32Array, valueCount(plan, embedding)],
    spare: [Float32Array, largest],
    state: [Float32Array, room],
    spans: [Int32Array, 2 * terms.length],
    factors: [Float32Array, factors],
  });
}
