import { Failure } from '../common/failure.ts';
import { didYouMean, nearest } from '../common/nearest.ts';
import { excerpt, quoted } from '../common/text.ts';
import { takesPoints } from '../layers/table.ts';
import type { FileOptions } from '../projects/action.ts';
import { headerKey } from '../tabular/headers.ts';
import type { Table } from '../tabular/table.ts';
import { isGeographic } from './area.ts';
import { namesFromFile, type ResolvedSettings } from './settings.ts';

const COORDINATE_NAMES = ['longitude', 'latitude', 'latlon', 'wkt'] as const;
type CoordinateName = (typeof COORDINATE_NAMES)[number];

const PROJECTED = { longitude: ['x', 'easting'], latitude: ['y', 'northing'] };
export const USUAL_HEADERS: Record<CoordinateName, string[]> = {
  longitude: ['longitude', 'lon', 'lng', 'long', 'decimal longitude', 'xlong', ...PROJECTED.longitude],
  latitude: ['latitude', 'lat', 'decimal latitude', 'ylat', ...PROJECTED.latitude],
  latlon: ['latlon', 'latlng', 'latlong', 'latitude longitude', 'geo_point_2d'],
  wkt: ['wkt', 'ewkt', 'wkt_geom', 'the_geom', 'geom', 'geometry', 'geo_shape'],
};

export type GeometryInput =
  { kind: 'lonlat'; longitude: number; latitude: number } | { kind: 'latlon' | 'wkt'; index: number };

export interface HeaderFault {
  code: 'missing_column' | 'repeated_column';
  name: string;
  label: string;
  /** The nearest header. */
  suggestion?: string;
}

function listed(columns: FileOptions['columns'], name: string): string[] {
  return columns && Object.hasOwn(columns, name) ? [columns[name] as string | string[]].flat() : [];
}

/** The header that a template gives to a name. */
export function preferredHeader(settings: ResolvedSettings, name: string): string {
  return listed(settings.columns, name)[0] ?? name;
}

export function expectedHeaders(settings: ResolvedSettings, requested: FileOptions): string[] {
  const mapped = [settings.columns, requested.columns].flatMap((columns) => Object.values(columns ?? {}).flat());
  return [...namesFromFile(settings), ...mapped, ...(settings.geometry ? Object.values(USUAL_HEADERS).flat() : [])];
}

/** A request may say where a column is, but never add one. */
export function checkRequestedColumns(settings: ResolvedSettings, requested: FileOptions): void {
  const known = [...namesFromFile(settings), ...COORDINATE_NAMES, ...Object.keys(settings.columns ?? {})];
  const unknown = Object.keys(requested.columns ?? {}).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const detail = `"columns" maps "${excerpt(unknown)}", which this action does not import.${didYouMean(unknown, known)}`;
  throw new Failure('invalid_request', `${detail} It can map ${quoted([...new Set(known)])}.`);
}

/** Says under which header each name stands, and gathers what is missing or repeated. */
export class ColumnMap {
  readonly faults: HeaderFault[] = [];
  readonly geometry?: GeometryInput;
  readonly #found = new Map<string, number>();
  readonly #table: Table;
  readonly #keys: string[];
  readonly #settings: ResolvedSettings;
  readonly #requested: FileOptions;

  constructor(table: Table, settings: ResolvedSettings, requested: FileOptions) {
    this.#table = table;
    this.#keys = table.headers.map(headerKey);
    this.#settings = settings;
    this.#requested = requested;
    for (const name of namesFromFile(settings)) if (this.take(name) === undefined) this.#miss(name);
    if (settings.geometry) this.geometry = this.#geometryInput();
  }

