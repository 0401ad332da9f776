import { html } from '../html.ts';
import { type Section, section, table } from '../parts.ts';

export const rows: Section = ({ metrics }) => {
  const { read, kept, rejected } = metrics.rows;
  return section(
    'Rows',
    table(['Read', 'Kept', 'Rejected'], [[read, kept, rejected]]),
    rejected > 0 && html`<p><code>rejected.csv</code> lists each rejected row with its line and the reason.</p>`,
  );
};
