import { emptyExtent, extend } from '../callbacks/extent.ts';
import { crsDefinition } from '../common/crs.ts';
import { excerpt } from '../common/text.ts';
import type { GeometryColumn } from '../layers/table.ts';
import { takesPoints } from '../layers/table.ts';
import type { Extent } from '../projects/project.ts';
import type { Row, Table } from '../tabular/table.ts';
import { splitPair } from '../tabular/values/coordinates.ts';
import { geoJsonToWkt } from '../tabular/values/geojson-geometry.ts';
import { type CellProblem, type CellReader, type Reading, UNSETTLED } from '../tabular/values/problem.ts';
import type { CellReaders } from '../tabular/values/readers.ts';
import { parseWkt, type Shape, WktError } from '../tabular/values/wkt.ts';
import { Area, isGeographic, looksLikeDegrees } from './area.ts';
import { builtIn, type Faults, type Subject } from './checks.ts';
import type { GeometryInput } from './columns.ts';

export const NOT_A_SHAPE: CellProblem = { code: 'invalid_wkt', reason: 'is not a geometry in WKT' };
const MISSING: CellProblem = { code: 'missing_coordinates', reason: 'is empty, but every row needs its position' };
const NOT_A_PAIR: CellProblem = { code: 'invalid_coordinate', reason: 'is not a pair such as "43.61, 3.87"' };
const UNKNOWN_SRID: CellProblem = { code: 'unknown_srid', reason: 'names an SRID that is not an EPSG code' };
const DROPPED: CellProblem = { code: 'dimension_dropped', reason: 'has a Z or an M, which the table does not keep' };
const ADDED: CellProblem = { code: 'dimension_added', reason: 'lacks the Z or M of the table, which is set to 0' };
const NEAR_ORIGIN: CellProblem = {
  code: 'coordinates_like_degrees',
  reason: 'looks like degrees, but is read as a place near the origin of the CRS: check "source_srid"',
};
const WARNINGS = [DROPPED, ADDED, NEAR_ORIGIN];

const MULTI_TYPES: Record<string, RegExp> = {
  MULTIPOINT: /^POINT$/,
  MULTILINESTRING: /^LINESTRING$/,
  MULTIPOLYGON: /^POLYGON$/,
  MULTICURVE: /^(COMPOUNDCURVE|CIRCULARSTRING)$/,
  MULTISURFACE: /^CURVEPOLYGON$/,
};

/** A cell of WKT, EWKT or GeoJSON. */
export function readShape(cell: string, nesting: number): Shape | WktError {
  try {
    return parseWkt(cell[0] === '{' ? (geoJsonToWkt(JSON.parse(cell)) ?? cell) : cell, nesting);
  } catch (error) {
    return error instanceof WktError ? error : new WktError('it is neither WKT nor GeoJSON');
  }
}

export interface GeometrySource {
  input: GeometryInput;
  target: GeometryColumn;
  table: Table;
  srid: number;
  /** GeoJSON is in degrees unless it says otherwise, so the action's SRID counts only where that cannot be so. */
  prefersDegrees: boolean;
  nesting: number;
}

/** What a row's reader tells the staging loop, besides the cells that it returns. */
export interface GeometryFindings {
  fault(id: number, note?: string): void;
  unreadable(): void;
}

type Axes = Record<'x' | 'y', CellReader>;
type Cells = (string | null)[];

/** Turns each row's coordinates into the staged columns from which the database makes `_geom`. */
export class GeometryReader {
  /** Of the readable rows, as long as they are all in EPSG:4326. */
  extent4326: Extent | undefined = emptyExtent();
  readonly subject: Subject;
  readonly #source: GeometrySource;
  readonly #areas = new Map<number, Area>();
  readonly #axes: Axes | undefined;
  readonly #faultOf: ((problem: CellProblem) => number)[];
  readonly #wrongType: CellProblem;
  readonly #takesPoints: boolean;

