import { html } from './html.ts';
import type { ReportInput, Section } from './parts.ts';
import { analyses } from './sections/analyses.ts';
import { cleaning } from './sections/cleaning.ts';
import { columns } from './sections/columns.ts';
import { making } from './sections/making.ts';
import { reading } from './sections/reading.ts';
import { rows } from './sections/rows.ts';
import { warnings } from './sections/warnings.ts';
import { STYLE } from './style.ts';

const SECTIONS: Section[] = [warnings, analyses, rows, reading, cleaning, columns, making];

/** `report.html`: one file, with no scripts and nothing to fetch. */
export function renderReport(input: ReportInput): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${input.info.file}: Stockpot report</title>
${STYLE}
</head>
<body>
<main>
<h1>${input.info.file}</h1>
${SECTIONS.map((section) => section(input))}
</main>
</body>
</html>
`.toString();
}
