import { html } from '../html.ts';
import { type Section, section, table } from '../parts.ts';

export const reading: Section = ({ metrics }) => {
  const rows = metrics.reading.map(({ subject, column, choice, reason, override }) => [
    column === undefined ? subject : `${column}: ${subject}`,
    choice,
    reason,
    html`<code>${override}</code>`,
  ]);
  return rows.length > 0 && section('How the file was read', table(['What', 'Choice', 'Why', 'Recipe key'], rows));
};
