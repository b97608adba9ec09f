import { emptyExtent, extend } from '../../callbacks/extent.ts';
import { crsDefinition, isGeographic } from '../../common/crs.ts';
import { excerpt } from '../../common/text.ts';
import { takesPoints } from '../../layers/table.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';
import type { Row } from '../../tabular/table.ts';
import { splitPair } from '../../tabular/values/coordinates.ts';
import { type CellProblem, type CellReader, type Reading, UNSETTLED } from '../../tabular/values/problem.ts';
import type { CellReaders } from '../../tabular/values/readers.ts';
import { readShape } from '../../tabular/values/shape.ts';
import { numberOf } from '../../tabular/values/short-decimal.ts';
import { WktError } from '../../tabular/values/wkt.ts';
import { type KindOfProblem, ProblemKinds } from '../check/problem-kinds.ts';
import { indexesOf, positionIndexes } from '../open/geometry-columns.ts';
import type { GeometryPlan } from '../plan/geometry-plan.ts';
import { GEOMETRY_SLOT } from '../plan/slots.ts';
import { Area, looksLikeDegrees } from './area.ts';
import { CURVED_TYPES, mayHaveZ, PART_TYPES } from './geometry-columns.ts';
import {
  ACCEPTED_ZERO,
  ADDED,
  DROPPED,
  disagreement,
  HUGE_Z,
  kindsForColumn,
  MISSING,
  NEAR_ORIGIN,
  NOT_A_PAIR,
  STRAIGHTENED,
  UNKNOWN_SRID,
  WRAPPED,
  ZERO,
} from './geometry-problems.ts';
import {
  isPast180,
  isZero,
  type Position,
  PositionComparer,
  withWrappedLongitudes,
  wrappedLongitude,
} from './positions.ts';
import { RowProblems } from './row-problems.ts';
import { NOT_A_SHAPE } from './shape-cell.ts';

type Cells = (string | null)[];
type Cell = string | null | undefined;
/** Which of the geometry's columns a problem is about. */
type Part = 'x' | 'y' | 'z' | 'whole';

interface Z {
  cell: string;
  reading: Reading;
}

/** Turns each row's coordinates into the cells of `copiedGeometryColumns`. */
export class GeometryReader {
  /** Of the readable rows, as long as they are all in EPSG:4326. */
  extent4326: Extent | undefined = emptyExtent();
  /** Among the readable rows. */
  hasOnlyPoints = true;
  readonly #geometry: GeometryPlan;
  readonly #nesting: number;
  readonly #problems: RowProblems;
  readonly #areas = new Map<number, Area>();
  readonly #axes: Record<'x' | 'y', CellReader> | undefined;
  readonly #readZ: CellReader | undefined;
  readonly #kindOf: Record<Part, KindOfProblem>;
  readonly #wrongType: CellProblem;
  readonly #takesPoints: boolean;
  readonly #rivals: { reader: GeometryReader; problem: CellProblem }[];
  readonly #comparer = new PositionComparer();
  /** The current row's, once it has been accepted. */
  #position: Position | undefined;

