// The QGIS expressions of an import: the form's, and the action's own.

import { literal } from '../../database/sql.ts';
import {
  type CompiledExpression,
  compileExpression,
  type UncompiledExpression,
  type Wanted,
} from '../../expressions/compile.ts';
import type { Row, Variable } from '../../expressions/scope.ts';
import { type ExpressionContext, type LayerScope, layerRow, layerScope } from '../../layers/expression-scope.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { Action, ExpressionRule } from '../../projects/action.ts';
import type { JsonPath } from '../../projects/source-file.ts';
import { type Context, refuse } from '../settings/context.ts';
import type { ImportField } from '../settings/fields.ts';
import { STAGED } from '../work-tables.ts';

/** An expression that compiles. Its SQL is written later, when it is known where each value is. */
export interface Expression extends Pick<CompiledExpression, 'fields' | 'usesGeometry' | 'isVolatile'> {
  compile(row: Pick<Row, 'valueOf' | 'geometry'>): CompiledExpression;
}

export interface ImportExpressions {
  /** By the name of their field. */
  readonly defaults: ReadonlyMap<string, Expression>;
  readonly computed: ReadonlyMap<string, Expression>;
  readonly constraints: ReadonlyMap<string, Expression>;
  readonly rules: readonly { rule: ExpressionRule; expression: Expression }[];
  /** The columns of the file that the action's expressions read, and that are no fields of the table. */
  readonly extraNames: readonly string[];
  /** What the form has and we cannot compile. */
  readonly leftOut: readonly { kind: 'default' | 'constraint'; field: string; message: Phrase }[];
}

const TYPES_OF_INPUTS = { number: 'float8', integer: 'int8', boolean: 'bool', date: 'date', string: 'text' };

/** The action's inputs as variables. One without a value is NULL. */
export function inputVariables({ inputs }: Action, values: Record<string, unknown>): Record<string, Variable> {
  const variables = Object.entries(inputs).map(([name, { type }]) => {
    const value = values[name] ?? null;
    const baseType = TYPES_OF_INPUTS[type];
    return [name, { sql: `${value === null ? 'NULL' : literal(String(value))}::${baseType}`, baseType }];
  });
  return Object.fromEntries(variables);
}

function prepare(text: string, wanted: Wanted, scope: LayerScope, row: Row): Expression | UncompiledExpression {
  const compiled = compileExpression(text, { ...scope, row }, wanted);
  if ('reason' in compiled) return compiled;
  const { fields, usesGeometry, isVolatile } = compiled;
  const compile: Expression['compile'] = (values) =>
    compileExpression(text, { ...scope, row: { ...row, ...values } }, wanted) as CompiledExpression;
  return { fields, usesGeometry, isVolatile, compile };
}

function constraintTextOf({ constraints }: ImportField): string | undefined {
  return constraints.find((constraint) => constraint.kind === 'expression')?.expression;
}

/** A new row does not have such a value before it is written. */
function fieldMadeByDatabase({ table }: LayerData, { fields }: Expression): string | undefined {
  return table.columns.find(({ name, isSerial, isGenerated }) => (isSerial || isGenerated) && fields.includes(name))
    ?.name;
}

function formExpressions(context: Context, described: readonly ImportField[], scope: LayerScope) {
  const { target, given, ofStoredRows } = context;
  const row = layerRow(target, STAGED.alias);
  const found = { default: new Map<string, Expression>(), constraint: new Map<string, Expression>() };
  const leftOut: ImportExpressions['leftOut'][number][] = [];
  const reasonAgainst = (expression: Expression): Phrase | undefined => {
    if (ofStoredRows) {
      return expression.usesGeometry && given.geometry_source === 'none' ? phrase('form.geometryNotRead') : undefined;
    }
    const name = given.import_type === 'update' ? undefined : fieldMadeByDatabase(target, expression);
    return name && !given.target_fields?.includes(name) ? phrase('form.madeByDatabase', { name }) : undefined;
  };
  const add = (kind: 'default' | 'constraint', { name, title }: ImportField, text: string, wanted: Wanted): void => {
    const expression = prepare(text, wanted, scope, row);
    const reason = 'reason' in expression ? expression.reason : reasonAgainst(expression);
    if (reason) leftOut.push({ kind, field: name, message: phrase(`form.${kind}LeftOut`, { title, reason }) });
    else found[kind].set(name, expression as Expression);
  };
  for (const field of described) {
    const constraint = constraintTextOf(field);
    if (constraint) add('constraint', field, constraint, 'boolean');
    if (field.default && !ofStoredRows) add('default', field, field.default.expression, field.column);
  }
  return { defaults: found.default, constraints: found.constraint, leftOut };
}

/** The editor has written these for the import, so one that does not compile stops it. */
function actionExpressions(context: Context, described: readonly ImportField[], scope: LayerScope) {
  const { target, given, ofStoredRows } = context;
  const row = { ...layerRow(target, STAGED.alias), takesOtherNames: true };
  const required = (text: string, wanted: Wanted, path: JsonPath): Expression => {
    const expression = prepare(text, wanted, scope, row);
    if (!('reason' in expression)) return expression;
    return refuse(context, path, phrase('form.notCompiled', { expression: text, reason: expression.reason }));
  };
  const computed = new Map<string, Expression>();
  for (const { name, column, computed: text } of ofStoredRows ? [] : described) {
    if (text !== undefined) computed.set(name, required(text, column, ['computed_fields', name]));
  }
  for (const key of given.import_type === 'upsert' ? (given.duplicate_check_fields ?? []) : []) {
    const name = computed.get(key)?.fields.find((other) => other !== key && computed.has(other));
    if (name) refuse(context, ['computed_fields', key], phrase('form.keyFromComputed', { key, name }));
  }
  const rules = (given.rules ?? []).flatMap((rule, at) => {
    if (rule.expression === undefined) return [];
    const expression = required(rule.expression, 'boolean', ['rules', at, 'expression']);
    return [{ rule: rule as ExpressionRule, expression }];
  });
  const used = [...computed.values(), ...rules.map(({ expression }) => expression)].flatMap(({ fields }) => fields);
  const extraNames = [...new Set(used)].filter((name) => !row.fields.some((field) => field.name === name));
  return { computed, rules, extraNames };
}

export async function prepareExpressions(
  context: Context,
  described: readonly ImportField[],
  surroundings: ExpressionContext,
): Promise<ImportExpressions> {
  const texts = [
    ...described.flatMap((field) => [constraintTextOf(field), field.default?.expression, field.computed]),
    ...(context.given.rules ?? []).map(({ expression }) => expression),
  ].filter((text) => text !== undefined);
  const scope = await layerScope(surroundings, context.target, texts);
  return { ...formExpressions(context, described, scope), ...actionExpressions(context, described, scope) };
}
