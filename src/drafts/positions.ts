// Where all the rows of a draft are, for the map.
import { geoJsonSql, parseGeometry } from '../layers/geojson.ts';
import { describeShapes, type Placed, placeOf, readReview, SHARE_OF_ANSWER } from './grid.ts';
import type { Review } from './review.ts';
import type { Visit } from './rights.ts';
import type { DraftPositions, RowFilter, RowPosition } from './shapes.ts';

/** How much EWKB is sent to the database at once. */
const BATCH_LENGTH = 2 ** 20;
/** The JSON of one position, at most. */
const POSITION_BYTES = 80;
/** A centimetre. */
const DECIMALS = 7;

/** A line's middle vertex, or the centre of anything else. An invalid shape has one too. */
const POINT_SQL = `ST_Transform(coalesce(ST_PointN(shape, ST_NumPoints(shape) / 2 + 1), ST_Centroid(ST_Envelope(shape))), 4326)`;

interface Described {
  point: string | null;
  json: string | null;
}

interface IndexedPlace extends Placed {
  index: number;
}

async function* batchesOf(review: Review, indexes: number[]): AsyncGenerator<IndexedPlace[]> {
  let batch: IndexedPlace[] = [];
  let length = 0;
  for (const index of indexes) {
    const { shape, oldShape } = await placeOf(review, review.lineAt(index));
    if (!shape) continue;
    batch.push({ index, shape, oldShape });
    length += shape.length + (oldShape?.length ?? 0);
    if (length < BATCH_LENGTH) continue;
    yield batch;
    batch = [];
    length = 0;
  }
  if (batch.length > 0) yield batch;
}

function pointOf(described: Described | undefined): [number, number] | undefined {
  const point = parseGeometry(described?.point ?? null);
  const [longitude, latitude] = point?.type === 'Point' ? point.coordinates : [];
  return longitude === undefined || latitude === undefined ? undefined : [longitude, latitude];
}

export function draftPositions(visit: Visit, filter: RowFilter): Promise<DraftPositions> {
  const { answer_bytes, map_features } = visit.services.settings.limits;
  // Half is for the positions, and half for the shapes.
  const mostBytes = (answer_bytes * SHARE_OF_ANSWER) / 2;
  return readReview(visit, async (review) => {
    const { revision, digest, target } = review.parts;
    const answer: DraftPositions = { revision, digest, positions: [], shapes: {}, trimmed: false };
    let shapeCount = 0;
    let shapeBytes = 0;
    const hasRoomForShapes = (): boolean => shapeCount < map_features && shapeBytes <= mostBytes;
    for await (const batch of batchesOf(review, review.select(filter))) {
      const shapes = [...batch.map(({ shape }) => shape), ...batch.flatMap(({ oldShape }) => oldShape ?? [])];
      const found = await describeShapes<Described>(visit, target, shapes, {
        point: `ST_AsGeoJSON(${POINT_SQL}, ${DECIMALS})`,
        json: `CASE WHEN ${hasRoomForShapes()} AND ST_GeometryType(shape) <> 'ST_Point' THEN ${geoJsonSql('shape')} END`,
      });
      let nextOld = batch.length;
      for (const [at, { index, oldShape }] of batch.entries()) {
        const line = review.lineAt(index);
        const point = pointOf(found[at]);
        const oldPoint = oldShape ? pointOf(found[nextOld++]) : undefined;
        if (!point) continue;
        if (answer.positions.length * POSITION_BYTES >= mostBytes) return { ...answer, trimmed: true };
        const position: RowPosition = [line, review.changeAt(index), review.warnsAt(index) ? 1 : 0, ...point];
        if (oldPoint) position.push(...oldPoint);
        answer.positions.push(position);

        const json = found[at]?.json ?? null;
        shapeBytes += json?.length ?? 0;
        const geometry = json && hasRoomForShapes() && parseGeometry(json);
        if (!geometry) continue;
        answer.shapes[line] = geometry;
        shapeCount++;
      }
    }
    return answer;
  });
}
