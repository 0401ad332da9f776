// AssemblyScript: the kernel that grows the trees of forests and of leaf-wise boosting. Its parts are in trees/.

import { addPart, aimPart, beginPart, measurePart } from './trees/boost';
import { layDense } from './trees/cells';
import {
  ADD_LEAVES,
  AIM_LOGISTIC,
  AIM_SQUARED,
  amount,
  BEGIN,
  DIVIDE,
  FILL,
  GROW_DRAWN,
  job,
  joinCrew,
  LAY_CELLS,
  MEASURE,
  next,
  subject,
  take,
} from './trees/crew';
import { dividePart, listMoves } from './trees/divide';
import { growDrawn } from './trees/forest';
import { helpFill } from './trees/whole';

export { addLeaves, aim, beginOn } from './trees/boost';
export { layCells } from './trees/cells';
// The steps of `growTree`, so that each can be checked against a plain version.
export { closeColumn, histogramOf, openColumn } from './trees/column';
export { abandon, openCrew } from './trees/crew';
export { divide } from './trees/divide';
export { finishTree } from './trees/finish';
export { growForest } from './trees/forest';
export { pop, push } from './trees/frontier';
export { beginTree, growTree } from './trees/grow';
export { beginScan, gain, leftWeight, scan } from './trees/scan';
export * from './trees/state';
export { buildWhole, subtract } from './trees/whole';
export { listMoves };

/** A helper takes parts of one fit's jobs, until the fit ends or has no work for a while. */
export function serve(fit: u32): void {
  joinCrew(fit);
  for (let part = take(), ready = false; part >= 0; part = next(), ready = true) {
    // Only a thread that holds a part knows that the memory is still this fit's.
    if (!ready) listMoves();
    const kind = job();
    if (kind === FILL) helpFill(subject(), part);
    else if (kind === DIVIDE) dividePart(subject(), part);
    else if (kind === LAY_CELLS) layDense(part);
    else if (kind === MEASURE) measurePart(part);
    else if (kind === AIM_SQUARED || kind === AIM_LOGISTIC) aimPart(part, kind === AIM_LOGISTIC, amount());
    else if (kind === BEGIN) beginPart(part, subject() > 0);
    else if (kind === ADD_LEAVES) addPart(part, subject(), <u32>amount());
    else if (kind === GROW_DRAWN) growDrawn(part, subject(), amount() > 0);
  }
}
