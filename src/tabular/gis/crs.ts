import { setting } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { type ReadOptions, unreadable } from '../table.ts';

type Unit = string | { name: string };

/** A CRS as PROJJSON. */
export interface Crs {
  type?: string;
  name?: string;
  id?: { authority: string; code: number | string };
  /** Of a compound CRS, the horizontal one first. */
  components?: Crs[];
  /** Of a CRS that comes with its transformation to WGS 84. */
  source_crs?: Crs;
  /** Of a projected CRS. */
  base_crs?: Crs;
  conversion?: { method: Pick<Crs, 'id'>; parameters?: { value: number; unit?: Unit }[] };
  datum?: { name: string };
  datum_ensemble?: { name: string };
  coordinate_system?: { axis: { unit?: Unit }[] };
}

/** Names that stand for an EPSG code with the same horizontal coordinates. */
const EQUIVALENTS: Record<string, number> = {
  'OGC:CRS84': 4326,
  'OGC:CRS84h': 4326,
  'EPSG:4979': 4326,
  'EPSG:900913': 3857,
  'ESRI:102100': 3857,
  'IGNF:LAMB93': 2154,
};

/** GeoPackage's way of saying that there is none. */
export function isDefined(crs: Crs | undefined): crs is Crs {
  return crs !== undefined && !/^undefined/i.test(crs.name ?? '');
}

/** Heights are stored as they are, so only this part of a CRS matters. */
export function horizontalPart(crs: Crs | undefined): Crs | undefined {
  const inner = crs?.components?.[0] ?? crs?.source_crs;
  return inner ? horizontalPart(inner) : crs;
}

export function sridOf(crs: Crs | undefined): number | undefined {
  if (!isDefined(crs) || !crs.id) return undefined;
  const { authority, code } = crs.id;
  return EQUIVALENTS[`${authority}:${code}`] ?? (authority === 'EPSG' ? Number(code) : undefined);
}

/** Coordinates whose CRS nobody has stated are never taken for degrees: a guess would put them in a wrong place. */
export function requireGivenCrs(crs: Crs | undefined, options: ReadOptions): void {
  if (options.geometryType === undefined || options.source_srid !== undefined) return;
  const parameters = { setting: setting('source_srid') };
  throw unreadable(
    isDefined(crs)
      ? phrase('gis.unknownCrs', { name: excerpt(crs.name ?? ''), ...parameters })
      : phrase('gis.noCrs', parameters),
  );
}
