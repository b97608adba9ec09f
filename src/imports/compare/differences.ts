// When a value of the file counts as a change to the stored one. Exports round coordinates and times.
import { isGeographic } from '../../common/crs.ts';
import { columnOf } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { shapeSql } from '../../layers/geojson.ts';
import type { Column, GeometryColumn } from '../../layers/table.ts';
import { textSql } from '../plan/slots.ts';
import { comparableValueSql, type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { STAGED, STORED } from '../work-tables.ts';
import { storedValueSql } from './keys.ts';

const DEFAULT_TOLERANCE_METRES = 0.001;
export const METRES_PER_DEGREE = 111_320;
/** No usual CRS has more units to the metre than this, or to the length of a degree at the equator. */
const MOST_STRETCH = 100;

export function distanceMovedSql(geometry: GeometryColumn): string {
  return sqlFile('imports/distance-moved', { old: shapeSql(geometry, STORED), new: STAGED.geometry });
}

function shapeDiffersSql(geometry: GeometryColumn, tolerance: number): string {
  const stretched = tolerance * MOST_STRETCH;
  return sqlFile('imports/shape-differs', {
    old: shapeSql(geometry, STORED),
    new: STAGED.geometry,
    surelyFar: isGeographic(geometry.srid) ? stretched / METRES_PER_DEGREE : stretched,
    distanceMoved: distanceMovedSql(geometry),
    tolerance,
  });
}

/** A time is the same when the file's is the stored one, cut or rounded to the decimals that the file gives. */
function timeDiffersSql(column: Column, value: string, text: string): string {
  const stored = columnOf(STORED, column);
  const decimals = String.raw`coalesce(length(substring(${text} FROM E':\\d\\d\\.(\\d+)')), 0)`;
  const step = `make_interval(secs => 10 ^ -${decimals})`;
  const isSame = `${stored} >= ${value} - ${step} / 2 AND ${stored} < ${value} + ${step}`;
  return `CASE WHEN ${stored} IS NOT DISTINCT FROM ${value} THEN false ELSE NOT coalesce(${isSame}, false) END`;
}

/** Undefined for a column whose values must be equal to be the same. */
function differsNotablySql(rows: StagedRows, column: Column): string | undefined {
  const { settings, slotsByName } = rows.plan;
  const { geometry, geometry_tolerance = DEFAULT_TOLERANCE_METRES } = settings;
  if (column === geometry?.column) return shapeDiffersSql(geometry, geometry_tolerance);
  const slot = slotsByName.get(column.name);
  if (settings.filled?.onUpdate.includes(column)) return undefined;
  if (!slot || !['timestamp', 'timestamptz', 'time'].includes(column.baseType)) return undefined;
  return timeDiffersSql(column, valueSql(rows, column), textSql(slot));
}

/** Over a staged row and its stored one. Never NULL. */
export function differsSql(rows: StagedRows, column: Column): string {
  const exactly = `${storedValueSql(column)} IS DISTINCT FROM ${comparableValueSql(rows, column)}`;
  return `(${differsNotablySql(rows, column) ?? exactly})`;
}

/** What an update sets the column to. A stored value is not replaced by a rounded copy of itself. */
export function updatedValueSql(rows: StagedRows, column: Column): string {
  const differs = differsNotablySql(rows, column);
  const value = valueSql(rows, column);
  return differs ? `CASE WHEN ${differs} THEN ${value} ELSE ${columnOf(STORED, column)} END` : value;
}
