import { count } from '../../text.ts';
import { html } from '../html.ts';
import { type Section, section, table } from '../parts.ts';

export const making: Section = ({ info, provenance: { version, seed, input, recipe, stages, lambda } }) =>
  section(
    'How this was made',
    html`<ul>
<li>Run ${info.run} of ${info.dataset}, started at ${info.startedAt}.</li>
<li>Stockpot ${version} with seed ${seed}${lambda && `, on ${lambda.architecture} Lambdas of ${lambda.memoryMb} MB`}.</li>
<li>${input.file} has ${count(input.bytes, 'byte')} and the SHA-256 <code>${input.sha256}</code>.</li>
${info.target !== undefined && html`<li>The target was given as ${info.target}.</li>`}
</ul>`,
    table(
      ['Stage', 'Invocations', 'Seconds'],
      stages.map(({ stage, invocations, seconds }) => [stage, invocations, seconds]),
    ),
    recipe === undefined ? html`<p>There was no recipe.</p>` : html`<h3>Recipe</h3><pre>${recipe}</pre>`,
  );
