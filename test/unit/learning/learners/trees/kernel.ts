import { openWorkspace } from '../../../../../shared/learning/learners/trees/workspace.ts';

/** The tree kernel on a table, with room for one split, and ways to set up what `growTree` would. */
export function openKernel(table, width, { capacity = 3, l2 = 0 } = {}) {
  const space = openWorkspace(table, { capacity, width, trees: 0, scoreCount: 0 }, { l2, tries: 1 });
  const { run, arrays } = space;
  const root = new DataView(arrays.nodes.buffer, arrays.nodes.byteOffset);
  const rowsOf = (node) => [...arrays.rows.subarray(arrays.ranges[2 * node], arrays.ranges[2 * node + 1])];
  /** The offsets are those of `Node` in the kernel. */
  const divideRoot = ({ column, rule, cut = 0, levels = [] }) => {
    root.setInt32(40, column, true);
    arrays.nodes.set([rule, cut], 44);
    arrays.nodes.fill(0, 64, 96);
    for (const level of levels) arrays.nodes[64 + (level >> 3)] |= 1 << (level & 7);
    run.divide(0, 1);
    return [rowsOf(1), rowsOf(2)];
  };
  const begin = (rows) => {
    arrays.rows.set(rows);
    arrays.ranges.set([0, rows.length]);
    run.beginTree(rows.length);
  };
  return { ...space, begin, divideRoot };
}
