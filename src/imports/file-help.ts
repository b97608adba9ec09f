// What helps a user to get a file right: a blank one, and a look at theirs.

import { type Remedies, remediesOf } from '../common/citing.ts';
import { excerpt } from '../common/text.ts';
import { takesPoints } from '../layers/table.ts';
import type { Reader } from '../messages/language.ts';
import { render } from '../messages/render.ts';
import type { FileOptions } from '../projects/action.ts';
import { delimiterOf } from '../tabular/csv/table.ts';
import { BYTE_ORDER_MARK, csvLine } from '../tabular/csv/write.ts';
import { settingsIgnoredBy } from '../tabular/formats.ts';
import { firstRows } from '../tabular/headers.ts';
import type { ReadLimits } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import { GEOMETRY_NAMES, type GeometryKind, mappedKinds } from './open/geometry-columns.ts';
import { type HeaderProblem, preferredHeader } from './open/headers.ts';
import { openFile } from './open/open-file.ts';
import { sourceSridOf } from './plan/geometry-plan.ts';
import { emptyReport } from './report/outcome.ts';
import type { Report } from './report/report.ts';
import { namesFromFile } from './settings/columns.ts';
import type { ResolvedSettings } from './settings/resolve.ts';

export interface Preview {
  detected: Report['detected'];
  headers: readonly string[];
  rows: { line: number; cells: (string | null)[] }[];
  /** The names that need a header, besides those of the geometry. */
  fields: string[];
  /** Those of `fields` that a file may lack. */
  optional_fields: string[];
  /** Name -> alias, of the fields that have one. */
  titles: Record<string, string>;
  /** How the geometry is read, if one is imported. */
  geometry?: GeometryKind;
  /** The file's format gives each row its geometry. */
  has_own_geometry: boolean;
  /** The table keeps a Z, which a column of its own can give. */
  takes_z: boolean;
  faults: HeaderProblem<string>[];
  warnings: ({ code: string; label: string } & Remedies)[];
  /** The reading settings that mean nothing for the file's format. */
  ignored_settings: string[];
  allow_partial: boolean;
}

const PREVIEW_ROWS = 5;

function geometryKind({ geometry, geometry_source, columns }: ResolvedSettings): Preview['geometry'] {
  if (!geometry) return undefined;
  if (geometry_source === 'wkt' || !takesPoints(geometry.type)) return 'wkt';
  return mappedKinds(columns).find((kind) => kind !== 'wkt') ?? 'lonlat';
}

/** The names that a file needs, its coordinates included. */
export function templateNames(settings: ResolvedSettings): string[] {
  const kind = geometryKind(settings);
  const hasZ = kind !== 'wkt' && settings.geometry?.hasZ;
  return [...namesFromFile(settings), ...(kind ? GEOMETRY_NAMES[kind] : []), ...(hasZ ? ['z'] : [])];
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
  reader: Reader,
  signal?: AbortSignal,
): Promise<Preview> {
  const opened = await openFile(upload, settings, requested, limits, signal);
  const read = settings.described.filter(({ inFile }) => inFile);
  const rows = await firstRows(opened.file.rows(), PREVIEW_ROWS);
  return {
    detected: { ...emptyReport(opened).detected, source_srid: settings.geometry && sourceSridOf(settings, opened) },
    headers: opened.file.headers,
    rows: rows.map(({ line, cells }) => ({ line, cells: cells.map((cell) => cell && excerpt(cell, 80)) })),
    fields: namesFromFile(settings),
    optional_fields: read.filter(({ inFile }) => inFile === 'optional').map(({ name }) => name),
    titles: Object.fromEntries(
      read.filter(({ name, title }) => title !== name).map(({ name, title }) => [name, title]),
    ),
    geometry: opened.geometryInput?.kind ?? geometryKind(settings),
    faults: opened.headerProblems.map((problem) => ({ ...problem, label: render(problem.label, reader) })),
    has_own_geometry: !!opened.file.geometry,
    takes_z: settings.geometry?.hasZ ?? false,
    warnings: opened.warnings.map(({ code, reason }) => ({
      code,
      label: render(reason, reader),
      ...remediesOf(reason),
    })),
    ignored_settings: opened.file.detected ? settingsIgnoredBy(opened.file.detected) : [],
    allow_partial: settings.allow_partial ?? false,
  };
}
