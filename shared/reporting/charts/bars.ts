import { rect, ruleX } from '@observablehq/plot';
import type { Html } from '../html.ts';
import { extentOf, rowChart } from './axes.ts';
import { INK, OPPOSITE, TEXT } from './palette.ts';

/** A bar from zero for each name. */
export function bars(label: string, entries: readonly { name: string; value: number }[], whole = false): Html {
  const drawn = entries.map(({ value }, y) => ({
    value,
    y1: y - 0.32,
    y2: y + 0.32,
    fill: value < 0 ? OPPOSITE : INK,
  }));
  const domain = extentOf([0, ...entries.map(({ value }) => value)]);
  return rowChart(
    { label, domain, whole },
    { names: entries.map(({ name }) => name), height: entries.length > 5 ? 20 : 28 },
    [
      rect(drawn, { x1: 0, x2: 'value', y1: 'y1', y2: 'y2', fill: 'fill' }),
      ruleX([0], { stroke: TEXT, strokeOpacity: 0.5 }),
    ],
  );
}