  constructor(source: GeometrySource, readers: CellReaders, faults: Faults) {
    const { input, table, target, srid } = source;
    this.#source = source;
    this.#takesPoints = takesPoints(target.type);
    const indexes = input.kind === 'lonlat' ? [input.longitude, input.latitude] : [input.index, input.index];
    const [x, y] = indexes.map((index) => excerpt(table.headers[index] as string)) as [string, string];
    const both = [...new Set([x, y])].join(', ');
    this.subject = { column: both, valueSql: 'coalesce(s._place, left(ST_AsText(s._geom), 300))' };
    this.#faultOf = [x, y, both].map((column) =>
      faults.byProblem((problem) => {
        const { code, reason } = problem;
        const label = code === 'coordinates_out_of_range' ? `The coordinates ${reason}` : `"${column}" ${reason}`;
        const isWarning = WARNINGS.includes(problem);
        const check = builtIn(
          problem === MISSING ? 'not_null' : 'format',
          code,
          label,
          isWarning ? 'warning' : 'error',
        );
        return [check, { column, valueSql: isWarning ? this.subject.valueSql : 's._place' }];
      }),
    );
    this.#wrongType = { code: 'wrong_geometry_type', reason: `is not a ${target.type}, as the table needs` };
    if (input.kind === 'wkt') return;
    const types = isGeographic(srid) ? (['longitude', 'latitude'] as const) : (['number', 'number'] as const);
    this.#axes = {
      x: readers.reader(indexes[0] as number, types[0]),
      y: readers.reader(indexes[1] as number, types[1]),
    };
  }

  /** The staged columns that `read` fills, and the definition of `_geom`. */
  get columns(): { copied: string[]; definitions: string[] } {
    const { input, target, srid } = this.#source;
    const source = input.kind === 'wkt' ? '_shape' : `ST_SetSRID(ST_MakePoint(_x, _y), ${srid})`;
    let shape = input.kind !== 'wkt' && srid === target.srid ? source : `ST_Transform(${source}, ${target.srid})`;
    if (target.type in MULTI_TYPES) shape = `ST_Multi(${shape})`;
    if (target.isTyped && (input.kind === 'wkt' || target.hasZ || target.hasM)) {
      shape = `ST_Force${target.hasZ ? (target.hasM ? '4D' : '3DZ') : target.hasM ? '3DM' : '2D'}(${shape})`;
    }
    const copied =
      input.kind === 'wkt' ? ['_shape geometry', '_place text'] : ['_x float8', '_y float8', '_place text'];
    return {
      copied: copied.map((definition) => definition.split(' ')[0] as string),
      definitions: [...copied, `_geom geometry GENERATED ALWAYS AS (${shape}) STORED`],
    };
  }

  /** For a row without a geometry. `place` is what its examples cite. */
  blank(place: string | null = null): Cells {
    return this.#axes ? [null, null, place] : [null, place];
  }

  /** Undefined when the file has to be surveyed first. */
  read(row: Row, findings: GeometryFindings): Cells | undefined {
    const { input } = this.#source;
    if (input.kind === 'lonlat') {
      const { longitude, latitude } = input;
      return this.#point(
        row.cells[longitude],
        row.cells[latitude],
        findings,
        row.numeric?.[longitude],
        row.numeric?.[latitude],
      );
    }
    const cell = row.cells[input.index];
    if (!cell) return this.#refuse(findings, 2, MISSING, null);
    if (input.kind === 'wkt') return this.#shape(cell, findings);
    const pair = splitPair(cell);
    return pair ? this.#point(pair[1], pair[0], findings) : this.#refuse(findings, 2, NOT_A_PAIR, cell);
  }

  #refuse(
    findings: GeometryFindings,
    axis: number,
    problem: CellProblem,
    cited: string | null | undefined,
    note?: string,
  ): Cells {
    findings.unreadable();
    findings.fault(this.#faultOf[axis]?.(problem) as number, note);
    return this.blank(cited ? excerpt(cited) : null);
  }

  #area(srid: number): Area {
    if (!this.#areas.has(srid)) this.#areas.set(srid, new Area(srid, this.#source.target.srid));
    return this.#areas.get(srid) as Area;
  }

  #accept(findings: GeometryFindings, srid: number, extent: Extent, hasZ: boolean, hasM: boolean): void {
    const { target } = this.#source;
    if (srid !== 4326 && this.#area(srid).mayBeDegrees(...extent))
      findings.fault(this.#faultOf[2]?.(NEAR_ORIGIN) as number);
    if (srid !== 4326) this.extent4326 = undefined;
    else if (this.extent4326) {
      extend(this.extent4326, extent[0], extent[1]);
      extend(this.extent4326, extent[2], extent[3]);
    }
    if (!target.isTyped || (hasZ === target.hasZ && hasM === target.hasM)) return;
    const isDropped = (hasZ && !target.hasZ) || (hasM && !target.hasM);
    findings.fault(this.#faultOf[2]?.(isDropped ? DROPPED : ADDED) as number);
  }

  #point(
    xCell: string | null | undefined,
    yCell: string | null | undefined,
    findings: GeometryFindings,
    xIsNumeric?: boolean,
    yIsNumeric?: boolean,
  ): Cells | undefined {
    const { x: readX, y: readY } = this.#axes as Axes;
    const xText: Reading = xCell ? readX(xCell, xIsNumeric) : MISSING;
    const yText: Reading = yCell ? readY(yCell, yIsNumeric) : MISSING;
    if (xText === UNSETTLED || yText === UNSETTLED) return undefined;
    if (typeof xText !== 'string') return this.#refuse(findings, 0, xText, xCell);
    if (typeof yText !== 'string') return this.#refuse(findings, 1, yText, yCell);
    const { srid } = this.#source;
    const x = Number(xText);
    const y = Number(yText);
    const problem = this.#takesPoints ? this.#area(srid).problem(x, y) : this.#wrongType;
    if (problem) return this.#refuse(findings, 2, problem, `${xCell}, ${yCell}`);
    this.#accept(findings, srid, [x, y, x, y], false, false);
    // A number too near zero for a double would be an error to PostgreSQL.
    return [x === 0 ? '0' : xText, y === 0 ? '0' : yText, null];
  }

  #shape(cell: string, findings: GeometryFindings): Cells {
    const { target, nesting, prefersDegrees } = this.#source;
    const shape = readShape(cell, nesting);
    if (shape instanceof WktError)
      return this.#refuse(findings, 2, NOT_A_SHAPE, cell, `In the geometry, ${shape.message}`);
    const { type, extent } = shape;
    if (!extent) return this.#refuse(findings, 2, MISSING, cell);
    if (target.type !== 'GEOMETRY' && type !== target.type && !MULTI_TYPES[target.type]?.test(type)) {
      return this.#refuse(findings, 2, this.#wrongType, cell);
    }
    const srid = shape.srid ?? (prefersDegrees && looksLikeDegrees(extent) ? 4326 : this.#source.srid);
    const isKnown =
      this.#areas.has(srid) || srid === target.srid || srid === this.#source.srid || crsDefinition(srid)?.proj4;
    const problem = isKnown ? this.#area(srid).problem(...extent) : UNKNOWN_SRID;
    if (problem) return this.#refuse(findings, 2, problem, cell);
    this.#accept(findings, srid, extent, shape.hasZ, shape.hasM);
    return [`SRID=${srid};${shape.wkt}`, null];
  }
}
