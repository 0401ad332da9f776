import type { FinishedAnalysis } from '../../base/run/metrics.ts';
import { count } from '../../base/text.ts';
import type { ChartData } from '../chart-data/gather.ts';
import { drawChart } from '../charts/kinds.ts';
import type { Canvas } from '../charts/request.ts';
import { clip, figure } from '../format.ts';
import { type Content, html } from '../html.ts';
import type { ReportInput, Result } from '../input.ts';
import { folded, grid, type Section } from '../parts.ts';
import { ROOM, Room, tableWithin } from '../room.ts';
import type { Setting, TaskReports } from '../task-report.ts';

export const analysisId = (index: number) => `analysis-${index + 1}`;

/** An analysis gets as much room as this many of the recipe's charts. */
const ANALYSIS_SHARES = 3;
/** Most charts need less, so whatever lies beyond this much for each later share may be used now. */
const AMPLE_SHARE = 50_000;

/** A section for each analysis, then one for the charts that belong to none. What one leaves passes to the next. */
export function results(input: ReportInput): Section[] {
  const { metrics, provenance } = input;
  const analyses = Object.entries(metrics.analyses);
  const charts = input.charts.filter(({ spec }) => spec.chart !== 'heatmap');
  let left: number = ROOM.results;
  let shares = ANALYSIS_SHARES * analyses.length + charts.length;
  const within = (own: number, draw: (canvas: Canvas) => Content): Content => {
    const bytes = Math.max(Math.floor((left * own) / shares), left - AMPLE_SHARE * (shares - own));
    const room = new Room(bytes);
    const content = draw({ rows: metrics.rows.kept, room, seed: provenance.seed });
    [left, shares] = [left - bytes + room.left, shares - own];
    return [content, room.omissions()];
  };
  const draw = (chart: ChartData) => within(1, (canvas) => drawChart(chart, canvas));

  const sections = analyses.map(([name, result], index) => {
    const own = charts.filter(({ spec }) => spec.clusters === name);
    const drawn = own.map(draw);
    const warnings = metrics.warnings.filter(({ analysis }) => analysis === name);
    const body = within(ANALYSIS_SHARES, (canvas) =>
      analysis(input.tasks, result, { canvas, charts: drawn, warnings, columns: metrics.columns }),
    );
    return { id: analysisId(index), title: name, body };
  });
  const others = charts.filter(({ spec }) => spec.clusters === undefined).map(draw);
  return others.length > 0 ? [...sections, { id: 'charts', title: 'Charts', body: grid(others) }] : sections;
}

function analysis(tasks: TaskReports, result: Result, setting: Omit<Setting, 'notes'>): Content {
  const { room } = setting.canvas;
  if ('error' in result)
    return [
      room.fit(
        'error',
        () =>
          html`<div class="warning warn"><p>This ${result.task} analysis could not be done: ${clip(result.error, 1000)}</p></div>`,
      ),
      grid(setting.charts),
    ];
  const notes = room.fit('notes', () => remarks(result));
  const body = tasks.get(result.task)!.section(result, { ...setting, notes });
  return [body, room.fit('columns left out', () => leftOut(result))];
}

function remarks({ notes, sample, measured_rows }: FinishedAnalysis): Content {
  const size = sample && `a sample of ${figure(sample.rows)} of the ${count(sample.of, 'row')}`;
  const source = measured_rows
    ? `What was learned comes from ${size}. The counts and scores come from all rows.`
    : `These figures come from ${size}.`;
  const sampled = sample ? [source] : [];
  const all = [...sampled, ...notes];
  return all.length > 0 && html`<ul class="note">${all.map((text) => html`<li>${clip(text, 1000)}</li>`)}</ul>`;
}

function leftOut({ left_out }: FinishedAnalysis): Content {
  const rows = left_out.map(({ column, reason }) => [clip(column), clip(reason, 200)]);
  return (
    rows.length > 0 &&
    folded(`${count(rows.length, 'column')} left out`, tableWithin(12_000, 'column', ['Column', 'Why'], rows))
  );
}
