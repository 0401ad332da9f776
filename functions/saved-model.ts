import { VERSION } from '../shared/package.ts';
import type { NamedAnalysis } from '../shared/recipe/analyses.ts';
import { MODEL_FORMAT, type ModelFile } from '../shared/run/model-file.ts';
import type { Dataset } from './scratch.ts';

/** Wraps a task's model with the reading and deriving that its `inputs` need, and nothing else of the plan. */
export function modelFile(
  { plan, metrics }: Dataset,
  { name, spec }: NamedAnalysis,
  model: unknown,
  inputs: string[],
): ModelFile {
  const target = 'target' in spec ? spec.target : undefined;
  const needed = new Set(target === undefined ? inputs : [...inputs, target]);
  const derive = plan.cleaning.derive.toReversed().filter((derivation) => {
    if (!needed.delete(derivation.name)) return false;
    for (const input of derivation.inputs) needed.add(input);
    return true;
  });
  const sources = plan.cleaning.wanted.filter(({ format }) => needed.has(format.name));
  const used = new Set(inputs);
  return {
    format: MODEL_FORMAT,
    stockpot: VERSION,
    analysis: name,
    task: spec.task,
    target,
    sources: sources.map(({ position, format }) => ({ name: plan.layout.shape.names[position]!, format })),
    derive: derive.reverse(),
    statistics: { rows: metrics.rows.kept, columns: metrics.columns.filter((column) => used.has(column.name)) },
    model,
  };
}
