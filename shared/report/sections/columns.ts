import type { ColumnProfile } from '../../profile/column-profile.ts';
import { cellText } from '../../table/table.ts';
import { quote } from '../../text.ts';
import { type Content, html } from '../html.ts';
import { figure, type Section, section, table } from '../parts.ts';

const HEADINGS = ['Column', 'Type', 'Missing', 'Different', 'Least', 'Mean', 'Greatest', 'Most frequent'];

export const columns: Section = ({ metrics }) =>
  section(
    'Columns',
    table(HEADINGS, metrics.columns.map(row)),
    metrics.columns.some(({ approximate }) => approximate) && html`<p>≈ marks an estimate.</p>`,
  );

function row(column: ColumnProfile): Content[] {
  const { name, type, unit, missing, distinct, min, mean, max, top = [], approximate = [] } = column;
  const about = (field: string) => (approximate.includes(field) ? '≈' : '');
  const frequent = top.slice(0, 3).map(({ value, count }) => `${quote(value, 30)} (${about('top')}${figure(count)})`);
  return [
    name,
    unit ? `${type} (${unit})` : type,
    missing,
    about('distinct') ? `≈${figure(distinct)}` : distinct,
    ...[min, mean, max].map((value) => (value === undefined ? '' : shown(column, value))),
    frequent.join(', '),
  ];
}

function shown({ name, type, time }: ColumnProfile, value: number): Content {
  if (type !== 'date') return type === 'number' && value;
  const step = time ? 1000 : 86_400_000;
  return cellText({ name, type, time, values: Float64Array.of(Math.floor(value / step) * step) }, 0);
}