  constructor(
    geometry: GeometryPlan,
    nesting: number,
    readers: CellReaders,
    kinds: ProblemKinds,
    problems: RowProblems,
  ) {
    const { input, target, srid, headers, subject, zHeader } = geometry;
    this.#geometry = geometry;
    this.#nesting = nesting;
    this.#problems = problems;
    this.#takesPoints = takesPoints(target.type);
    this.#kindOf = {
      x: kindsForColumn(kinds, geometry, headers.at(0) as string),
      y: kindsForColumn(kinds, geometry, headers.at(-1) as string),
      z: kindsForColumn(kinds, geometry, zHeader ?? (subject.column as string)),
      whole: kindsForColumn(kinds, geometry, subject.column as string),
    };
    this.#wrongType = {
      code: 'wrong_geometry_type',
      reason: phrase('checks.wrongGeometryType', { type: target.type }),
    };
    // What is wrong with a rival is not reported: a cell that is no usable geometry cannot disagree.
    this.#rivals = geometry.rivals.map((rival) => ({
      reader: new GeometryReader(rival, nesting, readers.apart(), new ProblemKinds(), new RowProblems()),
      problem: disagreement(geometry, rival),
    }));
    if (input.kind === 'wkt') return;
    const indexes = positionIndexes(input);
    const isInDegrees = isGeographic(srid);
    this.#axes = {
      x: readers.reader(indexes.at(0) as number, isInDegrees ? 'longitude' : 'number'),
      y: readers.reader(indexes.at(-1) as number, isInDegrees ? 'latitude' : 'number'),
    };
    if (mayHaveZ(geometry)) this.#readZ = readers.reader(input.z ?? (indexes[0] as number), 'number');
  }

  /** For a row without a geometry. `place` is what its examples cite. */
  unreadable(place: string | null = null): Cells {
    this.#problems.addUnreadable(GEOMETRY_SLOT);
    return this.#noGeometry(place);
  }

  #noGeometry(place: string | null): Cells {
    if (!this.#axes) return [null, place];
    return this.#readZ ? [null, null, place, null] : [null, null, place];
  }

  /** Undefined when the file has to be surveyed first. */
  read(row: Row): Cells | undefined {
    const cells = this.#read(row);
    const position = this.#position;
    if (!position) return cells;
    for (const { reader, problem } of this.#rivals) {
      reader.#problems.clear();
      reader.#read(row);
      if (!reader.#position || this.#comparer.agree(position, reader.#position)) continue;
      const cited = [this.#geometry, reader.#geometry].flatMap(({ input }) => positionIndexes(input));
      return this.#refuse('whole', problem, cited.map((at) => row.cells[at]).join(', '));
    }
    return cells;
  }

  #read(row: Row): Cells | undefined {
    const { input } = this.#geometry;
    const { cells, numeric } = row;
    this.#position = undefined;
    if (this.#geometry.isOptional && indexesOf(input).every((at) => !cells[at])) return this.#noGeometry(null);
    if (input.kind === 'lonlat') {
      const { longitude, latitude } = input;
      return this.#point(cells[longitude], cells[latitude], this.#z(row), numeric?.[longitude], numeric?.[latitude]);
    }
    const cell = cells[input.index];
    if (!cell) return this.#refuse('whole', MISSING, null);
    if (input.kind === 'wkt') return this.#shape(cell);
    const pair = splitPair(cell);
    if (!pair) return this.#refuse('whole', NOT_A_PAIR, cell);
    const [first, second, altitude] = pair;
    const z = this.#z(row, altitude);
    return input.kind === 'latlon' ? this.#point(second, first, z) : this.#point(first, second, z);
  }

  /** `altitude` follows a pair, and counts only where there is no column of Z. */
  #z({ cells, numeric }: Row, altitude?: string): Z | undefined {
    if (!this.#readZ) return undefined;
    const { z: index } = this.#geometry.input;
    const cell = index === undefined ? altitude : cells[index];
    if (!cell) return undefined;
    const reading = this.#readZ(cell, index === undefined || numeric?.[index]);
    const isHuge = typeof reading === 'string' && !Number.isFinite(Number(reading));
    return { cell, reading: isHuge ? HUGE_Z : reading };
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

  /** Why a row cannot lie there, if so. */
  #misplaced(srid: number, extent: Extent): CellProblem | undefined {
    const { zeroPosition, target } = this.#geometry;
    if (zeroPosition && isZero(extent)) {
      if (zeroPosition === 'error') return ZERO;
      this.#note('whole', ACCEPTED_ZERO);
      if (srid === target.srid) return undefined;
    }
    return this.#area(srid).problem(extent[0], extent[1], extent[2], extent[3]);
  }

  /** Longitudes past 180 are wrapped only where that brings them into the area. */
  #wrapped(srid: number, [minX, minY, maxX, maxY]: Extent): Extent | undefined {
    if (!isGeographic(srid)) return undefined;
    const extent: Extent = [wrappedLongitude(minX), minY, wrappedLongitude(maxX), maxY];
    if (this.#misplaced(srid, extent)) return undefined;
    this.#note('x', WRAPPED);
    return extent;
  }

  #accept(srid: number, extent: Extent, hasZ: boolean, hasM: boolean): void {
    const { target } = this.#geometry;
    this.#position = { srid, extent };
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

  #point(xCell: Cell, yCell: Cell, z: Z | undefined, xIsNumeric?: boolean, yIsNumeric?: boolean): Cells | undefined {
    const axes = this.#axes as Record<'x' | 'y', CellReader>;
    let xText: Reading = xCell ? axes.x(xCell, xIsNumeric) : MISSING;
    const yText: Reading = yCell ? axes.y(yCell, yIsNumeric) : MISSING;
    if (xText === UNSETTLED || yText === UNSETTLED || z?.reading === UNSETTLED) return undefined;
    if (typeof xText !== 'string') return this.#refuse('x', xText, xCell);
    if (typeof yText !== 'string') return this.#refuse('y', yText, yCell);
    if (z && typeof z.reading !== 'string') return this.#refuse('z', z.reading, z.cell);
    if (!this.#takesPoints) return this.#refuse('whole', this.#wrongType, `${xCell}, ${yCell}`);
    const { srid } = this.#geometry;
    const x = numberOf(xText);
    const y = numberOf(yText);
    const given: Extent = [x, y, x, y];
    const wrapped = isPast180(x, x) ? this.#wrapped(srid, given) : undefined;
    const problem = wrapped ? undefined : this.#misplaced(srid, given);
    if (problem) return this.#refuse('whole', problem, `${xCell}, ${yCell}`);
    if (wrapped) xText = String(wrapped[0]);
    this.#accept(srid, wrapped ?? given, !!z, false);
    // A number too near zero for a double would be an error to PostgreSQL.
    const cells = [x === 0 ? '0' : xText, y === 0 ? '0' : yText, null];
    if (this.#readZ) cells.push(z ? String(Number(z.reading)) : null);
    return cells;
  }

  #shape(cell: string): Cells {
    const { target, prefersDegrees, srid: fileSrid } = this.#geometry;
    const shape = readShape(cell, this.#nesting);
    if (shape instanceof WktError) return this.#refuse('whole', NOT_A_SHAPE, cell, shape.reason);
    const { type, extent } = shape;
    if (!extent) return this.#refuse('whole', MISSING, cell);
    const hasFittingType = target.type === 'GEOMETRY' || type === target.type || PART_TYPES[target.type]?.test(type);
    const isCurved = CURVED_TYPES[target.type]?.test(type);
    if (!hasFittingType && !isCurved) return this.#refuse('whole', this.#wrongType, cell);
    const srid = shape.srid ?? (prefersDegrees && looksLikeDegrees(extent) ? 4326 : fileSrid);
    const isKnown = this.#areas.has(srid) || srid === target.srid || srid === fileSrid || crsDefinition(srid)?.proj4;
    if (!isKnown) return this.#refuse('whole', UNKNOWN_SRID, cell);
    const wrapped = isPast180(extent[0], extent[2]) ? this.#wrapped(srid, extent) : undefined;
    const problem = wrapped ? undefined : this.#misplaced(srid, extent);
    if (problem) return this.#refuse('whole', problem, cell);
    if (type !== 'POINT') this.hasOnlyPoints = false;
    if (isCurved) this.#note('whole', STRAIGHTENED);
    this.#accept(srid, wrapped ?? extent, shape.hasZ, shape.hasM);
    return [`SRID=${srid};${wrapped ? withWrappedLongitudes(shape.wkt) : shape.wkt}`, null];
  }
}
