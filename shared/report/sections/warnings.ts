import { DISTRUST_CODES, type Warning } from '../../checks/warning.ts';
import { html } from '../html.ts';
import { type Section, section } from '../parts.ts';

const undermines = ({ code }: Warning) => DISTRUST_CODES.includes(code);

export const warnings: Section = ({ metrics }) => {
  const ordered = metrics.warnings.toSorted((a, b) => Number(undermines(b)) - Number(undermines(a)));
  return ordered.length > 0 && section('Warnings', ordered.map(paragraph));
};

function paragraph(warning: Warning) {
  const title = warning.analysis === undefined ? warning.code : `${warning.code} in ${warning.analysis}`;
  return html`<p class="${undermines(warning) ? 'alert' : 'note'}"><strong>${title}:</strong> ${warning.message}</p>`;
}
