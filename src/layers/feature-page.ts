import { featureCollection } from '@turf/helpers';
import type { Geometry } from 'geojson';
import type { Transaction, WorkOptions } from '../database/database.ts';
import { type Select, select } from '../database/sql.ts';
import type { Extent } from '../projects/project.ts';
import { requireKnownCrs } from './crs.ts';
import { featureIdSql } from './feature-id.ts';
import { type FeatureRow, featureSelection, type MapFeature, shownFeatureJson } from './geojson.ts';
import { FEATURE, type LayerData, type RowLimit, readLayer, rowsOf } from './layer-data.ts';
import type { Painter } from './look.ts';
import { intersectsCondition, inViewCondition, searchedParts } from './search.ts';
import { rowsWithinBytes } from './within-bytes.ts';

export interface FeaturePage {
  type: 'FeatureCollection';
  features: MapFeature[];
  numberMatched: number;
  numberReturned: number;
  /** There were too many features or too many bytes, and these features are an even sample. */
  thinned: boolean;
  /** Features were left out to keep the answer under `[limits] answer_bytes`. */
  trimmed: boolean;
  /** Lines and outlines have only the detail that this view can show. A closer view must ask again. */
  simplified: boolean;
  /** With looks: sentences on the rules and labels that cannot be worked out. */
  approximations?: string[];
}

export interface FeatureQuery {
  view4326?: Extent;
  /** Only the features that intersect this shape, in EPSG:4326. */
  intersecting?: Geometry;
  fields: string[];
  mostFeatures: number;
  mostBytes: number;
  /** Gives each feature its `look`. */
  painter?: Painter;
  approximations?: string[];
}

/** About half a pixel, on a large screen. */
const STEPS_ACROSS_VIEW = 4096;
/** Room for the members beside `features`. */
const ENVELOPE_BYTES = 200;
const HASH_VALUES = 2 ** 20;
const LARGE_VIEW = 100_000;

function toleranceFor({ table }: LayerData, view: Extent | undefined): number | undefined {
  if (!view || !table.geometry || /^(MULTI)?POINT$/.test(table.geometry.type)) return undefined;
  const [west, south, east, north] = view;
  return Math.min(east - west, north - south) / STEPS_ACROSS_VIEW;
}

/** A number from 0 to 1 for each row. A hash of the id keeps the same features on the map as it is panned. */
function lotSql({ table }: LayerData): string {
  if (table.featureKeys.length === 0) return 'random()';
  return `(hashtext(${featureIdSql(table.featureKeys, FEATURE)}) & ${HASH_VALUES - 1}) / ${HASH_VALUES}::float8`;
}

function matchingRows(
  data: LayerData,
  limit: RowLimit | undefined,
  query: FeatureQuery,
  sample?: string,
): { from: string; where: string[] } {
  const { geometry } = data.table;
  const rows = rowsOf(data, limit, sample);
  const where: string[] = [];
  if (geometry && query.view4326) where.push(inViewCondition(geometry, query.view4326));
  if (query.intersecting) where.push(intersectsCondition(data, rows, '$1::text::json'));
  return { from: `${rows} ${FEATURE}`, where };
}

/** Whether the view holds much of a large table. Reading all its pages is then quicker than asking the index. */
async function isMostOfLargeTable(
  transaction: Transaction,
  { table }: LayerData,
  numberMatched: number,
): Promise<boolean> {
  if (!table.isTable || numberMatched < LARGE_VIEW) return false;
  const { rows } = await transaction.query<{ estimate: number }>(
    'SELECT reltuples::float8 AS estimate FROM pg_class WHERE oid = $1',
    [table.oid ?? 0],
  );
  return numberMatched * 5 > (rows[0]?.estimate ?? Infinity);
}

