// Which columns of a file hold its geometry.
import { takesPoints } from '../../layers/table.ts';
import type { FileOptions } from '../../projects/action.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import type { CoordinateName } from './coordinate-names.ts';
import { type Headers, mappedHeaders } from './headers.ts';

/** `lonlat` is two columns. `latlon` and `lonlat_pair` are both coordinates in one cell. */
export type GeometryInput =
  | { readonly kind: 'lonlat'; readonly longitude: number; readonly latitude: number; readonly z?: number }
  | { readonly kind: 'latlon' | 'lonlat_pair' | 'wkt'; readonly index: number; readonly z?: number };

export type GeometryKind = GeometryInput['kind'];

/** The names that each way of giving a geometry needs. */
export const GEOMETRY_NAMES: Record<GeometryKind, CoordinateName[]> = {
  lonlat: ['longitude', 'latitude'],
  latlon: ['latlon'],
  lonlat_pair: ['lonlat'],
  wkt: ['wkt'],
};

const ALL_KINDS = Object.keys(GEOMETRY_NAMES) as GeometryKind[];

/** The ways for which `columns` names a header. */
export function mappedKinds(columns: FileOptions['columns']): GeometryKind[] {
  return ALL_KINDS.filter((kind) => GEOMETRY_NAMES[kind].some((name) => mappedHeaders(columns, name).length > 0));
}

function usualKinds({ geometry_source: source, geometry }: ResolvedSettings): GeometryKind[] {
  if (source === 'wkt' || !takesPoints(geometry?.type)) return ['wkt'];
  return source === 'lonlat' ? ['lonlat', 'latlon', 'lonlat_pair'] : ALL_KINDS;
}

function kindsByPreference(settings: ResolvedSettings, requested: FileOptions): GeometryKind[] {
  const usual = usualKinds(settings);
  const chosenByUser = mappedKinds(requested.columns);
  const mapped = chosenByUser.length > 0 ? chosenByUser : mappedKinds(settings.columns);
  const mappedAndUsual = mapped.filter((kind) => usual.includes(kind));
  // With `lonlat`, a mapped `wkt` may be meant for the rules alone, so it comes last.
  const order = chosenByUser.length > 0 ? [mappedAndUsual, mapped] : [mappedAndUsual, usual, mapped];
  return [...new Set(order.flat())];
}

/** The first way for which the file has every header. If there is none, the way that it should have used. */
export function chooseGeometryKind(headers: Headers, settings: ResolvedSettings, requested: FileOptions): GeometryKind {
  const kinds = kindsByPreference(settings, requested);
  const isInFile = (kind: GeometryKind): boolean => GEOMETRY_NAMES[kind].every((name) => headers.has(name));
  return kinds.find(isInFile) ?? (kinds[0] as GeometryKind);
}

/** A column `z` counts when the table has a Z, or when `columns` names one. */
export function usesZ(
  headers: Headers,
  kind: GeometryKind,
  settings: ResolvedSettings,
  requested: FileOptions,
): boolean {
  if (kind === 'wkt') return false;
  if (mappedHeaders(requested.columns, 'z').length > 0) return true;
  return headers.has('z') && (!!settings.geometry?.hasZ || mappedHeaders(settings.columns, 'z').length > 0);
}

/** Undefined when the file lacks a header. */
export function geometryInputOf(headers: Headers, kind: GeometryKind, hasZ = false): GeometryInput | undefined {
  const [first, second] = GEOMETRY_NAMES[kind].map((name) => headers.indexOf(name));
  const z = hasZ ? headers.indexOf('z') : undefined;
  if (first === undefined) return undefined;
  if (kind !== 'lonlat') return { kind, index: first, z };
  return second === undefined ? undefined : { kind, longitude: first, latitude: second, z };
}

/** The other geometries that the file has, where nobody has said which one counts. */
export function rivalInputs(
  headers: Headers,
  kind: GeometryKind,
  settings: ResolvedSettings,
  requested: FileOptions,
): GeometryInput[] {
  const isMapped = [settings.columns, requested.columns].some((columns) => mappedKinds(columns).includes(kind));
  if (isMapped) return [];
  return usualKinds(settings).flatMap((other) => (other === kind ? [] : (geometryInputOf(headers, other) ?? [])));
}

/** The columns of X and Y: one, or two. */
export function positionIndexes(input: GeometryInput): number[] {
  return input.kind === 'lonlat' ? [input.longitude, input.latitude] : [input.index];
}

export function indexesOf(input: GeometryInput): number[] {
  return input.z === undefined ? positionIndexes(input) : [...positionIndexes(input), input.z];
}
