// A view of a file layer, in the shape that a PostGIS layer's has.

import type { Database, WorkOptions } from '../database/database.ts';
import { select } from '../database/sql.ts';
import type { RowField } from '../expressions/scope.ts';
import { pageJson } from '../layers/feature-page.ts';
import type { Look, Painter } from '../layers/look.ts';
import type { Extent, Layer, Project } from '../projects/project.ts';
import { isPublishedField } from '../projects/publication.ts';
import { painterOf } from './painter.ts';
import type { FileFeature } from './vector-file.ts';

export interface FilePainter extends Painter {
  /** The fields that its SQL reads, from the JSON array `cells`. */
  used: string[];
}

export interface FileQuery {
  view4326?: Extent;
  /** Default: all that are published. */
  fields?: string[];
  mostFeatures: number;
  mostBytes: number;
  /** Gives each feature its `look`. */
  painter?: FilePainter;
  approximations?: string[];
}

/** Room for the members beside `features`. */
const ENVELOPE_BYTES = 2000;

function baseTypeOf(values: unknown[]): string {
  if (values.length === 0) return 'text';
  if (values.every((value) => typeof value === 'boolean')) return 'bool';
  if (values.every(Number.isSafeInteger)) return 'int8';
  return values.every((value) => typeof value === 'number') ? 'float8' : 'text';
}

function fieldsOf(layer: Layer, features: FileFeature[]): (RowField & { alias?: string })[] {
  const names = new Set(layer.fields.map(({ name }) => name));
  for (const { properties } of features) for (const name of Object.keys(properties)) names.add(name);
  return [...names].map((name) => ({
    name,
    alias: layer.fields.find((field) => field.name === name)?.alias,
    baseType: baseTypeOf(features.map(({ properties }) => properties[name] ?? null).filter((value) => value !== null)),
  }));
}

/** Its expressions may read the features' fields, but neither their shapes nor other layers. */
export function filePainter(project: Project, layer: Layer, features: FileFeature[]): FilePainter {
  const { rules, labels } = layer.drawing;
  const fields = rules || labels ? fieldsOf(layer, features) : [];
  const used: string[] = [];
  function cellOf(name: string): string {
    if (!used.includes(name)) used.push(name);
    return `(cells ->> ${used.indexOf(name)})::${fields.find((field) => field.name === name)?.baseType}`;
  }
  const variables = { ...project.variables, ...layer.form.variables };
  return { ...painterOf(layer, { row: { fields, valueOf: cellOf }, variables }), used };
}

async function looksOf(
  features: FileFeature[],
  { sql, used, lookOf }: FilePainter,
  database: Database,
  work: WorkOptions,
): Promise<Look[]> {
  if (!sql) return [];
  const cells = features.map(({ properties }) => used.map((name) => properties[name] ?? null));
  const from = 'json_array_elements($1::text::json) WITH ORDINALITY AS features (cells, place)';
  const query = select({ columns: { look: sql }, from, orderBy: 'place' });
  const { rows } = await database.query<{ look: string }>(query, [JSON.stringify(cells)], work);
  return rows.map(({ look }) => lookOf(look));
}

function overlaps([west, south, east, north]: Extent, view: Extent): boolean {
  return west <= view[2] && east >= view[0] && south <= view[3] && north >= view[1];
}

function evenSample<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)] as Item);
}

export function fileExtent(features: FileFeature[]): Extent | null {
  if (features.length === 0) return null;
  const least = (side: 0 | 1): number => features.reduce((found, { box }) => Math.min(found, box[side]), Infinity);
  const most = (side: 2 | 3): number => features.reduce((found, { box }) => Math.max(found, box[side]), -Infinity);
  return [least(0), least(1), most(2), most(3)];
}

/** The JSON of a `FeaturePage`. `database` works out the rules and labels. */
export async function filePageJson(
  layer: Layer,
  features: FileFeature[],
  query: FileQuery,
  { database, work }: { database: Database; work: WorkOptions },
): Promise<Buffer<ArrayBuffer>> {
  const { view4326, fields, painter } = query;
  const matched = features.filter(({ box }) => !view4326 || overlaps(box, view4326));
  const sample = evenSample(matched, query.mostFeatures);
  const looks = painter ? await looksOf(sample, painter, database, work) : [];
  const isShown = (name: string): boolean => isPublishedField(layer, name) && (!fields || fields.includes(name));
  const shown: Buffer[] = [];
  let bytesLeft = query.mostBytes - ENVELOPE_BYTES;
  for (const [at, feature] of sample.entries()) {
    const properties = Object.fromEntries(Object.entries(feature.properties).filter(([name]) => isShown(name)));
    const withoutShape = JSON.stringify({ type: 'Feature', properties, look: looks[at] });
    const json = Buffer.from(`${withoutShape.slice(0, -1)},"geometry":${feature.geometry}}`);
    if (json.length >= bytesLeft) continue;
    bytesLeft -= json.length + 1;
    shown.push(json);
  }
  return Buffer.concat(
    pageJson(shown, {
      numberMatched: matched.length,
      numberReturned: shown.length,
      thinned: shown.length < matched.length,
      trimmed: shown.length < sample.length,
      simplified: false,
      approximations: query.approximations,
    }),
  );
}
