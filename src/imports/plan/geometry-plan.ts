import { excerpt } from '../../common/text.ts';
import type { GeometryColumn } from '../../layers/table.ts';
import type { Subject } from '../check/checks.ts';
import { type GeometryInput, positionIndexes } from '../open/geometry-columns.ts';
import type { OpenedFile } from '../open/open-file.ts';
import { readingOptions } from '../open/reading-options.ts';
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
  /** A row may have no coordinates at all. */
  readonly isOptional: boolean;
  /** The header of the column of Z. */
  readonly zHeader?: string;
  /** What a position at 0, 0 is. In stored rows it is not looked for. */
  readonly zeroPosition?: 'error' | 'warning';
  /** Further geometries in the file, which have to agree with this one. */
  readonly rivals: readonly GeometryPlan[];
}

/** The cell of a geometry that could not be read. */
export const UNREAD_PLACE_SQL = `${STAGED.alias}._place`;

export function sourceSridOf(settings: ResolvedSettings, { requested, file }: OpenedFile): number {
  return requested.source_srid ?? file.geometry?.srid ?? settings.source_srid ?? 4326;
}

function planInput(
  settings: ResolvedSettings,
  opened: OpenedFile,
  target: GeometryColumn,
  input: GeometryInput,
): GeometryPlan {
  const { file, requested, isStored } = opened;
  const headerAt = (index: number): string => excerpt(file.headers[index] as string);
  const headers = positionIndexes(input).map(headerAt);
  const acceptsZero = readingOptions(settings, requested).accept?.includes('zero_position');
  const zeroPosition = acceptsZero ? 'warning' : 'error';
  return {
    input,
    target,
    srid: sourceSridOf(settings, opened),
    prefersDegrees: !!file.geometry && (requested.source_srid ?? file.geometry.srid) === undefined,
    headers,
    subject: {
      column: [...new Set(headers)].join(', '),
      valueSql: `coalesce(${UNREAD_PLACE_SQL}, left(ST_AsText(${STAGED.geometry}), 300))`,
    },
    isOptional: !settings.geometry_required,
    zHeader: input.z === undefined ? undefined : headerAt(input.z),
    zeroPosition: isStored ? undefined : zeroPosition,
    rivals: [],
  };
}

export function planGeometry(settings: ResolvedSettings, opened: OpenedFile): GeometryPlan | undefined {
  const { geometry: target } = settings;
  if (!target || !opened.geometryInput) return undefined;
  const rivals = opened.rivalInputs.map((input) => planInput(settings, opened, target, input));
  return Object.freeze({ ...planInput(settings, opened, target, opened.geometryInput), rivals });
}
