import { excerpt } from '../../common/text.ts';
import type { GeometryColumn } from '../../layers/table.ts';
import type { Subject } from '../check/checks.ts';
import { type GeometryInput, indexesOf } from '../open/geometry-columns.ts';
import type { OpenedFile } from '../open/open-file.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { STAGED } from '../work-tables.ts';

/** How the file's coordinates become the table's geometry. */
export interface GeometryPlan {
  readonly input: GeometryInput;
  readonly target: GeometryColumn;
  /** Of the file's coordinates. */
  readonly srid: number;
  /** GeoJSON is in degrees unless it says otherwise, so the action's SRID counts only where that cannot be so. */
  readonly prefersDegrees: boolean;
  /** The headers of the coordinates: one, or two. */
  readonly headers: readonly string[];
  readonly subject: Subject;
}

/** The cell of a geometry that could not be read. */
export const UNREAD_PLACE_SQL = `${STAGED.alias}._place`;

export function sourceSridOf(settings: ResolvedSettings, { requested, file }: OpenedFile): number {
  return requested.source_srid ?? file.geometry?.srid ?? settings.source_srid ?? 4326;
}

export function planGeometry(settings: ResolvedSettings, opened: OpenedFile): GeometryPlan | undefined {
  const { file, requested, geometryInput: input } = opened;
  if (!settings.geometry || !input) return undefined;
  const headers = indexesOf(input).map((index) => excerpt(file.headers[index] as string));
  return Object.freeze({
    input,
    target: settings.geometry,
    srid: sourceSridOf(settings, opened),
    prefersDegrees: !!file.geometry && (requested.source_srid ?? file.geometry.srid) === undefined,
    headers,
    subject: {
      column: [...new Set(headers)].join(', '),
      valueSql: `coalesce(${UNREAD_PLACE_SQL}, left(ST_AsText(${STAGED.geometry}), 300))`,
    },
  });
}
