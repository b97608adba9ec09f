import { dirname, resolve } from 'node:path';
import { denial } from '../../access/access.ts';
import type { Caller } from '../../access/identity.ts';
import type { Engine } from '../../actions/engine.ts';
import { openProject } from '../../actions/resolve.ts';
import { crsDefinition } from '../../common/crs.ts';
import { Failure } from '../../common/failure.ts';
import { batchesOf } from '../../database/cursor.ts';
import type { Transaction } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { identifier } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { requireKnownCrs } from '../../layers/crs.ts';
import { geoJsonShapeSql, propertiesSql, shapeSql } from '../../layers/geojson.ts';
import { publishedFields, readLayer, rowsOf } from '../../layers/layer-data.ts';
import { phrase } from '../../messages/phrase.ts';
import { readProject } from '../../projects/load.ts';
import { parseMapName } from '../../projects/process-id.ts';
import type { Layer, Project } from '../../projects/project.ts';
import { publishesAttributes } from '../../projects/publication.ts';
import { writeInputFile } from '../input-files.ts';
import type { Execution } from '../process.ts';

/** What the bridge opens. */
export interface LayerSpec {
  name: string;
  provider: string;
  source: string;
  select?: string;
  rect?: number[];
}

/** A client may name only a service that the settings list, never a host. */
async function storedProject({ settings, databases, access }: Engine, caller: Caller, uri: string): Promise<Project> {
  const {
    service = '',
    schema = 'public',
    project = '',
    ...others
  } = Object.fromEntries(new URLSearchParams(/^\w+:\/*\?(.*)$/.exec(uri)?.[1]));
  if (!Object.hasOwn(settings.services, service) || Object.keys(others).length > 0) {
    throw new Failure('invalid_request', phrase('processes.qgis.badStoredMap'));
  }
  if (!caller.identity.authenticated || !(await access.mayUseService(caller, service)))
    throw denial(caller, 'open this project');
  const database = databases.forConnection({ service });
  const sql = `SELECT content FROM ${identifier(schema, 'qgis_projects')} WHERE name = $1`;
  const found = (await tableExists(database, schema, 'qgis_projects'))
    ? await database.query<{ content: Buffer }>(sql, [project])
    : undefined;
  const content = found?.rows[0]?.content;
  if (!content) throw new Failure('project_not_found', phrase('processes.qgis.noStoredProject'));
  return readProject(service, project, resolve(settings.projects, service, `${project}.qgz`), () => content);
}

export async function projectOfMap(engine: Engine, caller: Caller, map: string): Promise<Project> {
  if (/^postgres(ql)?:/.test(map)) return storedProject(engine, caller, map);
  const name = parseMapName(map);
  if (!name) throw new Failure('invalid_request', phrase('processes.qgis.badMap'));
  return openProject(engine, caller, name);
}

/** The layers that the caller may hand to QGIS. Only a PostGIS layer's rows and fields can be cut down for that. */
export function offeredLayers({ access }: Engine, caller: Caller, project: Project): Layer[] {
  return [...project.layers.values()].filter((layer) => {
    if (layer.protection.isUnpublished) return false;
    const showsAll = layer.geometry === 'raster' || publishesAttributes(layer);
    const isWhole = showsAll && layer.protection.hiddenFields.length === 0 && !access.rowLimit(caller, layer, 'read');
    const isFile = ['ogr', 'gdal'].includes(layer.provider) && !/^\w{2,}:|^\/vsi/.test(layer.datasource);
    return access.maySee(caller, layer) && (layer.source.kind === 'postgres' || (isFile && isWhole));
  });
}

/** GDAL tells a format by the text at a file's start, so nothing in the data may look like one of its XML formats. */
export const withoutMarkup = (json: string): string => json.replaceAll('<', '\\u003c');

/** The features come in pieces of a fixed size, so that a batch stays small however large they are. */
async function* collectionOf(
  transaction: Transaction,
  piecesSql: string,
  srid: number,
): AsyncGenerator<string | Buffer> {
  yield `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:${srid}"}},"features":[`;
  let jointBytes = ',\n'.length;
  for await (const rows of batchesOf<{ piece: Buffer }>(transaction, piecesSql)) {
    yield Buffer.concat(rows.map(({ piece }) => piece)).subarray(jointBytes);
    // Only the first feature loses its leading comma.
    jointBytes = 0;
  }
  yield ']}';
}

/** QGIS gets a copy of what the caller may see, and never a connection or its password. */
export async function layerSpecOf(
  engine: Engine,
  execution: Execution,
  project: Project,
  layer: Layer,
): Promise<LayerSpec> {
  const { name, provider } = layer;
  if (layer.source.kind !== 'postgres')
    return { name, provider, source: resolve(dirname(project.path), layer.datasource) };
  const data = await engine.layers.open(layer);
  const { geometry } = data.table;
  requireKnownCrs(layer, geometry);
  // GeoJSON can name only an EPSG code.
  const srid = geometry && crsDefinition(geometry.srid) ? geometry.srid : 4326;
  const shape = geometry
    ? `ST_AsGeoJSON(ST_Transform(${geoJsonShapeSql(shapeSql(geometry, 'f'))}, ${srid}), 17, 0)`
    : 'NULL';
  const pieces = sqlFile('processes/feature-pieces', {
    shape,
    properties: propertiesSql(data, publishedFields(data)),
    rows: rowsOf(data, engine.access.rowLimit(execution.caller, layer, 'read')),
  });
  const source = await readLayer(data, { signal: execution.signal, bulk: true }, (transaction) =>
    writeInputFile(execution, 'geojson', collectionOf(transaction, pieces, srid)),
  );
  return { name, provider: 'ogr', source };
}
