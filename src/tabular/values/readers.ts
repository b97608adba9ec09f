import { phrase } from '../../messages/phrase.ts';
import type { Table } from '../table.ts';
import { type Convention, Conventions } from './conventions.ts';
import { readDegrees } from './coordinates.ts';
import { readDate, readTime, readTimestamp } from './dates.ts';
import { readInteger, readNumber } from './numbers.ts';
import type { CellProblem, CellReader, Reading } from './problem.ts';

export type ValueType =
  | 'text'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'date'
  | 'time'
  | 'timetz'
  | 'timestamp'
  | 'timestamptz'
  | 'uuid'
  | 'json'
  | 'longitude'
  | 'latitude';

const NOT_BOOLEAN: CellProblem = { code: 'invalid_boolean', reason: phrase('values.notBoolean') };
const NOT_UUID: CellProblem = { code: 'invalid_uuid', reason: phrase('values.notUuid') };
const NOT_JSON: CellProblem = { code: 'invalid_json', reason: phrase('values.notJson') };

function readBoolean(cell: string): Reading {
  if (/^(true|t|yes|y|oui|o|vrai|ja|j|wahr|on|1(\.0+)?)$/i.test(cell)) return 'true';
  return /^(false|f|no|n|non|faux|nein|falsch|off|0(\.0+)?)$/i.test(cell) ? 'false' : NOT_BOOLEAN;
}

function readUuid(cell: string): Reading {
  const parts = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i.exec(
    cell.replace(/^(urn:)?uuid:/i, '').replace(/^\{(.*)\}$/, '$1'),
  );
  return parts ? parts.slice(1).join('-').toLowerCase() : NOT_UUID;
}

function readJson(cell: string): Reading {
  try {
    JSON.parse(cell);
    return cell;
  } catch {
    return NOT_JSON;
  }
}

/** Reads a file's cells as typed values, by conventions that are settled column by column. */
export class CellReaders {
  readonly conventions: Conventions;

  constructor(file: Table, declared: Convention) {
    this.conventions = new Conventions(file, declared);
  }

  reader(index: number, type: ValueType): CellReader {
    const { conventions } = this;
    switch (type) {
      case 'text':
        return (cell) => cell;
      case 'boolean':
        return readBoolean;
      case 'uuid':
        return readUuid;
      case 'json':
        return readJson;
      case 'time':
      case 'timetz':
        return (cell) => readTime(cell, type === 'timetz');
      case 'longitude':
      case 'latitude':
        return conventions.degreesReader(index, (cell) => readDegrees(cell, type));
      case 'number':
      case 'integer':
        return conventions.numberReader(index, type === 'integer' ? readInteger : readNumber);
      case 'date':
        return conventions.dateReader(index, readDate);
      case 'timestamp':
      case 'timestamptz':
        return conventions.dateReader(index, (cell, order) => readTimestamp(cell, order, type === 'timestamptz'));
    }
  }
}
