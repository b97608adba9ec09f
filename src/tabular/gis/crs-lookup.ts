// Finds the EPSG code of a CRS that has no name, as in MapInfo files. GDAL finds only those whose name fits too.

import { crsDefinition } from '../../common/crs.ts';
import { type RunOptions, runGdal } from '../gdal/run.ts';
import type { Crs } from './crs.ts';

const TOLERANCE = 1e-9;
const PLAIN_UNIT = /^(degree|metre|meter|unity)$/i;

function hasPlainUnits({ coordinate_system, conversion }: Crs): boolean {
  const measures = [...(coordinate_system?.axis ?? []), ...(conversion?.parameters ?? [])];
  return measures.every(({ unit }) => PLAIN_UNIT.test(typeof unit === 'object' ? unit.name : (unit ?? '')));
}

/** The EPSG systems on that datum and, for a projected one, with that method. */
function candidatesSql(datum: string, method: number | undefined): string {
  const name = `'${datum.replaceAll("'", "''")}'`;
  const geographic = `SELECT g.code FROM geodetic_crs g
    JOIN geodetic_datum d ON d.auth_name = g.datum_auth_name AND d.code = g.datum_code
    WHERE g.auth_name = 'EPSG' AND g.type = 'geographic 2D' AND NOT g.deprecated AND d.name IN (${name}, ${name} || ' ensemble')`;
  if (method === undefined) return geographic;
  return `SELECT p.code FROM projected_crs p
    JOIN conversion_table c ON c.auth_name = p.conversion_auth_name AND c.code = p.conversion_code
    WHERE p.auth_name = 'EPSG' AND NOT p.deprecated AND c.method_code = ${method} AND p.geodetic_crs_code IN (${geographic})`;
}

function isSame(srid: number, { conversion }: Crs): boolean {
  const wkt = crsDefinition(srid)?.wkt ?? '';
  if (!conversion) return wkt.includes('UNIT["degree"');
  const values = [...wkt.matchAll(/PARAMETER\["\w+",([^\]]+)\]/g)].map(([, value]) => Number(value));
  const own = conversion.parameters ?? [];
  return (
    wkt.includes('UNIT["degree"') &&
    wkt.includes('UNIT["metre"') &&
    values.length === own.length &&
    own.every(({ value }, at) => Math.abs(value - (values[at] as number)) < TOLERANCE)
  );
}

export async function lookUpSrid(crs: Crs, options: RunOptions): Promise<number | undefined> {
  const base = crs.base_crs ?? crs;
  const datum = (base.datum ?? base.datum_ensemble)?.name;
  const method = crs.conversion && Number(crs.conversion.method.id?.code ?? 0);
  if (!datum || !hasPlainUnits(crs) || Number.isNaN(method)) return undefined;
  const json = await runGdal({ kind: 'searchCrs', sql: candidatesSql(datum, method) }, options);
  const rows: { properties: { code: string } }[] = JSON.parse(json).layers[0]?.features ?? [];
  const same = rows.map(({ properties }) => Number(properties.code)).filter((srid) => isSame(srid, crs));
  // Twins differ only in the order in which they name their axes. The one with the easting first is the usual one.
  return same.find((srid) => crsDefinition(srid)?.wkt?.includes('AXIS["Easting",EAST],AXIS["Northing"')) ?? same[0];
}
