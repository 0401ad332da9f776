import type { Table } from '../../../shared/base/table/table.ts';
import type { Shelf } from '../../../shared/learning/training.ts';
import { lineInShard } from '../rows/lines.ts';
import { readShard } from '../rows/sample.ts';
import type { Dataset } from '../scratch.ts';
import { load, save } from '../scratch.ts';
import type { RunContext } from '../stage.ts';

/** A task's shelf on scratch. `fault` holds what a store threw, which a retry may cure and so is no trial's result. */
export class ScratchShelf implements Shelf {
  fault: { error: unknown } | undefined;
  readonly #context: RunContext;
  readonly #index: number;
  readonly #columns: string[];
  #dataset: Promise<Dataset> | undefined;

  constructor(context: RunContext, index: number, { columns }: Table) {
    this.#context = context;
    this.#index = index;
    this.#columns = columns.map(({ name }) => name);
  }

  put(name: string, record: unknown): Promise<void> {
    return this.#noting(save(this.#context.scratch, 'shelf', `${this.#index}/${name}`, record));
  }

  get<T>(name: string): Promise<T> {
    return this.#noting(load(this.#context.scratch, 'shelf', `${this.#index}/${name}`) as Promise<T>);
  }

  shard(index: number): Promise<Table> {
    return this.#noting(this.#load().then((dataset) => readShard(this.#context, dataset, this.#columns, index)));
  }

  line(shard: number, row: number): Promise<number> {
    return this.#noting(this.#load().then((dataset) => lineInShard(this.#context, dataset, shard, row)));
  }

  #load(): Promise<Dataset> {
    this.#dataset ??= load(this.#context.scratch, 'dataset', 'all');
    return this.#dataset;
  }

  #noting<T>(work: Promise<T>): Promise<T> {
    this.#context.free?.();
    return work.catch((error) => {
      this.fault = { error };
      throw error;
    });
  }
}