/** An even share of the matching rows, and the same ones each time. */
async function thinnedRows(
  transaction: Transaction,
  data: LayerData,
  limit: RowLimit | undefined,
  query: FeatureQuery,
  { share, numberMatched }: { share: number; numberMatched: number },
): Promise<{ from: string; where: string[] }> {
  if (await isMostOfLargeTable(transaction, data, numberMatched)) {
    // PostgreSQL's own sample passes over a row without reading its values.
    return matchingRows(data, limit, query, `TABLESAMPLE BERNOULLI (${share * 100}) REPEATABLE (1)`);
  }
  const { from, where } = matchingRows(data, limit, query);
  return { from, where: [...where, `${lotSql(data)} < ${share}`] };
}

/** The rows come in the order of their lots, so that a cut by bytes leaves an even sample too. */
function inLotOrder(data: LayerData, rows: Select): string {
  const numbered = select({ ...rows, columns: [`${FEATURE}.*`, 'row_number() OVER () AS qgs_place'] });
  return select({ columns: ['*'], from: `(${numbered}) ${FEATURE}`, orderBy: lotSql(data) });
}

async function readPage(
  transaction: Transaction,
  data: LayerData,
  limit: RowLimit | undefined,
  query: FeatureQuery,
): Promise<Buffer[]> {
  const { from, where } = matchingRows(data, limit, query);
  const values = query.intersecting ? [searchedParts(query.intersecting)] : [];
  const counted = await transaction.query<{ count: string }>(select({ columns: ['count(*)'], from, where }), values);
  const numberMatched = Number(counted.rows[0]?.count);
  const isTooMany = numberMatched > query.mostFeatures;
  const share = query.mostFeatures / numberMatched;
  const thinned = isTooMany
    ? await thinnedRows(transaction, data, limit, query, { share, numberMatched })
    : { from, where };
  const sample = inLotOrder(data, { ...thinned, limit: query.mostFeatures });
  const tolerance = toleranceFor(data, query.view4326);
  const { painter, approximations } = query;
  const ownColumns = { place: 'qgs_place::int', look: painter?.sql ?? 'NULL::text' };
  const { rows, isTrimmed } = await rowsWithinBytes(
    transaction,
    {
      columns: { ...featureSelection(data, { fields: query.fields, tolerance }), ...ownColumns },
      from: `(${sample} OFFSET 0) ${FEATURE}`,
      values,
      mostBytes: query.mostBytes - ENVELOPE_BYTES,
    },
    (row: FeatureRow & { place: number; look: string | null }) => {
      const look = row.look === null ? undefined : painter?.lookOf(row.look);
      return { place: row.place, json: Buffer.from(shownFeatureJson(data, row, look)) };
    },
  );
  const features = rows.sort((one, other) => one.place - other.place).map(({ json }) => json);
  return pageJson(features, {
    numberMatched,
    numberReturned: features.length,
    thinned: isTooMany || isTrimmed,
    trimmed: isTrimmed,
    simplified: tolerance !== undefined,
    approximations,
  });
}

export function pageJson(features: Buffer[], members: Omit<FeaturePage, 'type' | 'features'>): Buffer[] {
  const [before, ...rest] = JSON.stringify({ ...featureCollection([]), ...members }).split('[]');
  const after = rest.join('[]');
  const comma = Buffer.from(',');
  const separated = features.flatMap((feature) => [comma, feature]).slice(1);
  return [Buffer.from(`${before}[`), ...separated, Buffer.from(`]${after}`)];
}

/** The JSON of a `FeaturePage`, in EPSG:4326. It is built as bytes, which lie outside JavaScript's heap. */
export async function featurePageJson(
  data: LayerData,
  limit: RowLimit | undefined,
  query: FeatureQuery,
  options: WorkOptions,
): Promise<Buffer<ArrayBuffer>> {
  requireKnownCrs(data.layer, data.table.geometry);
  const parts = await readLayer(data, options, (transaction) => readPage(transaction, data, limit, query));
  return Buffer.concat(parts);
}
