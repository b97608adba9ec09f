// Which table a widget, or an action's `lookups`, names.
import { identifier } from '../database/sql.ts';
import { describeTable } from '../layers/describe-table.ts';
import type { ExpressionContext } from '../layers/expression-scope.ts';
import type { LabelSource } from '../layers/fields.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { ImportSettings } from '../projects/action.ts';
import type { Layer, PostgresSource } from '../projects/project.ts';
import type { TableSource } from './table-list.ts';

export type DeclaredLookup = NonNullable<ImportSettings['lookups']>[string];

/** A column that is likely to name a row, where the layer has no display expression. */
const NAME_COLUMN = /^(name|nom|title|titre|label|libelle|bezeichnung)(_|$)/i;

export async function widgetSource(
  context: ExpressionContext,
  labels: LabelSource & { kind: 'layer' },
): Promise<TableSource> {
  const { layer, keyField, labelExpression, filter } = labels;
  const data = await context.open(layer);
  const { columns } = data.table;
  const source = { data, guards: [layer], key: keyField, filter };
  // A plain column is matched by its text, whatever its type.
  const plain = columns.find(({ name }) => labelExpression?.trim() === identifier(name));
  const named = labelExpression ? plain : columns.find(({ name }) => NAME_COLUMN.test(name));
  return named ? { ...source, labelColumns: [named.name] } : { ...source, labelColumns: [], labelExpression };
}

/** `schema.table` or `table`, each part with or without quotes. */
function tableNameOf(text: string): { schema: string; table: string } {
  const parts = [...text.matchAll(/"((?:[^"]|"")+)"|[^."]+/g)].map(
    ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare,
  );
  return { schema: parts.slice(0, -1).join('.'), table: parts.at(-1) ?? text };
}

function isTableOf({ source }: Layer, name: { schema: string; table: string }): boolean {
  if (source.kind !== 'postgres' || source.table !== name.table) return false;
  return !source.schema || !name.schema || source.schema === name.schema;
}

/** A table of the target's database. The layers that show it protect it here too. */
async function bareTable(
  context: ExpressionContext,
  target: LayerData,
  text: string,
): Promise<Pick<TableSource, 'data' | 'guards'>> {
  const { connection } = target.source;
  const source: PostgresSource = { kind: 'postgres', connection, ...tableNameOf(text), isQuery: false, keys: [] };
  const layer: Layer = { ...target.layer, title: text, source, form: { ...target.layer.form, fields: [] } };
  const table = await describeTable(target.database, layer, source);
  const name = { schema: table.schema, table: table.name };
  const guards = [...context.project.layers.values()].filter((other) => isTableOf(other, name));
  return { data: { layer, source, database: target.database, table }, guards };
}

/** On the widget's own table, `lookups` only adds columns to match. */
export async function declaredSource(
  context: ExpressionContext,
  target: LayerData,
  { table, key, labels }: DeclaredLookup,
  ofWidget: TableSource | undefined,
): Promise<TableSource> {
  const layer = context.project.layers.get(table);
  if (ofWidget && (ofWidget.data.layer === layer || isTableOf(ofWidget.data.layer, tableNameOf(table)))) {
    return { ...ofWidget, key, labelColumns: [...new Set([...ofWidget.labelColumns, ...labels])] };
  }
  const place = layer ? { data: await context.open(layer), guards: [layer] } : await bareTable(context, target, table);
  return { ...place, key, labelColumns: labels };
}
