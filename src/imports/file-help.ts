// What helps a user to get a file right: a blank one, and a look at theirs.

import { excerpt } from '../common/text.ts';
import { takesPoints } from '../layers/table.ts';
import type { FileOptions } from '../projects/action.ts';
import { delimiterOf } from '../tabular/csv/table.ts';
import { BYTE_ORDER_MARK, csvLine } from '../tabular/csv/write.ts';
import { firstRows } from '../tabular/headers.ts';
import type { ReadLimits } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import { type HeaderFault, preferredHeader } from './columns.ts';
import { openFile } from './import-file.ts';
import type { Report } from './report.ts';
import { namesFromFile, type ResolvedSettings } from './settings.ts';

export interface Preview {
  detected: Report['detected'];
  headers: readonly string[];
  rows: { line: number; cells: (string | null)[] }[];
  /** The names that need a header, besides those of the geometry. */
  fields: string[];
  /** How the geometry is read, if one is imported. */
  geometry?: 'lonlat' | 'latlon' | 'wkt';
  faults: HeaderFault[];
  allow_partial: boolean;
}

const PREVIEW_ROWS = 5;

function geometryKind({ geometry, geometry_source, columns }: ResolvedSettings): Preview['geometry'] {
  if (!geometry) return undefined;
  if (geometry_source === 'wkt' || !takesPoints(geometry.type)) return 'wkt';
  return columns?.latlon && !columns.longitude ? 'latlon' : 'lonlat';
}

/** The names that a file needs, its coordinates included. */
export function templateNames(settings: ResolvedSettings): string[] {
  const kind = geometryKind(settings);
  return [...namesFromFile(settings), ...(kind === 'lonlat' ? ['longitude', 'latitude'] : kind ? [kind] : [])];
}

export function templateOf(settings: ResolvedSettings): string {
  const names = templateNames(settings);
  const headers = new Set(names.map((name) => preferredHeader(settings, name)));
  return BYTE_ORDER_MARK + csvLine([...headers], delimiterOf(settings.delimiter ?? ','));
}

export async function previewOf(
  upload: Upload,
  settings: ResolvedSettings,
  requested: FileOptions,
  limits: ReadLimits,
): Promise<Preview> {
  const { table, columns } = await openFile(upload, settings, requested, limits);
  const rows = await firstRows(table.rows(), PREVIEW_ROWS);
  const sourceSrid = requested.source_srid ?? table.geometry?.srid ?? settings.source_srid ?? 4326;
  return {
    detected: { ...table.detected, columns: columns.used, source_srid: settings.geometry && sourceSrid },
    headers: table.headers,
    rows: rows.map(({ line, cells }) => ({ line, cells: cells.map((cell) => cell && excerpt(cell, 80)) })),
    fields: namesFromFile(settings),
    geometry: columns.geometry?.kind ?? geometryKind(settings),
    faults: columns.faults,
    allow_partial: settings.allow_partial ?? false,
  };
}
