import { emptyExtent, extend } from '../../callbacks/extent.ts';
import { setting } from '../../common/citing.ts';
import { crsDefinition, isGeographic } from '../../common/crs.ts';
import { excerpt } from '../../common/text.ts';
import { takesPoints } from '../../layers/table.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';
import type { Row } from '../../tabular/table.ts';
import { splitPair } from '../../tabular/values/coordinates.ts';
import { type CellProblem, type CellReader, type Reading, UNSETTLED } from '../../tabular/values/problem.ts';
import type { CellReaders } from '../../tabular/values/readers.ts';
import { WktError } from '../../tabular/values/wkt.ts';
import { builtIn, cellLabel } from '../check/checks.ts';
import type { KindOfProblem, ProblemKinds } from '../check/problem-kinds.ts';
import { indexesOf } from '../open/geometry-columns.ts';
import { type GeometryPlan, UNREAD_PLACE_SQL } from '../plan/geometry-plan.ts';
import { GEOMETRY_SLOT } from '../plan/slots.ts';
import { Area, looksLikeDegrees } from './area.ts';
import { PART_TYPES } from './geometry-columns.ts';
import type { RowProblems } from './row-problems.ts';
import { NOT_A_SHAPE, readShape } from './shape-cell.ts';

const MISSING: CellProblem = { code: 'missing_coordinates', reason: phrase('checks.missingPosition') };
const NOT_A_PAIR: CellProblem = { code: 'invalid_coordinate', reason: phrase('checks.notAPair') };
const UNKNOWN_SRID: CellProblem = { code: 'unknown_srid', reason: phrase('checks.unknownSrid') };
const DROPPED: CellProblem = { code: 'dimension_dropped', reason: phrase('checks.dimensionDropped') };
const ADDED: CellProblem = { code: 'dimension_added', reason: phrase('checks.dimensionAdded') };
const NEAR_ORIGIN: CellProblem = {
  code: 'coordinates_like_degrees',
  reason: phrase('checks.nearOrigin', { setting: setting('source_srid') }),
};
const WARNINGS = [DROPPED, ADDED, NEAR_ORIGIN];

type Cells = (string | null)[];
type Cell = string | null | undefined;
/** Which of the geometry's columns a problem is about. */
type Part = 'x' | 'y' | 'whole';

function kindsForColumn(kinds: ProblemKinds, geometry: GeometryPlan, column: string): KindOfProblem {
  return kinds.byCellProblem((problem) => {
    const { code, reason } = problem;
    const isWarning = WARNINGS.includes(problem);
    const label = code === 'coordinates_out_of_range' ? reason : cellLabel(column, reason);
    const check = builtIn(problem === MISSING ? 'not_null' : 'format', code, label, isWarning ? 'warning' : 'error');
    return { check, subject: { column, valueSql: isWarning ? geometry.subject.valueSql : UNREAD_PLACE_SQL } };
  });
}

/** Turns each row's coordinates into the cells of `copiedGeometryColumns`. */
export class GeometryReader {
  /** Of the readable rows, as long as they are all in EPSG:4326. */
  extent4326: Extent | undefined = emptyExtent();
  readonly #geometry: GeometryPlan;
  readonly #nesting: number;
  readonly #problems: RowProblems;
  readonly #areas = new Map<number, Area>();
  readonly #axes: Record<'x' | 'y', CellReader> | undefined;
  readonly #kindOf: Record<Part, KindOfProblem>;
  readonly #wrongType: CellProblem;
  readonly #takesPoints: boolean;

