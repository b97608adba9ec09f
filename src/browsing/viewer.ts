// A layer as one user may read it in a popup or a table.
import { denial } from '../access/denial.ts';
import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import { Failure } from '../common/failure.ts';
import type { WorkOptions } from '../database/database.ts';
import { METADATA_COLUMN } from '../imports/settings/columns.ts';
import type { ExpressionContext } from '../layers/expression-scope.ts';
import { describeFields, type Field } from '../layers/fields.ts';
import { type LayerData, publishedFields, type RowLimit } from '../layers/layer-data.ts';
import { lookupsOf } from '../lookups/find-lookups.ts';
import type { Lookup } from '../lookups/lookup.ts';
import { phrase } from '../messages/phrase.ts';
import type { Layer, Project } from '../projects/project.ts';

export interface Viewer {
  engine: Engine;
  caller: Caller;
  project: Project;
  work: WorkOptions;
}

export interface ViewedLayer {
  data: LayerData;
  limit?: RowLimit;
  /** In the form's order, without those that the form or the layer hides. */
  fields: Field[];
  /** By field. */
  lookups: Map<string, Lookup>;
}

/** The user's share of the layer's rows. It throws if the map does not give them this layer. */
export function publishedLimit({ engine: { access }, caller }: Viewer, layer: Layer): RowLimit | undefined {
  if (!access.maySee(caller, layer)) throw denial(caller, 'see this layer');
  if (layer.protection.isUnpublished)
    throw new Failure('layer_not_found', phrase('layers.unpublished', { id: layer.id }));
  return access.rowLimit(caller, layer, 'read');
}

export async function openPublished(viewer: Viewer, layer: Layer): Promise<Pick<ViewedLayer, 'data' | 'limit'>> {
  const limit = publishedLimit(viewer, layer);
  return { data: await viewer.engine.layers.open(layer), limit };
}

export function contextOf({ engine: { access, layers }, caller, project }: Viewer): ExpressionContext {
  return {
    project,
    user: caller.identity,
    open: (layer) => layers.open(layer),
    maySee: (layer) => access.maySee(caller, layer),
    limitOf(layer) {
      if (!access.maySee(caller, layer)) throw denial(caller, 'see this layer');
      return access.rowLimit(caller, layer, 'read');
    },
  };
}

/** A widget's filter says what may be chosen today. A stored key has its label all the same. */
function unfiltered(field: Field): Field {
  return field.labels?.kind === 'layer' ? { ...field, labels: { ...field.labels, filter: undefined } } : field;
}

export async function viewLayer(viewer: Viewer, layer: Layer): Promise<ViewedLayer> {
  const { data, limit } = await openPublished(viewer, layer);
  const published = publishedFields(data);
  const fields = describeFields(viewer.project, data).filter(
    ({ name, isHidden }) => published.includes(name) && !isHidden && name !== METADATA_COLUMN,
  );
  const described = fields.filter(({ labels }) => labels?.kind !== 'list' || labels.origin !== 'enum').map(unfiltered);
  const lookups = await lookupsOf(data, { context: contextOf(viewer), form: 'warn', described });
  return { data, limit, fields, lookups: new Map([...lookups].filter(([, { list }]) => list)) };
}
