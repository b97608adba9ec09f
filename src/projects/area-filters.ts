// `filter_by_polygon` in a `.qgs.cfg`. What cannot be understood closes the layer.
import type { AreaFilter, Layer, Project } from './project.ts';

type Entry = Record<string, unknown>;

const isTrue = (value: unknown): boolean => /^(true|1)$/i.test(String(value));

/** Undefined when the filter cannot be applied in SQL. `config` is common to all layers, and `entry` is this one's. */
export function readAreaFilter(project: Project, layer: Layer, config: Entry, entry: Entry): AreaFilter | undefined {
  const polygonLayer = project.layers.get(String(config.polygon_layer_id));
  const { group_field: field } = config;
  const { spatial_relationship: relationship = 'intersects' } = entry;
  const hasShapes = ({ source }: Layer): boolean => source.kind === 'postgres' && !!source.geometryColumn;
  if (!polygonLayer || !hasShapes(polygonLayer) || !hasShapes(layer)) return undefined;
  if (typeof field !== 'string' || field === '') return undefined;
  if (relationship !== 'intersects' && relationship !== 'contains') return undefined;
  return {
    polygonLayer,
    field,
    relationship,
    byLogin: isTrue(config.filter_by_user),
    usesCentroid: isTrue(entry.use_centroid),
    editionOnly: entry.filter_mode === 'editing',
  };
}
