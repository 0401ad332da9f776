import { sizeText } from '../../base/limits.ts';
import type { Provenance } from '../../base/run/metrics.ts';
import { count } from '../../base/text.ts';
import { estimateCost } from '../cost.ts';
import { clip, figure, roughly, timeText } from '../format.ts';
import { type Content, html } from '../html.ts';
import type { ReportInput } from '../input.ts';
import { block, named, note, type Section, table } from '../parts.ts';
import { firstThatFit, ROOM } from '../room.ts';

export function making({ info, provenance }: ReportInput): Section[] {
  const { version, seed, effort, time_limit: limit, input, recipe, stages } = provenance;
  const blocks = input.sha256_of_blocks;
  const facts: [string, Content][] = [
    ['Input', html`<bdi>${clip(input.file, 255)}</bdi>, ${count(input.bytes, 'byte')}`],
    [
      blocks ? `SHA-256 of the SHA-256 of each ${sizeText(blocks.block_bytes)}` : 'SHA-256',
      html`<code>${(blocks ?? input).sha256}</code>`,
    ],
    ['Target', info.target !== undefined && named(info.target)],
    ['Forecast', info.forecast !== undefined && named(info.forecast)],
    ['Run', `${clip(info.run, 200)}, started ${timeText(info.startedAt)}`],
    ['Version', `Stockpot ${version}`],
    ['Seed', String(seed)],
    ['Effort', effort],
    ['Time limit', limit !== undefined && `${figure(limit)} s`],
    ['Estimated cost', cost(provenance)],
    ['Recipe', recipe === undefined && 'None'],
  ];
  const times = stages.map(({ stage, invocations, seconds }) => [stage, invocations, { figure: seconds.toFixed(2) }]);
  const body = [
    html`<dl>${facts.map(([name, value]) => value && html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`,
    block(
      'Time per stage',
      table(['Stage', 'Invocations', 'Seconds'], times, 'narrow'),
      note('Busy time, summed over invocations that may have run side by side. Writing this report is not counted.'),
    ),
    recipe !== undefined && recipeText(recipe),
  ];
  return [{ id: 'making', title: 'How it was made', body }];
}

function cost({ stages, lambda }: Provenance): Content {
  if (!lambda) return undefined;
  const { dollars, gbSeconds, transitions } = estimateCost(stages, lambda);
  return [
    `About $${figure(Number(dollars.toPrecision(2)))} on AWS`,
    note(
      `An estimate at us-east-1 list prices, from ${roughly(gbSeconds)} GB-seconds on ${lambda.architecture} Lambdas of ${figure(lambda.memoryMb)} MB ` +
        `and about ${figure(transitions)} Step Functions transitions. It leaves out start-up time, requests, storage, logs and any free tier.`,
    ),
  ];
}

function recipeText(recipe: string): Content {
  const lines = recipe.split(/(?<=\n)/);
  const shown = firstThatFit(lines, ROOM.recipe, (line) => line);
  return block(
    'Recipe',
    html`<pre>${shown}</pre>`,
    shown.length < lines.length && note(html`<code>provenance.json</code> has the whole recipe.`),
  );
}
