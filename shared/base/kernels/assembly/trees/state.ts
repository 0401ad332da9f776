// AssemblyScript: what a fit tells the kernel, by name (see workspace.ts). Each thread has its own copy of these.
// Every `usize` is an address.
// biome-ignore-all lint/style/useConst: they are set from outside

// The table.

export let rowCount: u32 = 0;
export let columnCount: u32 = 0;
/** A `Column` for each. */
export let columns: usize = 0;
/** Column-major, `binStride` bytes to a column. */
export let bins: usize = 0;
export let binStride: u32 = 0;
/** The least and the greatest value of each bin of each column. */
export let lows: usize = 0;
export let highs: usize = 0;
/** The bins of the dense columns again, row-major, and the number of each of those columns. */
export let cells: usize = 0;
export let dense: usize = 0;
export let denseCount: u32 = 0;
export let cellStride: u32 = 0;
/** In the other columns, row `r` has the histogram bins `slots[starts[r]]` up to `slots[starts[r + 1]]`. */
export let starts: usize = 0;
export let slots: usize = 0;
export let slotCount: u32 = 0;
/** Rows never leave their stripe of the table, so that threads can take a stripe each. */
export let stripeRows: u32 = 0;
export let stripes: u32 = 0;

// The rules, as `GrowthRules` has them.

export let maxLeaves: u32 = 0;
export let maxDepth: u32 = 0;
export let minLeaf: f64 = 0;
export let countedWeights: u32 = 0;
export let l2: f64 = 0;
export let smoothing: f64 = 0;
export let tries: u32 = 0;
export let shuffle: u32 = 0;
export let thresholds: u32 = 0;
export let drawnThresholds: u32 = 0;
export let wholeWorth: f64 = 0;

// What is learnt from.

/** By row: the target, its weight for a forest, its class for leaves that count classes, and its scores. */
export let targets: usize = 0;
export let weights: usize = 0;
export let labelsByRow: usize = 0;
export let scores: usize = 0;
export let scoreCount: u32 = 0;
/** By row, its weight and its weighted target (for classes, the weight again). See exact-sums.ts. */
export let pairsByRow: usize = 0;
/** How often a forest's tree drew each row. */
export let counts: usize = 0;

// The tree being grown.

/** Doubles in a histogram's bin: the weight of its rows, then their sum (width 2) or their weight in each class. */
export let width: u32 = 0;
/** By node: a `Node`, its totals as a bin, and a `Range` of `rows` for each stripe. Rows ascend within a range. */
export let nodes: usize = 0;
export let totals: usize = 0;
export let ranges: usize = 0;
export let rows: usize = 0;
export let heap: usize = 0;
/** The columns, in the order that they were last drawn. */
export let drawn: usize = 0;
export let stripeSums: usize = 0;
/** Room for `poolSize` whole histograms. */
export let pool: usize = 0;
export let poolSize: u32 = 0;
export let wholeBytes: u32 = 0;
/** Of the node that was last gathered, side by side: its rows, their offsets in `cells`, their pairs and classes. */
export let listed: usize = 0;
export let cellRows: usize = 0;
export let pairs: usize = 0;
export let labels: usize = 0;
/** The histogram of one column, which is empty between uses, as are `marks`. */
export let single: usize = 0;
export let marks: usize = 0;
/** Both bins of a rare flag that was found in a whole histogram. */
export let flagBins: usize = 0;
/** The bins of the open column that have rows, and the same in another order. */
export let order: usize = 0;
export let reordered: usize = 0;
export let keys: usize = 0;
/** For the classes that a node has: their places in a bin, their totals, and their sums on the left. */
export let places: usize = 0;
export let sums: usize = 0;
export let leftSums: usize = 0;

// Each thread's own.

export let thread: u32 = 0;
export let spare: usize = 0;
export let sides: usize = 0;
export let batch: usize = 0;
/** A helper's share of a whole histogram, after a word that says whether it has one. Empty between uses. */
export let partial: usize = 0;
export let partialStride: u32 = 0;
export let threadCount: u32 = 0;

// Finished trees, in slots of `capacity` nodes and `extraLength` words.

export let capacity: u32 = 0;
export let extraLength: u32 = 0;
/** By slot, the four words that start its random numbers, and the two lengths of its tree. */
export let seeds: usize = 0;
export let lengths: usize = 0;
export let treeRule: usize = 0;
export let treeColumn: usize = 0;
export let treeChild: usize = 0;
export let treeValue: usize = 0;
export let treeExtra: usize = 0;
