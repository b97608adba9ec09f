// A window of a draft's rows, for a grid that scrolls through them all.
import { parseJsonExactly } from '../common/json.ts';
import { excerpt } from '../common/text.ts';
import { decodeNote } from '../imports/check/notes.ts';
import { geoJsonSql, parseGeometry } from '../layers/geojson.ts';
import type { Reader } from '../messages/language.ts';
import { render } from '../messages/render.ts';
import type { Row } from '../tabular/table.ts';
import { shownCell } from './edited-file.ts';
import { describeShapes, type Placed, placeOf, readReview, SHARE_OF_ANSWER } from './grid.ts';
import type { Review } from './review.ts';
import type { Visit } from './rights.ts';
import type { DraftColumn, DraftRow, RowProblem, RowQuery, RowWindow } from './shapes.ts';

const USUAL_LIMIT = 100;

interface PlacedRow extends Omit<Placed, 'change'> {
  row: DraftRow;
}

/** A problem cites one header, or several with commas between them. */
function columnsCited(columns: DraftColumn[], cited: string | null): number[] {
  if (cited === null) return [];
  const matching = (matches: (header: string) => boolean): number[] =>
    [...columns.keys()].filter((at) => columns[at]?.header && matches(excerpt(columns[at].header)));
  const exact = matching((header) => header === excerpt(cited));
  return exact.length > 0 ? exact : matching((header) => `, ${cited}, `.includes(`, ${header}, `));
}

async function problemsOf(review: Review, row: Row, reader: Reader): Promise<RowProblem[]> {
  const { details, columns } = review.parts;
  const unreadable = Object.keys(row.cellProblems ?? {}).map(Number);
  const problems: RowProblem[] = [];
  for (const [id, note] of (await details.problems.get(row.line)) ?? []) {
    const known = review.kinds.get(id);
    if (!known) continue;
    const { subject, reason: usualReason } = known.kind;
    const check = known.broken;
    const reason = decodeNote(note) ?? usualReason;
    problems.push({
      check: check.id,
      code: check.code,
      severity: check.severity,
      label: render(check.label, reader),
      reason: reason && render(reason, reader),
      columns: check.code === 'unreadable_cell' ? unreadable : columnsCited(columns, subject.column),
    });
  }
  return problems;
}

async function cellsOf(
  review: Review,
  line: number,
  reader: Reader,
): Promise<Pick<DraftRow, 'cells' | 'original' | 'problems'>> {
  const { copy, edits } = review.parts;
  const inFile = (await copy.row(line)) as Row;
  const edited = edits.applyTo(inFile);
  const cells = edited.cells.map((_, column) => shownCell(edited, column));
  const original = [...cells.keys()]
    .map((column) => [column, shownCell(inFile, column)] as const)
    .filter(([column, cell]) => cell !== cells[column]);
  return {
    cells,
    original: original.length > 0 ? Object.fromEntries(original) : undefined,
    problems: await problemsOf(review, edited, reader),
  };
}

async function rowAt(review: Review, index: number, reader: Reader): Promise<PlacedRow> {
  const { columns } = review.parts;
  const line = review.lineAt(index);
  const { change, shape, oldShape } = await placeOf(review, line);
  const storedCells = (): DraftRow['cells'] => {
    const values = new Map(Object.entries(change?.values ?? {}));
    return columns.map(({ field = '' }) => values.get(field) ?? null);
  };
  const row: DraftRow = {
    line,
    change: review.changeAt(index),
    ...(line < 0 ? { cells: storedCells(), problems: [] } : await cellsOf(review, line, reader)),
    id: change?.id ? (parseJsonExactly(change.id) as DraftRow['id']) : undefined,
    fields: change && (parseJsonExactly(change.fields) as DraftRow['fields']),
    moved_m: change?.moved_m ?? undefined,
    geometry: null,
  };
  return { row, shape, oldShape };
}

/** For a row that alone would pass the limit. It must not keep the grid from the rows after it. */
function shortened({ row }: PlacedRow): PlacedRow {
  const cells = row.cells.map((cell) => cell && excerpt(cell));
  return { row: { ...row, cells, original: undefined, fields: undefined, trimmed: true } };
}

async function rowsWithin(review: Review, indexes: number[], mostBytes: number, reader: Reader): Promise<PlacedRow[]> {
  const rows: PlacedRow[] = [];
  let bytes = 0;
  for (const index of indexes) {
    const row = await rowAt(review, index, reader);
    bytes += Buffer.byteLength(JSON.stringify(row));
    if (bytes > mostBytes) return rows.length > 0 ? rows : [shortened(row)];
    rows.push(row);
  }
  return rows;
}

async function withGeometries(visit: Visit, review: Review, placed: PlacedRow[]): Promise<DraftRow[]> {
  const shapes = placed.flatMap(({ shape, oldShape }) => [shape, oldShape]);
  const found = await describeShapes<{ json: string | null }>(visit, review.parts.target, shapes, {
    json: geoJsonSql('shape'),
  });
  return placed.map(({ row }, at) => ({
    ...row,
    geometry: parseGeometry(found[2 * at]?.json ?? null),
    old_geometry: parseGeometry(found[2 * at + 1]?.json ?? null) ?? undefined,
  }));
}

export function draftRows(visit: Visit, query: RowQuery, reader: Reader): Promise<RowWindow> {
  const { line, limit = USUAL_LIMIT } = query;
  const mostBytes = visit.services.settings.limits.answer_bytes * SHARE_OF_ANSWER;
  return readReview(visit, async (review) => {
    const { revision, digest } = review.parts;
    const selected = review.select(query);
    const window: RowWindow = { revision, digest, total: selected.length, offset: query.offset ?? 0, rows: [] };
    if (line !== undefined) {
      const place = selected.findIndex((index) => review.lineAt(index) === line);
      window.index = place < 0 ? null : place;
      if (place >= 0) window.offset = place - (place % limit);
    }
    const placed = await rowsWithin(review, selected.slice(window.offset, window.offset + limit), mostBytes, reader);
    return { ...window, rows: await withGeometries(visit, review, placed) };
  });
}
