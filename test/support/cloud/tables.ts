/** In the tables' cells, good and bad, so that a test can look for it where no cell may be. */
export const CELL = 'zebra';

const rows = Array.from({ length: 40 }, (_, n) => `${n % 7},${(n * 13) % 31},${n % 7 > 3 ? CELL : 'horse'}\n`);

/** With a row to reject and a cell to blank, so that both lists are written. */
export const TABLE = `x,y,kind\n${rows.join('')}1,2,${CELL},extra\n${CELL},3,horse\n`;

export const CLUSTERS = 'analyses:\n  groups: { task: cluster, columns: [x, y], k: 2 }\n';
export const RECIPE = `${CLUSTERS}  kind: { task: classify, target: kind, models: [linear], tuning: { effort: 0 } }\n`;
