// A lookup table as one user may read it.
import { suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { columnOf, select } from '../database/sql.ts';
import { compileExpression } from '../expressions/compile.ts';
import { type ExpressionContext, layerRow, layerScope } from '../layers/expression-scope.ts';
import { type LayerData, rowsOf } from '../layers/layer-data.ts';
import { limitCondition, type RowLimit } from '../layers/row-limit.ts';
import type { Column } from '../layers/table.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { Layer } from '../projects/project.ts';
import { CHOICE, FORM_ROW, type RowFilter, type TableList } from './lookup.ts';

/** Where a list's keys and labels are. */
export interface TableSource {
  data: LayerData;
  /** The layers whose protections apply to it. */
  guards: Layer[];
  key: string;
  labelColumns: string[];
  /** This and `filter` are QGIS expressions over a row of the table. */
  labelExpression?: string;
  filter?: string;
}

interface Sight {
  isSeen: boolean;
  limits: { layer: Layer; limit: RowLimit }[];
  hiddenFields: string[];
}

function sightOf(context: ExpressionContext, guards: Layer[]): Sight {
  const seen = guards.filter((layer) => context.maySee?.(layer) ?? true);
  return {
    isSeen: guards.length === 0 || seen.length > 0,
    limits: seen.flatMap((layer) => {
      const limit = context.limitOf?.(layer);
      return limit ? [{ layer, limit }] : [];
    }),
    hiddenFields: seen.flatMap((layer) => layer.protection.hiddenFields),
  };
}

function columnNamed({ table }: LayerData, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  const names = table.columns.map((candidate) => candidate.name);
  const missing = phrase('lookups.noColumn', { column: name });
  throw new Failure('invalid_project', sentences(missing, suggestionFor(name, names)));
}

function usedColumns({ table }: LayerData, names: string[], usesGeometry: boolean): Column[] {
  return table.columns.filter((column) =>
    column === table.geometry?.column ? usesGeometry : names.includes(column.name),
  );
}

/** `gaps` says which parts of the source cannot be applied. */
export async function tableListOf(
  context: ExpressionContext,
  target: LayerData,
  source: TableSource,
): Promise<{ list: TableList; gaps: Wording[] }> {
  const { data, labelExpression, filter } = source;
  const { isSeen, limits, hiddenFields } = sightOf(context, source.guards);
  const maySee = (name: string): boolean => isSeen && !hiddenFields.includes(name);
  const expressions = [labelExpression, filter].filter((expression) => expression !== undefined);
  const formRow = layerRow(target, FORM_ROW);
  const scope = { ...(await layerScope(context, data, expressions, formRow)), row: layerRow(data, CHOICE) };
  const gaps: Wording[] = [];

  const labelColumns = source.labelColumns.map((name) => columnNamed(data, name)).filter(({ name }) => maySee(name));
  const labelsSql = labelColumns.map((column) => `${columnOf(CHOICE, column)}::text`);
  if (labelExpression && isSeen) {
    const label = compileExpression(labelExpression, { ...scope, formRow: undefined }, 'text');
    if ('reason' in label) gaps.push(phrase('lookups.labelNotApplied', { reason: label.reason }));
    else if (label.fields.every(maySee)) labelsSql.unshift(`${label.sql}::text`);
  }

  const conditions: string[] = [];
  for (const { layer, limit } of limits) {
    // A bare table does not know the areas of the layers that show it.
    conditions.push(limitCondition(limit.areaNames ? await context.open(layer) : data, limit, CHOICE));
  }
  let rowFilter: RowFilter | undefined;
  if (filter) {
    const compiled = compileExpression(filter, scope, 'boolean');
    if ('reason' in compiled) {
      gaps.push(phrase('lookups.filterNotApplied', { reason: compiled.reason }));
    } else if (compiled.formFields.length === 0 && !compiled.usesFormGeometry) {
      conditions.push(compiled.sql);
    } else if (compiled.readsLayers && data.database !== target.database) {
      gaps.push(phrase('lookups.filterNotApplied', { reason: phrase('lookups.twoDatabases') }));
    } else {
      const choiceColumns = usedColumns(data, compiled.fields, compiled.usesGeometry);
      const formColumns = usedColumns(target, compiled.formFields, compiled.usesFormGeometry);
      rowFilter = { expression: filter, sql: compiled.sql, choiceColumns, formColumns };
    }
  }

  const key = columnNamed(data, source.key);
  const rowsSql = `(${select({ columns: ['*'], from: `${rowsOf(data, undefined)} AS ${CHOICE}`, where: conditions })})`;
  const hidesKeys = !maySee(key.name);
  return { list: { kind: 'table', database: data.database, rowsSql, key, labelsSql, rowFilter, hidesKeys }, gaps };
}
