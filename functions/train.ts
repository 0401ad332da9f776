import { loadTask } from '../shared/analyses/tasks.ts';
import { messageOf } from '../shared/errors.ts';
import type { Store } from '../shared/store/store.ts';
import { type Frame, load, save } from './scratch.ts';
import type { ItemStage } from './stage.ts';
import { stopwatch } from './timings.ts';

/** A local worker runs many batches on one frame. */
const lastFrames = new WeakMap<Store, { index: number; frame: Frame }>();

async function frameOf(scratch: Store, index: number): Promise<Frame> {
  if (lastFrames.get(scratch)?.index !== index)
    lastFrames.set(scratch, { index, frame: await load(scratch, 'frame', index) });
  return lastFrames.get(scratch)!.frame;
}

/** Runs one batch of trials. A trial that throws is a result like any other. */
export const train: ItemStage = async ({ scratch }, item) => {
  const elapsed = stopwatch();
  const batch = await load(scratch, 'batch', item);
  const { analysis, setup } = await frameOf(scratch, batch.analysis);
  const task = await loadTask(analysis.spec.task);
  const finished = batch.trials.map((trial) => {
    try {
      return { trial, result: task.run(analysis, setup, trial) };
    } catch (error) {
      return { trial, error: messageOf(error) };
    }
  });
  await save(scratch, 'trials', item, { finished, seconds: elapsed() });
};
