// Where a table's rows come from: a layer on the server, or an action's result in the page.
import type Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import type Geometry from 'ol/geom/Geometry.js';
import type { RowColumn, RowPage, ShownRow } from '../../../src/browsing/shapes.ts';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import { pageLanguage } from '../../words.ts';
import type { Page } from '../page.ts';

export const PAGE_ROWS = 100;

export interface TableQuery {
  sort?: string;
  isDescending?: boolean;
  offset: number;
  /** A row's id: the page that holds it is wanted. */
  around?: string;
}

/** Some of a layer's rows. */
export interface RowFilter {
  label: string;
  query: { importId: string } | { relationId: string; parentId: string | number };
}

export interface TableSource {
  title: string;
  /** Absent for an action's result. */
  layer?: LayerView;
  filter?: RowFilter;
  load(query: TableQuery, signal: AbortSignal): Promise<RowPage>;
  /** In the map's projection. */
  geometryOf(id: string): Promise<Geometry | undefined>;
}

export function layerSource({ api, map }: Page, layer: LayerView, filter?: RowFilter): TableSource {
  return {
    title: layer.title,
    layer,
    filter,
    load({ sort, isDescending, offset, around }, signal) {
      const descending = isDescending ? 'true' : undefined;
      return api.rows(layer.id, { ...filter?.query, sort, descending, offset, around, limit: PAGE_ROWS }, signal);
    },
    async geometryOf(id) {
      if (layer.geometry === 'none') return undefined;
      const { geometry } = await api.feature(layer.id, id);
      const format = new GeoJSON({ featureProjection: map.getView().getProjection() });
      return (geometry && format.readGeometry(geometry)) ?? undefined;
    },
  };
}

/** The properties of a result that are data. The page shows its messages elsewhere. */
export function resultFields(features: Feature[]): string[] {
  const names = new Set(features.flatMap((feature) => feature.getKeys()));
  return [...names].filter((name) => !['geometry', 'message', 'message_html'].includes(name));
}

function columnOf(features: Feature[], name: string): RowColumn {
  const values = features.map((feature) => feature.get(name) ?? null).filter((value) => value !== null);
  const kind = (['number', 'boolean'] as const).find((type) => values.every((value) => typeof value === type));
  return { name, title: name, kind: kind ?? 'text' };
}

function cellOf(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Empty cells come last, as they do in a layer's table. */
function sortedRows(rows: ShownRow[], columns: RowColumn[], { sort, isDescending }: TableQuery): ShownRow[] {
  const at = columns.findIndex(({ name }) => name === sort);
  if (at < 0) return rows;
  const collator = new Intl.Collator(pageLanguage(), { numeric: true });
  const compare = (one: string, other: string): number =>
    columns[at]?.kind === 'number' ? Number(one) - Number(other) : collator.compare(one, other);
  const direction = isDescending ? -1 : 1;
  const filled = rows.filter(({ cells }) => cells[at] !== null);
  filled.sort((one, other) => direction * compare(one.cells[at] ?? '', other.cells[at] ?? ''));
  return [...filled, ...rows.filter(({ cells }) => cells[at] === null)];
}

export function resultSource(title: string, features: Feature[]): TableSource {
  const columns = resultFields(features).map((name) => columnOf(features, name));
  const rows = features.map((feature, index) => ({
    id: String(index),
    cells: columns.map(({ name }) => cellOf(feature.get(name))),
  }));
  return {
    title,
    async load(query) {
      const { offset } = query;
      const onPage = sortedRows(rows, columns, query).slice(offset, offset + PAGE_ROWS);
      return { columns, rows: onPage, offset, total: rows.length };
    },
    geometryOf: async (id) => features[Number(id)]?.getGeometry(),
  };
}
