import { emptyExtent, extend } from '../../callbacks/extent.ts';
import { setting } from '../../common/citing.ts';
import { crsDefinition, isGeographic } from '../../common/crs.ts';
import { roughConverter } from '../../common/projection.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';

/** Real data strays well past a CRS's official area: whole countries are mapped in one UTM zone. */
const MARGIN_DEGREES = 10;
const STEPS = 24;
const WORLD: Extent = [-180, -90, 180, 90];
const ANYWHERE: Extent = [-1e15, -1e15, 1e15, 1e15];

/** One box, or two where the area crosses the antimeridian. */
function areaOfUse(srid: number): Extent[] {
  const bbox = crsDefinition(srid)?.bbox;
  if (!bbox || srid === 4326) return [WORLD];
  const [north, west, south, east] = bbox;
  // Mercator and its like cannot reach a pole.
  const top = north < 90 ? 89.9 : 90;
  const bottom = south > -90 ? -89.9 : -90;
  const wide: Extent = [
    west - MARGIN_DEGREES,
    Math.max(south - MARGIN_DEGREES, bottom),
    east + (east < west ? 360 : 0) + MARGIN_DEGREES,
    Math.min(north + MARGIN_DEGREES, top),
  ];
  return overlaps(
    [-360, 0, 360].map((turn): Extent => [wide[0] + turn, wide[1], wide[2] + turn, wide[3]]),
    [WORLD],
  );
}

function overlaps(ones: Extent[], others: Extent[]): Extent[] {
  return ones
    .flatMap((a) =>
      others.map(
        (b): Extent => [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])],
      ),
    )
    .filter(([west, south, east, north]) => west < east && south < north);
}

function projected([west, south, east, north]: Extent, definition: string): Extent {
  const extent = emptyExtent();
  try {
    const converter = roughConverter('WGS84', definition);
    for (let across = 0; across <= STEPS; across++) {
      for (let up = 0; up <= STEPS; up++) {
        const place = [west + ((east - west) * across) / STEPS, south + ((north - south) * up) / STEPS];
        const [x, y] = converter.forward(place) as [number, number];
        if (Number.isFinite(x) && Number.isFinite(y)) extend(extent, x, y);
      }
    }
  } catch {
    return ANYWHERE;
  }
  return /\+axis=/.test(definition) || extent[0] > extent[2] ? ANYWHERE : extent;
}

function holdsPoint(boxes: Extent[], x: number, y: number): boolean {
  for (const box of boxes) if (x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]) return true;
  return false;
}

function holds(boxes: Extent[], minX: number, minY: number, maxX: number, maxY: number): boolean {
  return holdsPoint(boxes, minX, minY) && holdsPoint(boxes, maxX, maxY);
}

export const looksLikeDegrees = (extent: Extent): boolean => holds([WORLD], ...extent);

/** Says whether coordinates in one CRS can be meant for a table in another, and if not, the likely cause. */
export class Area {
  readonly #boxes: Extent[];
  readonly #boxes4326: Extent[];
  readonly #isDegrees: boolean;
  readonly #isRegional: boolean;
  readonly #problems: Record<'swapped' | 'notDegrees' | 'degrees' | 'outside', CellProblem>;

  constructor(sourceSrid: number, tableSrid: number) {
    const definition = crsDefinition(sourceSrid)?.proj4;
    this.#isDegrees = isGeographic(sourceSrid);
    const shared = overlaps(areaOfUse(sourceSrid), areaOfUse(tableSrid));
    this.#boxes4326 = shared;
    this.#isRegional = areaOfUse(sourceSrid).every(([west, , east]) => east - west < 360);
    if (this.#isDegrees) this.#boxes = shared;
    else this.#boxes = definition ? shared.map((box) => projected(box, definition)) : [ANYWHERE];
    const areaSrid = tableSrid === 4326 ? sourceSrid : tableSrid;
    const crs = { srid: areaSrid, name: crsDefinition(areaSrid)?.name ?? '?', setting: setting('source_srid') };
    const code = 'coordinates_out_of_range';
    this.#problems = {
      swapped: { code, reason: phrase('checks.swapped', { setting: setting('columns') }) },
      notDegrees: { code, reason: phrase('checks.notDegrees', { srid: crs.setting, columns: setting('columns') }) },
      degrees: {
        code,
        reason: phrase('checks.degrees', { srid: sourceSrid, setting: setting('source_srid', ['4326']) }),
      },
      outside: { code, reason: phrase('checks.outsideArea', crs) },
    };
  }

  /** Projected values so small that, as degrees, they would lie in the area. */
  mayBeDegrees(minX: number, minY: number, maxX: number, maxY: number): boolean {
    return !this.#isDegrees && holds(this.#boxes4326, minX, minY, maxX, maxY);
  }

  problem(minX: number, minY: number, maxX = minX, maxY = minY): CellProblem | undefined {
    // A worldwide CRS is let through, since plans and games are drawn around its origin.
    if (this.#isRegional && this.mayBeDegrees(minX, minY, maxX, maxY)) return this.#problems.degrees;
    if (holds(this.#boxes, minX, minY, maxX, maxY)) return undefined;
    if (holds(this.#boxes, minY, minX, maxY, maxX)) return this.#problems.swapped;
    const inDegrees = looksLikeDegrees([minX, minY, maxX, maxY]);
    if (inDegrees === this.#isDegrees) return this.#problems.outside;
    return inDegrees ? this.#problems.degrees : this.#problems.notDegrees;
  }
}
