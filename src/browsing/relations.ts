// The rows of other layers that refer to a feature.
import { allOf, arrayOf, columnOf, select } from '../database/sql.ts';
import { parentLinks } from '../imports/settings/parent-link.ts';
import { featureIdSql, featureNotFound } from '../layers/feature-id.ts';
import { hasHiddenKey } from '../layers/hidden-key.ts';
import { FEATURE, type LayerData, rowsOf } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { Layer, Project } from '../projects/project.ts';
import { hasTable, isPublishedField } from '../projects/publication.ts';
import { type RowCondition, shownFeatureCondition } from './row-page.ts';
import { openPublished, type Viewer } from './viewer.ts';

export interface ChildRelation {
  id: string;
  parentLayerId: string;
  childLayerId: string;
  /** Without `parent`, the child's field holds the parent's feature id. */
  fields: { child: string; parent?: string }[];
}

/** An import with a `parent_field` relates two layers, even where the project has no relation between them. */
function relationsOfImports(project: Project): ChildRelation[] {
  return project.actions.flatMap((action) =>
    action.layers.flatMap((parentLayerId) => {
      const childLayerId = action.import?.layer ?? parentLayerId;
      return parentLinks(project, action, parentLayerId, childLayerId)
        .filter(({ referenced }) => referenced === undefined)
        .map(({ field }) => ({
          id: `${parentLayerId}:${childLayerId}:${field}`,
          parentLayerId,
          childLayerId,
          fields: [{ child: field }],
        }));
    }),
  );
}

/** A relation over a hidden field is left out: the rows that it brings together would give the value away. */
export function visibleRelations({ engine, caller, project }: Viewer): ChildRelation[] {
  const isReadable = (layer: Layer | undefined): layer is Layer =>
    !!layer && hasTable(layer) && !layer.protection.isUnpublished && engine.access.maySee(caller, layer);
  const all: ChildRelation[] = [...project.relations, ...relationsOfImports(project)];
  const distinct = new Map(all.map((relation) => [relation.id, relation]));
  return [...distinct.values()].filter(({ parentLayerId, childLayerId, fields }) => {
    const parentLayer = project.layers.get(parentLayerId);
    const childLayer = project.layers.get(childLayerId);
    if (!isReadable(parentLayer) || !isReadable(childLayer) || fields.length === 0) return false;
    return fields.every(
      ({ child, parent }) => isPublishedField(childLayer, child) && (!parent || isPublishedField(parentLayer, parent)),
    );
  });
}

function columnNamed({ table }: LayerData, name: string): Column | undefined {
  return table.columns.find((column) => column.name === name);
}

/** Undefined if the tables lack the relation's fields, or if it goes by a hidden key. */
export async function childCondition(
  viewer: Viewer,
  { parentLayerId, fields }: ChildRelation,
  child: LayerData,
  parentId: string,
): Promise<RowCondition | undefined> {
  const { data, limit } = await openPublished(viewer, viewer.project.layers.get(parentLayerId) as Layer);
  const conditions: string[] = [];
  const referenced: string[] = [];
  for (const [at, field] of fields.entries()) {
    const childColumn = columnNamed(child, field.child);
    const parentColumn = field.parent === undefined ? undefined : columnNamed(data, field.parent);
    if (!childColumn || (field.parent === undefined ? hasHiddenKey(data) : !parentColumn)) return undefined;
    const parentColumns = parentColumn ? [parentColumn] : data.table.featureKeys;
    referenced.push(featureIdSql(parentColumns, FEATURE));
    // In its own type the column can use its index. Two different types meet as texts.
    const isSameType = parentColumns.length === 1 && parentColumns[0]?.castType === childColumn.castType;
    const type = isSameType ? childColumn.castType : 'text';
    conditions.push(`${columnOf(FEATURE, childColumn)}::${type} = $${at + 1}::text::${type}`);
  }

  // The two layers may lie in different databases.
  const { sql: where, values } = shownFeatureCondition(data, parentId);
  const columns = { keys: `array_to_json(${arrayOf(referenced, 'text')})::text` };
  const query = select({ columns, from: `${rowsOf(data, limit)} ${FEATURE}`, where, limit: 1 });
  const [parent] = (await data.database.query<{ keys: string }>(query, values, viewer.work)).rows;
  if (!parent) throw featureNotFound(data, parentId);
  return { sql: allOf(...conditions), values: JSON.parse(parent.keys) };
}
