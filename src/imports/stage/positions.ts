// Where a row lies, as far as that is told without the database.
import type { Converter } from 'proj4';
import { crsDefinition, isGeographic } from '../../common/crs.ts';
import { roughConverter } from '../../common/projection.ts';
import type { Extent } from '../../projects/project.ts';

export interface Position {
  srid: number;
  extent: Extent;
}

const METRES_PER_DEGREE = 111_000;
/** Two copies of a position may be rounded differently, but by no more than this. */
const MOST_ROUNDING_METRES = 10;
const LEAST_ROUNDING_METRES = 0.01;

export function isZero(extent: Extent): boolean {
  return extent[0] === 0 && extent[1] === 0 && extent[2] === 0 && extent[3] === 0;
}

/** Ocean and climate data count longitudes from 0 to 360. */
export function isPast180(minX: number, maxX: number): boolean {
  return minX > 180 && maxX <= 360;
}

function decimalsOf(number: number): number {
  return String(number).split('.')[1]?.length ?? 0;
}

/** With the digits that it had: 181.62 gives -178.38. */
export function wrappedLongitude(longitude: number): number {
  return Number((longitude - 360).toFixed(decimalsOf(longitude)));
}

/** Of WKT as `parseWkt` writes it, where each X follows a bracket or a comma. */
export function withWrappedLongitudes(wkt: string): string {
  return wkt.replace(/(?<=[(,])[\d.]+/g, (x) => String(wrappedLongitude(Number(x))));
}

/** Tells whether two positions are the same one, written twice. */
export class PositionComparer {
  readonly #metresPerUnit = new Map<number, number>();
  readonly #converters = new Map<string, Converter | undefined>();

  agree(one: Position, other: Position): boolean {
    const extent = other.srid === one.srid ? other.extent : this.#converted(other, one.srid);
    if (!extent) return false;
    const gap = Math.max(...extent.map((value, at) => Math.abs(value - (one.extent[at] as number))));
    const metres = gap * this.#unitOf(one.srid);
    if (metres <= LEAST_ROUNDING_METRES) return true;
    // Datum shifts are only rough here.
    if (other.srid !== one.srid) return metres <= MOST_ROUNDING_METRES;
    const decimals = Math.min(...[one, other].map((position) => Math.max(...position.extent.map(decimalsOf))));
    return gap <= 10 ** -decimals && metres <= MOST_ROUNDING_METRES;
  }

  #unitOf(srid: number): number {
    const metres = this.#metresPerUnit.get(srid) ?? (isGeographic(srid) ? METRES_PER_DEGREE : 1);
    this.#metresPerUnit.set(srid, metres);
    return metres;
  }

  #converted({ srid, extent }: Position, to: number): Extent | undefined {
    const key = `${srid} ${to}`;
    if (!this.#converters.has(key)) this.#converters.set(key, converterOf(srid, to));
    const converter = this.#converters.get(key);
    return converter && ([...converter.forward(extent.slice(0, 2)), ...converter.forward(extent.slice(2))] as Extent);
  }
}

function converterOf(from: number, to: number): Converter | undefined {
  const [source, target] = [from, to].map((srid) => crsDefinition(srid)?.proj4);
  try {
    return source && target ? roughConverter(source, target) : undefined;
  } catch {
    return undefined;
  }
}