  /** Name -> header, of the names that are used. */
  get used(): Record<string, string> {
    return Object.fromEntries([...this.#found].map(([name, index]) => [name, this.#table.headers[index] as string]));
  }

  has(name: string): boolean {
    return this.#candidates(name).length > 0;
  }

  /** The index of a name's header, which from now on counts as used. */
  take(name: string): number | undefined {
    if (this.#found.has(name)) return this.#found.get(name);
    const [index, ...others] = this.#candidates(name);
    if (index === undefined) return undefined;
    if (others.length > 0) {
      const places = [index, ...others].map((at) => at + 1).join(' and ');
      const label = `The header "${excerpt(this.#table.headers[index] as string)}" is repeated, in columns ${places}. Rename or remove one.`;
      this.faults.push({ code: 'repeated_column', name, label });
    }
    this.#found.set(name, index);
    return index;
  }

  #mapped(name: string): string[] {
    const requested = listed(this.#requested.columns, name);
    return requested.length > 0 ? requested : listed(this.#settings.columns, name);
  }

  #usual(name: string): string[] {
    if (listed(this.#requested.columns, name).length > 0) return [];
    if (!Object.hasOwn(USUAL_HEADERS, name)) return [name];
    const isProjected = !isGeographic(this.#requested.source_srid ?? this.#settings.source_srid ?? 4326);
    const first = isProjected && (name === 'longitude' || name === 'latitude') ? PROJECTED[name] : [];
    return [...first, ...USUAL_HEADERS[name as CoordinateName]];
  }

  #candidates(name: string): number[] {
    const { headers } = this.#table;
    const withKey = (header: string): number[] => {
      const key = headerKey(header);
      return this.#keys.flatMap((other, at) => (other === key && headers[at] ? [at] : []));
    };
    for (const header of this.#mapped(name)) {
      const exact = withKey(header).filter((at) => headers[at] === header);
      const found = exact.length > 0 ? exact : withKey(header);
      if (found.length > 0) return found;
    }
    // A header that is mapped to another field, or is spelt exactly as one, is that field's.
    const others = namesFromFile(this.#settings).filter((other) => other !== name);
    const isClaimed = (at: number): boolean =>
      !Object.hasOwn(USUAL_HEADERS, name) &&
      others.some((other) => this.#mapped(other).includes(headers[at] as string) || other === headers[at]);
    for (const header of this.#usual(name)) {
      const found = withKey(header).filter((at) => !isClaimed(at));
      if (found.length > 0) return found;
    }
    return [];
  }

  #miss(name: string): void {
    if (this.faults.some((fault) => fault.name === name)) return;
    const { headers } = this.#table;
    const wanted = this.#mapped(name)[0] ?? name;
    const taken = new Set(namesFromFile(this.#settings).flatMap((other) => this.#candidates(other)));
    const suggestion = nearest(
      wanted,
      headers.filter((header, at) => header && !taken.has(at)),
    );
    const hint = suggestion
      ? `Did you mean "${excerpt(suggestion)}"?`
      : `The file has ${quoted(headers.slice(0, 30))}.`;
    // The wrong file lacks every column, and its headers need listing only once.
    const areListed = this.faults.some((fault) => fault.code === 'missing_column' && !fault.suggestion);
    const advice = suggestion || !areListed ? ` ${hint} Rename a header, or map it with "columns".` : '';
    const label = `The column "${excerpt(wanted)}" is missing.${advice}`;
    this.faults.push({ code: 'missing_column', name, label, suggestion });
  }

  #geometryInput(): GeometryInput | undefined {
    const { geometry_source: source, geometry } = this.#settings;
    const kindIn = (columns: FileOptions['columns']): GeometryInput['kind'][] =>
      COORDINATE_NAMES.filter((name) => listed(columns, name).length > 0).map((name) =>
        name === 'longitude' || name === 'latitude' ? 'lonlat' : name,
      );
    const requested = kindIn(this.#requested.columns);
    const own = this.#table.geometry;
    if (own && requested.length === 0) {
      this.#found.set('wkt', own.index);
      return { kind: 'wkt', index: own.index };
    }
    const usual: GeometryInput['kind'][] =
      source === 'wkt' || !takesPoints(geometry?.type)
        ? ['wkt']
        : source
          ? ['lonlat', 'latlon']
          : ['lonlat', 'latlon', 'wkt'];
    const mapped = requested.length > 0 ? requested : kindIn(this.#settings.columns);
    // With `lonlat`, a mapped `wkt` may be meant for the rules alone.
    const order = [
      ...new Set([...mapped.filter((kind) => usual.includes(kind)), ...(requested.length > 0 ? [] : usual), ...mapped]),
    ];
    const namesOf = (kind: GeometryInput['kind']): string[] => (kind === 'lonlat' ? ['longitude', 'latitude'] : [kind]);
    const kind =
      order.find((option) => namesOf(option).every((name) => this.has(name))) ?? (order[0] as GeometryInput['kind']);
    const [one, two] = namesOf(kind).map((name) => this.take(name) ?? void this.#miss(name));
    if (kind !== 'lonlat') return one === undefined ? undefined : { kind, index: one };
    return one === undefined || two === undefined ? undefined : { kind, longitude: one, latitude: two };
  }
}
