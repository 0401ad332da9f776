import { rect, ruleX, text } from '@observablehq/plot';
import { count } from '../../base/text.ts';
import { planeChart, tickText } from '../../reporting/charts/axes.ts';
import { bars } from '../../reporting/charts/bars.ts';
import { INK, OPPOSITE } from '../../reporting/charts/palette.ts';
import { chartFigure } from '../../reporting/charts/svg.ts';
import { clip } from '../../reporting/format.ts';
import { type Content, html } from '../../reporting/html.ts';
import { block, type Cell, folded, grid, namedList, note, table } from '../../reporting/parts.ts';
import type { Setting } from '../../reporting/task-report.ts';
import { type AnomalyResult, BINS, type OddRow } from './result.ts';

const SHOWN = { open: 15, unflagged: 5, causes: 12 };

/** Rounded down, so that a row under the threshold never seems to reach it. */
export const scoreText = (score: number) => (Math.floor(10 * score + 1e-9) / 10).toFixed(1);

function listing(rows: OddRow[], id: string | undefined): Content {
  const cells = rows.map((row): Cell[] => [
    html`<span class="tight">${row.line ?? '–'}</span>`,
    ...(id === undefined ? [] : [html`<bdi>${clip(row.id ?? '', 40)}</bdi>`]),
    { figure: scoreText(row.score) },
    html`<bdi>${clip(row.reason, 500)}</bdi>`,
  ]);
  return table(['Line', ...(id === undefined ? [] : [clip(id, 30)]), 'Score', 'Why'], cells, 'odd');
}

function oddestRows({ oddest, id_column: id, metrics: { flagged } }: AnomalyResult): Content {
  if (flagged === 0)
    return block('The oddest rows, none of them flagged', listing(oddest.slice(0, SHOWN.unflagged), id));
  const listed = oddest.filter(({ anomaly }) => anomaly);
  const rest = listed.slice(SHOWN.open);
  return block(
    flagged > listed.length ? 'The oddest of the flagged rows' : 'The flagged rows',
    listing(listed.slice(0, SHOWN.open), id),
    rest.length > 0 && folded(`The next ${count(rest.length, 'row')}`, listing(rest, id)),
    note(
      html`The scored files have <code>anomaly_score</code>, <code>anomaly</code> and <code>anomaly_reason</code> for every row.`,
    ),
  );
}

function scoreChart({ histogram, metrics: { threshold } }: AnomalyResult): Content {
  const end = BINS.count * BINS.width;
  // Heights are logarithms, or the few odd rows could not be seen. One row is half a unit high.
  const floor = -0.5;
  const bins = histogram.flatMap((rows, bin) => {
    const x1 = bin * BINS.width;
    return rows > 0
      ? [{ x1, x2: x1 + BINS.width, y2: Math.log10(rows), fill: x1 + BINS.width / 2 >= threshold ? OPPOSITE : INK }]
      : [];
  });
  const top = Math.ceil(Math.max(1, ...bins.map(({ y2 }) => y2)));
  const line = threshold <= end ? [threshold] : [];
  const right = Math.max(...line.map((at) => at + 1), bins.at(-1)!.x2);
  const onLeft = threshold > right / 2;
  const chart = planeChart(
    { label: 'Score', domain: [0, right] },
    { label: 'Rows', domain: [floor, top], whole: true, format: (power) => tickText(10 ** power) },
    [
      rect(bins, { x1: 'x1', x2: 'x2', y1: floor, y2: 'y2', fill: 'fill', insetRight: 1 }),
      ruleX(line, { stroke: OPPOSITE, strokeDasharray: '4 3' }),
      text(line, {
        x: (at) => at,
        y: top,
        text: () => `flagged from ${scoreText(threshold)}`,
        fill: OPPOSITE,
        textAnchor: onLeft ? 'end' : 'start',
        dx: onLeft ? -5 : 5,
        dy: 6,
      }),
    ],
    250,
  );
  const gathered = histogram.at(-1)! > 0 ? ` The last bar holds every score from ${end - BINS.width} up.` : '';
  return chartFigure(
    'scores',
    'Rows by score',
    chart,
    `The count is on a logarithmic scale. In a clean table the bars fall steadily and end before the line.${gathered}`,
  );
}

function causeChart({ causes }: AnomalyResult): Content {
  const entries = causes.slice(0, SHOWN.causes).map(({ column, rows }) => ({ name: column, value: rows }));
  return (
    entries.length > 0 &&
    chartFigure(
      'causes',
      'Columns that are most often the cause',
      bars('Flagged rows', entries, true),
      'A row can have up to three causes.',
    )
  );
}

export function section(result: AnomalyResult, { notes, charts, canvas: { room } }: Setting): Content {
  const intro = html`<p>Each row is judged on ${namedList(result.columns, 8)}. A score of 3 means that about one row in 1,000 is expected to be as odd, and each further point is ten times rarer. Rows are flagged from ${scoreText(result.metrics.threshold)}.</p>`;
  return [
    room.fit('description', () => intro),
    notes,
    room.fit('oddest rows', () => oddestRows(result)),
    grid(
      room.fit('chart of scores', () => scoreChart(result)),
      room.fit('chart of causes', () => causeChart(result)),
      charts,
    ),
  ];
}
