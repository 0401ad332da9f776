import { axisX, axisY, gridX, gridY, type Markish, type ScaleOptions } from '@observablehq/plot';
import { type ColumnSchema, DAY } from '../../base/table/table.ts';
import { clip, labelOf } from '../format.ts';
import type { Html } from '../html.ts';
import { svg, WIDTH } from './svg.ts';
import { fitted, widthOf } from './text-width.ts';

export interface Axis {
  label: string;
  domain: readonly [number, number];
  date?: boolean;
  /** Only whole numbers get a tick. */
  whole?: boolean;
  format?: (value: number) => string;
}

export function axisFor(column: ColumnSchema & { integer?: boolean }, domain: Axis['domain']): Axis {
  return { label: labelOf(column), domain, date: column.type === 'date', whole: column.integer };
}

export function extentOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 1];
}

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 14 });

/** `size` is the largest value on the axis, so that all its ticks are written one way. */
export function tickText(value: number, size = Math.abs(value)): string {
  const tidy = Number(value.toPrecision(14));
  if (tidy !== 0 && (size >= 1e15 || size < 1e-4)) return tidy.toExponential();
  return size >= 10_000 ? COMPACT.format(tidy) : String(tidy);
}

/** About `wanted` round values in the domain, or just outside it, and never only one where two would fit. */
export function ticksOf({ domain: [low, high], whole }: Axis, wanted: number): number[] {
  if (!(high > low)) return [low];
  const slack = high / 100 - low / 100;
  const rough = high / wanted - low / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const every = (step: number) => {
    const first = Math.ceil((low - slack) / step);
    return Array.from({ length: Math.floor((high + slack) / step) - first + 1 }, (_, i) => (first + i) * step);
  };
  const steps = [10, 5, 2, 1, 0.5].map((n) => Math.max(whole ? 1 : 0, n * power));
  const choices = steps.filter((step) => step <= Math.max(1.6 * rough, whole ? 1 : 0)).map(every);
  return choices.find((ticks) => ticks.length > 1) ?? choices[0] ?? [low];
}

/** An axis's scale, and as many ticks as have room along `length` pixels. */
function layOut(axis: Axis, length: number, across: boolean) {
  const [low, high] = axis.domain;
  const pad = high > low ? 0 : axis.date ? DAY : Math.abs(low) / 10 || 1;
  const scale: ScaleOptions = { type: axis.date ? 'utc' : 'linear', domain: [low - pad, high + pad], inset: 6 };
  if (axis.date) return { scale, ticks: { ticks: 4 }, widest: 44 };
  const text = axis.format ?? ((value: number) => tickText(value, Math.max(-low, high)));
  const widestOf = (values: number[]) => Math.max(0, ...values.map((value) => widthOf(text(value))));
  const room = across ? Math.max(60, 1.6 * widestOf(ticksOf(axis, 5)) + 16) : 48;
  const ticks = ticksOf(axis, Math.max(2, Math.floor(length / room)));
  return { scale, ticks: { ticks, tickFormat: text }, widest: widestOf(ticks) };
}

const QUIET = { tickSize: 0, tickPadding: 6, labelArrow: 'none' } as const;

function bottomAxis(axis: Axis, width: number, marginLeft: number) {
  const { scale, ticks, widest } = layOut(axis, width - marginLeft - 16, true);
  const label = fitted(axis.label, Math.min(width - 16, width - marginLeft + 8));
  const marginBottom = (axis.date ? 34 : 22) + (label ? 22 : 0);
  return {
    options: {
      x: scale,
      width,
      marginLeft,
      marginRight: Math.max(12, widest / 2),
      marginBottom,
    },
    marks: [
      gridX({ ticks: ticks.ticks }),
      axisX({ ...QUIET, ...ticks, label: label || null, labelOffset: marginBottom - 6, labelAnchor: 'center' }),
    ],
  };
}

/** A chart of one quantity against another. */
export function planeChart(x: Axis, y: Axis, marks: Markish[], height = 310, width: number = WIDTH.half): Html {
  const { scale, ticks, widest } = layOut(y, height - 70, false);
  const bottom = bottomAxis(x, width, Math.ceil(widest) + 12);
  const side = axisY({ ...QUIET, ...ticks, label: fitted(y.label, width - 10) });
  return svg(`${y.label} against ${x.label}`, {
    ...bottom.options,
    height,
    marginTop: 26,
    y: scale,
    color: { type: 'identity' },
    r: { type: 'identity' },
    marks: [...bottom.marks, gridY({ ticks: ticks.ticks }), side, ...marks],
  });
}

export interface Rows {
  /** What the rows are. */
  label?: string;
  names: readonly string[];
  width?: number;
  /** Of one row. */
  height?: number;
}

/** A chart with a named row for each thing, so that long names stay level. A mark's `y` is the index of its row. */
export function rowChart(x: Axis, rows: Rows, marks: Markish[]): Html {
  const { width = WIDTH.half, height = rows.names.length > 16 ? 15 : rows.names.length > 5 ? 22 : 30 } = rows;
  const names = rows.names.map((name) => fitted(clip(name, 200), 0.48 * width));
  const bottom = bottomAxis(x, width, Math.ceil(Math.max(8, ...names.map(widthOf))) + 12);
  const marginTop = rows.label ? 22 : 4;
  const side = axisY([...names.keys()], {
    ...QUIET,
    text: (row: number) => names[row],
    title: (row: number) => (names[row] === rows.names[row] ? null : clip(rows.names[row]!, 200)),
    label: rows.label ? fitted(rows.label, width - 10) : null,
  });
  return svg([x.label, rows.label].filter(Boolean).join(' by '), {
    ...bottom.options,
    height: marginTop + names.length * height + bottom.options.marginBottom,
    marginTop,
    y: { type: 'linear', domain: [names.length - 0.5, -0.5] },
    color: { type: 'identity' },
    marks: [...bottom.marks, side, ...marks],
  });
}
