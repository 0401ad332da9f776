import type { Effort } from '../../shared/base/effort.ts';
import { type FieldTable, fieldTables, lossOn, meanOver, type Row, trainAndPredict } from '../field.ts';

/** By file and peer. */
export type Peers = Record<string, Record<string, { loss: number; cpu_s: number }>>;

async function measure(table: FieldTable & { rows: Row[] }, peers: Peers[string], effort: Effort, scale: number) {
  const part = (test: boolean) => table.rows.filter((_, row) => (row % 4 === 0) === test);
  const run = await trainAndPredict(table, part(false), part(true), effort === 'normal' ? [] : ['--effort', effort]);
  if (!run) throw new Error(`${table.file} was refused.`);
  const loss = lossOn(run.scored, table);
  return {
    ...run.cost,
    loss,
    text: Boolean(table.text_columns?.length),
    toStated: loss / (run.result.metrics.log_loss ?? run.result.metrics.rmse)!,
    toAutoGluon: loss / peers.autogluon!.loss,
    toLightGbm: loss / peers.lightgbm!.loss,
    toBest: loss / Math.min(...Object.values(peers).map((peer) => peer.loss)),
    peerCpu: scale * peers.autogluon!.cpu_s,
    chosen: [...new Set(run.result.blend.map(({ model }) => model))].join(' + '),
  };
}

type Measured = Awaited<ReturnType<typeof measure>> & { aside: boolean };

const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

function printHead(...names: string[]): void {
  console.log();
  printRow(...names);
  printRow(...names.map(() => '---'));
}

const RATIOS = ['toAutoGluon', 'toBest', 'toLightGbm', 'toStated'] as const;
const RATIO_NAMES = ['÷ AutoGluon', '÷ best peer', '÷ LightGBM', '÷ stated'];

const geometricMean = (tables: Measured[], key: (typeof RATIOS)[number]) =>
  Math.exp(meanOver(tables, (table) => Math.log(table[key])));
const cpuShare = (tables: Measured[]) =>
  meanOver(tables, ({ cpu }) => cpu) / meanOver(tables, ({ peerCpu }) => peerCpu);

const TARGETS: Record<Effort, Record<string, (tables: Measured[]) => boolean>> = {
  quick: { 'level with LightGBM': (tables) => geometricMean(tables, 'toLightGbm') <= 1 },
  normal: {
    'level with AutoGluon': (tables) => geometricMean(tables, 'toAutoGluon') <= 1,
    'within 10% of the best peer on every table': (tables) => tables.every(({ toBest }) => toBest <= 1.1),
    "a third of AutoGluon's CPU time": (tables) => cpuShare(tables) <= 1 / 3,
  },
  best: { '3% ahead of AutoGluon': (tables) => geometricMean(tables, 'toAutoGluon') <= 0.97 },
};

/** Prints each table's figures and their means, and returns the targets that were missed. */
export async function compare(data: string, peers: Peers, effort: Effort, scale: number): Promise<string[]> {
  console.log(`## ${effort}`);
  printHead('Table', 'Loss', ...RATIO_NAMES, 'CPU s', "AutoGluon's", 'Clock s', 'Model MB', 'Chosen');
  const all: Measured[] = [];
  for (const table of fieldTables(data, 'predict')) {
    // Every third table had no say in the defaults.
    const aside = table.position % 3 === 2;
    const own = await measure(table, peers[table.file]!, effort, scale);
    all.push({ ...own, aside });
    printRow(
      table.name + (aside ? ' †' : ''),
      +own.loss.toPrecision(4),
      ...RATIOS.map((key) => own[key].toFixed(2)),
      ...[own.cpu, own.peerCpu, own.seconds].map((seconds) => seconds.toFixed(0)),
      (own.bytes / 1e6).toFixed(1),
      own.chosen,
    );
  }

  printHead('Tables', 'Count', ...RATIO_NAMES, "CPU ÷ AutoGluon's");
  const groups = {
    All: all,
    'Used in choosing defaults': all.filter(({ aside }) => !aside),
    'Kept aside †': all.filter(({ aside }) => aside),
    'Without text': all.filter(({ text }) => !text),
    'With text': all.filter(({ text }) => text),
  };
  for (const [name, tables] of Object.entries(groups).filter(([, tables]) => tables.length > 0))
    printRow(
      name,
      tables.length,
      ...RATIOS.map((key) => geometricMean(tables, key).toFixed(3)),
      cpuShare(tables).toFixed(2),
    );
  console.log();
  return Object.entries(TARGETS[effort]).flatMap(([target, isMet]) => (isMet(all) ? [] : target));
}
