import type { ChartData } from '../charts/gather.ts';
import type { Metrics, PreviousRun, Provenance } from '../run/metrics.ts';
import type { RunInfo } from '../run/status.ts';
import { type Content, type Html, html } from './html.ts';

export interface ReportInput {
  info: RunInfo;
  metrics: Metrics;
  provenance: Provenance;
  charts: ChartData[];
  /** Codes of the warnings that the recipe turns off. */
  silenced: string[];
  previous?: PreviousRun;
}

/** A part of the report, or nothing when it has nothing to say. */
export type Section = (input: ReportInput) => Content;

export function section(title: string, ...body: Content[]): Html {
  return html`<section><h2>${title}</h2>${body}</section>\n`;
}

/** Numbers are formatted, and their columns line up on the right. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const align = headings.map((_, i) => (rows.some((row) => typeof row[i] === 'number') ? 'figure' : 'text'));
  const head = headings.map((heading, i) => html`<th scope="col" class="${align[i]}">${heading}</th>`);
  const cell = (value: Content, i: number) =>
    html`<td class="${align[i]}">${typeof value === 'number' ? figure(value) : value}</td>`;
  const body = rows.map((row) => html`<tr>${row.map(cell)}</tr>\n`);
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** Every whole digit, and otherwise four significant ones. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return value.toExponential(3);
  return (value + 0).toLocaleString(
    'en-US',
    size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}
