// A move is given in EPSG:4326, and is written into the row's cells in the file's own CRS and notation.
import { isGeographic } from '../common/crs.ts';
import { Failure } from '../common/failure.ts';
import { SqlError } from '../database/database.ts';
import type { GeometryInput } from '../imports/open/geometry-columns.ts';
import type { OpenedFile } from '../imports/open/open-file.ts';
import { sourceSridOf } from '../imports/plan/geometry-plan.ts';
import type { Destination } from '../imports/plan/plan.ts';
import { takesPoints } from '../layers/table.ts';
import { phrase } from '../messages/phrase.ts';
import type { Row } from '../tabular/table.ts';
import { splitPair } from '../tabular/values/coordinates.ts';
import { readShape } from '../tabular/values/shape.ts';
import { WktError } from '../tabular/values/wkt.ts';
import type { NewCell } from './edited-file.ts';
import type { RowCopy } from './row-copy.ts';
import type { Edit } from './shapes.ts';

type Move = Extract<Edit, { kind: 'move' }>;
type Place = Pick<Destination, 'target' | 'settings' | 'nesting'>;

interface Coordinates {
  x: string;
  y: string;
}

/** Gives its dimensions, and what follows X and Y. */
const ONE_POINT = /^(?:MULTI)?POINT\s*(Z?M?)\s*\(+\s*[^\s(),]+\s+[^\s(),]+([^(),]*)\)+$/;
/** What PostGIS and PROJ raise. */
const INTERNAL_ERROR = 'XX000';

export function allowsMoves({ settings }: Pick<Place, 'settings'>, { geometryInput }: OpenedFile): boolean {
  return !!geometryInput && takesPoints(settings.geometry?.type);
}

/** The point keeps its Z and M. A cell that is empty or unreadable gets a plain point. */
function movedShape(cell: string | null | undefined, move: Move, nesting: number): string {
  const shape = cell ? readShape(cell, nesting) : undefined;
  const isShape = shape && !(shape instanceof WktError) && shape.extent;
  const parts = isShape ? ONE_POINT.exec(shape.wkt) : [];
  if (!parts) throw new Failure('invalid_request', phrase('drafts.notAPoint', { line: move.line }));
  const [, dimensions = '', rest = ''] = parts;
  return `SRID=4326;POINT${dimensions && ` ${dimensions} `}(${move.longitude} ${move.latitude}${rest})`;
}

function movedPair(cell: string | null | undefined, pair: string[], decimal = '.'): string {
  const altitude = cell && splitPair(cell)?.[2];
  if (altitude) return [...pair, altitude].join(', ');
  return pair.map((number) => number.replace('.', decimal)).join('; ');
}

/** PostGIS projects them, since it is PostGIS that will project them back. */
async function inFileCrs({ target }: Place, moves: Move[], srid: number): Promise<Coordinates[]> {
  // Four decimals cannot be taken for a group of thousands.
  const decimals = isGeographic(srid) ? 9 : 4;
  const asText = (x: number, y: number): Coordinates => ({ x: x.toFixed(decimals), y: y.toFixed(decimals) });
  if (srid === 4326) return moves.map(({ longitude, latitude }) => asText(longitude, latitude));
  try {
    const { rows } = await target.database.query<{ x: number; y: number }>(
      `SELECT ST_X(point) AS x, ST_Y(point) AS y
       FROM unnest($1::float8[], $2::float8[]) WITH ORDINALITY AS given(longitude, latitude, place),
         ST_Transform(ST_SetSRID(ST_MakePoint(longitude, latitude), 4326), $3::int) AS point
       ORDER BY place`,
      [moves.map(({ longitude }) => longitude), moves.map(({ latitude }) => latitude), srid],
    );
    return rows.map(({ x, y }) => asText(x, y));
  } catch (error) {
    if (!(error instanceof SqlError) || error.sqlState !== INTERNAL_ERROR) throw error;
    throw new Failure('invalid_request', phrase('drafts.cannotProject', { srid: String(srid) }), { cause: error });
  }
}

/** By its place among the edits, the cells that each move writes. */
export async function cellsOfMoves(
  place: Place,
  opened: OpenedFile,
  copy: RowCopy,
  edits: readonly Edit[],
): Promise<Map<number, NewCell[]>> {
  const cells = new Map<number, NewCell[]>();
  const orders = [...edits.keys()].filter((order) => edits[order]?.kind === 'move');
  if (orders.length === 0 || !opened.geometryInput) return cells;

  const moves = orders.map((order) => edits[order] as Move);
  // A file may give its position twice, and then both must agree.
  const inputs = [opened.geometryInput, ...opened.rivalInputs];
  const srid = inputs.every(({ kind }) => kind === 'wkt') ? 4326 : sourceSridOf(place.settings, opened);
  const decimal = isGeographic(srid) ? '.' : (opened.requested.decimal ?? place.settings.decimal);
  function cellsFor(input: GeometryInput, row: Row, move: Move, { x, y }: Coordinates): NewCell[] {
    if (input.kind === 'lonlat') {
      return [
        { column: input.longitude, value: x, isNumeric: true },
        { column: input.latitude, value: y, isNumeric: true },
      ];
    }
    const cell = row.cells[input.index];
    if (input.kind === 'wkt') return [{ column: input.index, value: movedShape(cell, move, place.nesting) }];
    return [{ column: input.index, value: movedPair(cell, input.kind === 'latlon' ? [y, x] : [x, y], decimal) }];
  }

  const projected = await inFileCrs(place, moves, srid);
  for (const [at, move] of moves.entries()) {
    const row = await copy.row(move.line);
    if (!row) continue;
    const written = inputs.flatMap((input) => cellsFor(input, row, move, projected[at] as Coordinates));
    cells.set(orders[at] as number, written);
  }
  return cells;
}