  constructor(
    geometry: GeometryPlan,
    nesting: number,
    readers: CellReaders,
    kinds: ProblemKinds,
    problems: RowProblems,
  ) {
    const { input, target, srid, headers, subject } = geometry;
    this.#geometry = geometry;
    this.#nesting = nesting;
    this.#problems = problems;
    this.#takesPoints = takesPoints(target.type);
    this.#kindOf = {
      x: kindsForColumn(kinds, geometry, headers.at(0) as string),
      y: kindsForColumn(kinds, geometry, headers.at(-1) as string),
      whole: kindsForColumn(kinds, geometry, subject.column as string),
    };
    this.#wrongType = {
      code: 'wrong_geometry_type',
      reason: phrase('checks.wrongGeometryType', { type: target.type }),
    };
    if (input.kind === 'wkt') return;
    const indexes = indexesOf(input);
    const isInDegrees = isGeographic(srid);
    this.#axes = {
      x: readers.reader(indexes.at(0) as number, isInDegrees ? 'longitude' : 'number'),
      y: readers.reader(indexes.at(-1) as number, isInDegrees ? 'latitude' : 'number'),
    };
  }

  /** For a row without a geometry. `place` is what its examples cite. */
  unreadable(place: string | null = null): Cells {
    this.#problems.addUnreadable(GEOMETRY_SLOT);
    return this.#axes ? [null, null, place] : [null, place];
  }

  /** Undefined when the file has to be surveyed first. */
  read({ cells, numeric }: Row): Cells | undefined {
    const { input } = this.#geometry;
    if (input.kind === 'lonlat') {
      const { longitude, latitude } = input;
      return this.#point(cells[longitude], cells[latitude], numeric?.[longitude], numeric?.[latitude]);
    }
    const cell = cells[input.index];
    if (!cell) return this.#refuse('whole', MISSING, null);
    if (input.kind === 'wkt') return this.#shape(cell);
    const pair = splitPair(cell);
    return pair ? this.#point(pair[1], pair[0]) : this.#refuse('whole', NOT_A_PAIR, cell);
  }

  #note(part: Part, problem: CellProblem, note?: Wording): void {
    // A cell that has broken the editor's own format rule is not reported twice.
    if (this.#problems.isAnyBlamed(indexesOf(this.#geometry.input))) return;
    this.#problems.add(this.#kindOf[part](problem), note);
  }

  #refuse(part: Part, problem: CellProblem, cited: Cell, note?: Wording): Cells {
    this.#note(part, problem, note);
    return this.unreadable(cited ? excerpt(cited) : null);
  }

  #area(srid: number): Area {
    if (!this.#areas.has(srid)) this.#areas.set(srid, new Area(srid, this.#geometry.target.srid));
    return this.#areas.get(srid) as Area;
  }

  #accept(srid: number, extent: Extent, hasZ: boolean, hasM: boolean): void {
    const { target } = this.#geometry;
    if (srid !== 4326) {
      this.extent4326 = undefined;
      if (this.#area(srid).mayBeDegrees(...extent)) this.#note('whole', NEAR_ORIGIN);
    } else if (this.extent4326) {
      extend(this.extent4326, extent[0], extent[1]);
      extend(this.extent4326, extent[2], extent[3]);
    }
    if (!target.isTyped || (hasZ === target.hasZ && hasM === target.hasM)) return;
    const isDropped = (hasZ && !target.hasZ) || (hasM && !target.hasM);
    this.#note('whole', isDropped ? DROPPED : ADDED);
  }

  #point(xCell: Cell, yCell: Cell, xIsNumeric?: boolean, yIsNumeric?: boolean): Cells | undefined {
    const axes = this.#axes as Record<'x' | 'y', CellReader>;
    const xText: Reading = xCell ? axes.x(xCell, xIsNumeric) : MISSING;
    const yText: Reading = yCell ? axes.y(yCell, yIsNumeric) : MISSING;
    if (xText === UNSETTLED || yText === UNSETTLED) return undefined;
    if (typeof xText !== 'string') return this.#refuse('x', xText, xCell);
    if (typeof yText !== 'string') return this.#refuse('y', yText, yCell);
    const { srid } = this.#geometry;
    const x = Number(xText);
    const y = Number(yText);
    const problem = this.#takesPoints ? this.#area(srid).problem(x, y) : this.#wrongType;
    if (problem) return this.#refuse('whole', problem, `${xCell}, ${yCell}`);
    this.#accept(srid, [x, y, x, y], false, false);
    // A number too near zero for a double would be an error to PostgreSQL.
    return [x === 0 ? '0' : xText, y === 0 ? '0' : yText, null];
  }

  #shape(cell: string): Cells {
    const { target, prefersDegrees, srid: fileSrid } = this.#geometry;
    const shape = readShape(cell, this.#nesting);
    if (shape instanceof WktError) return this.#refuse('whole', NOT_A_SHAPE, cell, shape.reason);
    const { type, extent } = shape;
    if (!extent) return this.#refuse('whole', MISSING, cell);
    const hasFittingType = target.type === 'GEOMETRY' || type === target.type || PART_TYPES[target.type]?.test(type);
    if (!hasFittingType) return this.#refuse('whole', this.#wrongType, cell);
    const srid = shape.srid ?? (prefersDegrees && looksLikeDegrees(extent) ? 4326 : fileSrid);
    const isKnown = this.#areas.has(srid) || srid === target.srid || srid === fileSrid || crsDefinition(srid)?.proj4;
    const problem = isKnown ? this.#area(srid).problem(...extent) : UNKNOWN_SRID;
    if (problem) return this.#refuse('whole', problem, cell);
    this.#accept(srid, extent, shape.hasZ, shape.hasM);
    return [`SRID=${srid};${shape.wkt}`, null];
  }
}
