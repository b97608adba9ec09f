// GDAL hands features over as FlatGeobuf, the one stream that it writes with every number in binary, and so exactly.

import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Dimensions } from '../gis/geometry-text.ts';
import {
  checkCellSize,
  cleanCell,
  keepVerbatim,
  longestRow,
  pastLimit,
  type ReadLimits,
  type Row,
  setCellProblem,
  unreadable,
} from '../table.ts';
import { FlatTable } from './flat-buffer.ts';
import { flatPointText, wktOf } from './flat-geometry.ts';

export const TO_FLATGEOBUF = '-f FlatGeobuf -lco SPATIAL_INDEX=NO -nlt GEOMETRY -dim XYZM -a_srs NONE -nln rows'.split(
  ' ',
);

const BEYOND_ASCII = /[\x80-\xff]/;
const MAGIC_BYTES = 8;
const HEADER_COLUMNS = 7;
const COLUMN_TYPE = 1;
const FEATURE = { geometry: 0, properties: 1 };

export interface FlatLayout {
  /** For each column, the type that GDAL gives it, such as `Date`. */
  fieldTypes: readonly string[];
  /** For each column after those, the one that it replaces. */
  overrides: readonly number[];
  numeric: boolean[];
  /** Absent when the rows have no column for a geometry. */
  dimensions?: Dimensions;
  wantedType?: string;
  /** Undefined for bytes that are no text in the file's encoding. */
  decode(bytes: Buffer): string | undefined;
  limits: ReadLimits;
}

interface FixedType {
  size: number;
  read(bytes: Buffer, at: number): string;
}

/** With the fewest digits that give the same 32-bit number. */
function floatText(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** By their number in the format. The other types start with their length. */
const FIXED_TYPES: Record<number, FixedType> = {
  2: { size: 1, read: (bytes, at) => String(bytes[at] !== 0) },
  3: { size: 2, read: (bytes, at) => String(bytes.readInt16LE(at)) },
  5: { size: 4, read: (bytes, at) => String(bytes.readInt32LE(at)) },
  7: { size: 8, read: (bytes, at) => String(bytes.readBigInt64LE(at)) },
  9: { size: 4, read: (bytes, at) => floatText(bytes.readFloatLE(at)) },
  10: { size: 8, read: (bytes, at) => String(bytes.readDoubleLE(at)) },
};

/** GDAL 3.8 rounds the times of a File Geodatabase towards 1970, and so gives each earlier one a second too late. */
function geodatabaseTime(text: string): string {
  const time = Date.parse(`${text.slice(0, 19)}Z`);
  return time < 0 ? new Date(time - 1000).toISOString().slice(0, 19) + text.slice(19) : text;
}

function textOf(
  message: Buffer,
  start: number,
  end: number,
  fieldType: string | undefined,
  layout: FlatLayout,
): string | undefined {
  if (fieldType === 'Binary') return `\\x${message.toString('hex', start, end)}`;
  const text = message.toString('latin1', start, end);
  // FlatGeobuf has one type for dates, times and both.
  if (fieldType === 'Date') return text.slice(0, text.indexOf('T'));
  if (fieldType === 'Time') return text.slice(text.indexOf('T') + 1);
  if (fieldType === 'GeodatabaseTime') return geodatabaseTime(text);
  return BEYOND_ASCII.test(text) ? layout.decode(message.subarray(start, end)) : text;
}

function rowOf(message: Buffer, line: number, columnTypes: number[], layout: FlatLayout): Row {
  const { fieldTypes, overrides, numeric, dimensions, limits } = layout;
  const feature = new FlatTable(message, 0);
  const row: Row = { line, cells: new Array(fieldTypes.length).fill(null), numeric };
  const { start, count } = feature.vector(FEATURE.properties);
  let at = start;
  while (at < start + count) {
    const index = message.readUInt16LE(at);
    const fixed = FIXED_TYPES[columnTypes[index] as number];
    const column = index < fieldTypes.length ? index : (overrides[index - fieldTypes.length] as number);
    at += 2;
    if (fixed) {
      row.cells[column] = fixed.read(message, at);
      at += fixed.size;
      continue;
    }
    const end = at + 4 + message.readUInt32LE(at);
    const text = textOf(message, at + 4, end, fieldTypes[column], layout);
    checkCellSize(text ?? '', line, limits);
    if (text === undefined)
      setCellProblem(row, column, phrase('gis.undecodable', { line, setting: setting('encoding') }));
    else {
      row.cells[column] = cleanCell(text);
      if (!text.includes('\0')) keepVerbatim(row, column, text);
    }
    at = end;
  }
  if (dimensions) {
    const geometry = feature.table(FEATURE.geometry);
    const wkt = geometry
      ? (flatPointText(geometry, dimensions) ?? wktOf(geometry, dimensions, layout.wantedType))
      : null;
    checkCellSize(wkt ?? '', line, limits);
    row.cells.push(wkt);
  }
  return row;
}

/** Cuts the stream into its messages, each of which starts with its length. */
async function* messagesOf(chunks: AsyncIterable<Buffer>, limits: ReadLimits): AsyncGenerator<Buffer[]> {
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  let start = MAGIC_BYTES;
  let needed = 0;
  for await (const chunk of chunks) {
    pending.push(chunk);
    pendingBytes += chunk.length;
    if (pendingBytes < Math.max(needed, start)) continue;
    const bytes = Buffer.concat(pending);
    const messages: Buffer[] = [];
    while (start + 4 <= bytes.length) {
      needed = 4 + bytes.readUInt32LE(start);
      if (needed > longestRow(limits)) throw pastLimit(phrase('geojson.featureTooLarge'), limits, 'cell_bytes');
      if (start + needed > bytes.length) break;
      messages.push(bytes.subarray(start + 4, start + needed));
      start += needed;
      needed = 0;
    }
    pending = [bytes.subarray(start)];
    pendingBytes = bytes.length - start;
    start = 0;
    yield messages;
  }
}

export async function* flatRows(chunks: AsyncIterable<Buffer>, layout: FlatLayout): AsyncGenerator<Row[]> {
  let columnTypes: number[] | undefined;
  let line = 0;
  for await (const messages of messagesOf(chunks, layout.limits)) {
    const rows: Row[] = [];
    for (const message of messages) {
      if (columnTypes) rows.push(rowOf(message, ++line, columnTypes, layout));
      else columnTypes = columnTypesOf(message, layout);
    }
    if (rows.length > 0) yield rows;
  }
}

function columnTypesOf(header: Buffer, { fieldTypes, overrides }: FlatLayout): number[] {
  const columns = new FlatTable(header, 0).tables(HEADER_COLUMNS);
  if (columns.length !== fieldTypes.length + overrides.length)
    throw unreadable(phrase('gis.damaged'), 'GDAL gave other columns than it described');
  return columns.map((column) => column.byte(COLUMN_TYPE));
}
