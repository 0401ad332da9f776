import { dot, line } from '@observablehq/plot';
import { planeChart } from '../../../reporting/charts/axes.ts';
import { INK } from '../../../reporting/charts/palette.ts';
import { chartFigure } from '../../../reporting/charts/svg.ts';
import { percent } from '../../../reporting/format.ts';
import type { Content } from '../../../reporting/html.ts';
import type { LearningCurve, SupervisedResult } from '../result.ts';
import { SCORES } from './names.ts';

function verdict({ more_rows, doubling }: LearningCurve): string {
  if (more_rows === 'flat') return 'More rows would not help much: the curve is flat. Better columns might.';
  if (more_rows === 'unclear') return 'The test rows cannot tell whether more rows would help.';
  return `More rows would help: twice as many may lower the error by about ${percent(+doubling.toPrecision(1))}.`;
}

export function learningCurveChart({ learning_curve: curve }: SupervisedResult): Content {
  if (!curve) return undefined;
  const { points, metric } = curve;
  const [rows, losses] = [points.map((point) => point.rows), points.map(({ loss }) => loss)];
  const at = { x: 'rows', y: 'loss' };
  return chartFigure(
    'learning-curve',
    'Whether more rows would help',
    planeChart(
      { label: 'Rows learned from', domain: [0, 1.05 * Math.max(...rows)] },
      { label: SCORES.of(metric).name, domain: [0, 1.1 * Math.max(...losses) || 1] },
      [line(points, { ...at, stroke: INK, strokeWidth: 2 }), dot(points, { ...at, r: 3.5, fill: INK })],
    ),
    `${verdict(curve)} Each dot is the leading model alone, on the same test rows.`,
  );
}
