import { isGeographic } from '../../common/crs.ts';

export const COORDINATE_NAMES = ['longitude', 'latitude', 'z', 'latlon', 'lonlat', 'wkt'] as const;

export type CoordinateName = (typeof COORDINATE_NAMES)[number];

const PROJECTED_HEADERS = { longitude: ['x', 'easting'], latitude: ['y', 'northing'] };

export const USUAL_HEADERS: Record<CoordinateName, string[]> = {
  longitude: ['longitude', 'lon', 'lng', 'long', 'decimal longitude', 'xlong', ...PROJECTED_HEADERS.longitude],
  latitude: ['latitude', 'lat', 'decimal latitude', 'ylat', ...PROJECTED_HEADERS.latitude],
  z: ['z'],
  lonlat: ['lonlat', 'lnglat', 'longlat', 'longitude latitude'],
  latlon: ['latlon', 'latlng', 'latlong', 'latitude longitude', 'geo_point_2d'],
  wkt: ['wkt', 'ewkt', 'wkt_geom', 'the_geom', 'geom', 'geometry', 'geo_shape'],
};

export function isCoordinateName(name: string): name is CoordinateName {
  return Object.hasOwn(USUAL_HEADERS, name);
}

/** The likeliest first. In a projected CRS, `x` comes before `longitude`. */
export function usualCoordinateHeaders(name: CoordinateName, srid: number): string[] {
  const isAxis = name === 'longitude' || name === 'latitude';
  return isAxis && !isGeographic(srid) ? [...PROJECTED_HEADERS[name], ...USUAL_HEADERS[name]] : USUAL_HEADERS[name];
}
