import { isInputError } from '../../base/errors.ts';
import type { KeyPath } from '../../base/recipe-error.ts';
import { recipeError } from '../../base/recipe-error.ts';
import { type ColumnSchema, schemaOf } from '../../base/table/table.ts';
import { unknownColumn } from '../../base/text.ts';
import type { Wanted } from '../reader/read-shard.ts';
import type { ColumnFormat } from '../reader/values/format.ts';
import { Sandbox } from '../sql/sandbox.ts';
import type { CleaningRecipe } from './options.ts';
import { finalNames } from './rename.ts';
import { type Rule, ruleFor } from './requirements.ts';

export interface Derivation {
  name: string;
  sql: string;
  inputs: string[];
}

/** The recipe's cleaning, checked against the file's columns. The fields are in the order of their effect. */
export interface CleaningPlan {
  /** The file's columns that anything uses, under their final names. */
  wanted: Wanted[];
  rejectBadCells: boolean;
  derive: Derivation[];
  filters: string[];
  rules: Rule[];
  /** Columns that must have a value. */
  complete: string[];
  /** Columns in which rows must differ, if they must. */
  distinct?: string[];
  output: ColumnSchema[];
}

/** The columns in scope while the recipe is checked, and which of the file's have been used. */
class Scope {
  readonly columns: Map<string, ColumnSchema>;
  readonly used = new Set<string>();
  readonly #recipe: CleaningRecipe;

  constructor(recipe: CleaningRecipe, columns: readonly ColumnSchema[]) {
    this.#recipe = recipe;
    this.columns = new Map(columns.map((column) => [column.name, schemaOf(column)]));
  }

  find(name: string, path: KeyPath): ColumnSchema {
    const column = this.columns.get(name);
    if (!column) throw recipeError(this.#recipe, path, unknownColumn(name, [...this.columns.keys()]));
    return column;
  }

  known(names: readonly string[], path: KeyPath): string[] {
    return names.map((name, index) => this.find(name, [...path, index]).name);
  }

  use(names: string[]): string[] {
    for (const name of names) this.used.add(name);
    return names;
  }

  async check(sandbox: Sandbox, sql: string, path: KeyPath) {
    const { checkExpression } = await import('../sql/expression.ts');
    try {
      const checked = await checkExpression(sql, [...this.columns.values()], sandbox);
      this.use(checked.inputs);
      return checked;
    } catch (error) {
      throw isInputError(error) ? recipeError(this.#recipe, path, error.message) : error;
    }
  }
}

async function planFilters(recipe: CleaningRecipe, scope: Scope, sandbox: Sandbox): Promise<string[]> {
  const given = recipe.clean?.filter ?? [];
  const filters = [given].flat();
  for (const [index, sql] of filters.entries()) {
    const path = ['clean', 'filter', ...(Array.isArray(given) ? [index] : [])];
    const { type } = (await scope.check(sandbox, sql, path)).result;
    if (type !== 'boolean')
      throw recipeError(recipe, path, `must be a condition, such as age >= 18, but gives a ${type}.`);
  }
  return filters;
}

function planRules(recipe: CleaningRecipe, scope: Scope, fileColumns: string[]): Rule[] {
  return (recipe.clean?.require ?? []).flatMap((requirement, index) => {
    const path = ['clean', 'require', index];
    const except = new Set(scope.known(requirement.except ?? [], [...path, 'except']));
    const names = requirement.columns
      ? scope.known(requirement.columns, [...path, 'columns'])
      : fileColumns.filter((name) => !except.has(name));
    return scope.use(names).map((name) => {
      const rule = ruleFor(requirement, scope.find(name, path));
      if (typeof rule === 'string') throw recipeError(recipe, path, rule);
      return rule;
    });
  });
}

/**
 * `visible` are the file's columns; `watched` are those that seem to be empty padding, which are read only to make
 * sure of that.
 */
export async function planCleaning(
  recipe: CleaningRecipe,
  visible: readonly Wanted[],
  watched: readonly Wanted[],
): Promise<CleaningPlan> {
  const { clean = {} } = recipe;
  const names = finalNames(
    visible.map(({ format }) => format.name),
    recipe,
  );
  const formats = visible.map(({ format }, index): ColumnFormat => ({ ...format, name: names[index]! }));
  const scope = new Scope(recipe, formats);

  const derive: Derivation[] = [];
  const filters = await Sandbox.lend(async (sandbox) => {
    for (const [name, sql] of Object.entries(recipe.derive ?? {})) {
      const { result, inputs } = await scope.check(sandbox, sql, ['derive', name]);
      scope.columns.set(name, { ...result, name });
      derive.push({ name, sql, inputs });
    }
    return planFilters(recipe, scope, sandbox);
  });

  const dropped = new Set(scope.known(clean.drop ?? [], ['clean', 'drop']));
  const selected = [...scope.known(clean.select ?? names, ['clean', 'select']), ...derive.map(({ name }) => name)];
  const output = scope.use([...new Set(selected)].filter((name) => !dropped.has(name)));
  if (output.length === 0) throw recipeError(recipe, ['clean', 'drop'], 'leaves no columns. Keep at least one.');
  const rules = planRules(
    recipe,
    scope,
    names.filter((name) => output.includes(name)),
  );
  const columnsFor = (key: 'drop_incomplete' | 'drop_duplicates') => {
    const given = clean[key];
    return given === true ? output : given ? scope.use(scope.known(given, ['clean', key])) : undefined;
  };
  const [complete = [], distinct] = [columnsFor('drop_incomplete'), columnsFor('drop_duplicates')];

  const wanted = visible.map(({ position }, index) => ({ position, format: formats[index]! }));
  return {
    wanted: [
      ...wanted.filter(({ format }) => scope.used.has(format.name)),
      ...watched.map(({ position, format }) => ({ position, format: { ...format, name: '' } })),
    ],
    rejectBadCells: recipe.read?.bad_cells === 'reject',
    derive,
    filters,
    rules,
    complete,
    distinct: distinct?.length ? distinct : undefined,
    output: output.map((name) => scope.columns.get(name)!),
  };
}
