import { phrase } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import type { Table } from '../table.ts';
import { Clock } from './clock.ts';
import { ARRAY_SYNTAX, type CompoundSyntax, RANGE_SYNTAX } from './compounds.ts';
import { Conventions } from './conventions.ts';
import { readDegrees } from './coordinates.ts';
import { readDate, readTime, readTimestamp } from './dates.ts';
import { MangledColumns } from './mangled.ts';
import { readInteger, readNumber } from './numbers.ts';
import { type CellProblem, type CellReader, orMissing, type Reading } from './problem.ts';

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

/** Judges a value that has been read. */
export type ValueTest = (value: string) => CellProblem | undefined;

/** What a user should know of a cell that is stored as `value`. */
export type CellWarning = (cell: string, value: string) => CellProblem | undefined;

const NOT_BOOLEAN: CellProblem = { code: 'invalid_boolean', reason: orMissing(phrase('values.notBoolean')) };
const NOT_UUID: CellProblem = { code: 'invalid_uuid', reason: orMissing(phrase('values.notUuid')) };
const NOT_JSON: CellProblem = { code: 'invalid_json', reason: phrase('values.notJson') };

export function readBoolean(cell: string): Reading {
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

function andThen(reading: Reading, next: (value: string) => Reading): Reading {
  return typeof reading === 'string' ? next(reading) : reading;
}

/** Reads a file's cells as typed values, by conventions that are settled column by column. */
export class CellReaders {
  readonly conventions: Conventions;
  readonly mangled: MangledColumns;
  readonly #file: Table;
  readonly #declared: FileOptions;
  readonly #clock: Clock;

  /** `databaseZone` is that of times without one, unless `time_zone` is declared. */
  constructor(file: Table, declared: FileOptions, databaseZone?: string) {
    this.mangled = new MangledColumns(file);
    this.#file = file;
    this.#declared = declared;
    this.#clock = new Clock(declared.time_zone, databaseZone);
    this.conventions = new Conventions(file, declared);
  }

  /** Readers for a look at columns that are not imported. What they find has no effect on these. */
  apart(): CellReaders {
    return new CellReaders(this.#file, this.#declared);
  }

  /** Reads each element as a cell of that type, and judges it with `test`. */
  arrayReader(index: number, elementType: ValueType, test?: ValueTest): CellReader {
    return this.#compoundReader(index, ARRAY_SYNTAX, elementType, test);
  }

  /** Reads each bound as a cell of that type, and judges it with `test`. */
  rangeReader(index: number, boundType: ValueType, test?: ValueTest): CellReader {
    return this.#compoundReader(index, RANGE_SYNTAX, boundType, test);
  }

  #compoundReader(index: number, syntax: CompoundSyntax, type: ValueType, test?: ValueTest): CellReader {
    this.conventions.holdsCompounds(index, syntax);
    const read = this.reader(index, type);
    return (cell, isNumeric) => {
      const compound = syntax.parse(cell);
      if (!compound) return syntax.problem;
      const values: string[] = [];
      for (const member of compound.members) {
        const value = read(member.text, isNumeric || member.isNumeric);
        if (typeof value !== 'string') return value;
        const problem = test?.(value);
        if (problem) return problem;
        values.push(value);
      }
      return compound.write(values);
    };
  }

  reader(index: number, type: ValueType): CellReader {
    const { conventions, mangled } = this;
    const clock = this.#clock;
    switch (type) {
      case 'text':
        conventions.holdsText(index);
        return mangled.textReader(index);
      case 'boolean':
        return readBoolean;
      case 'uuid':
        return readUuid;
      case 'json':
        return readJson;
      case 'time':
        return (cell) => andThen(readTime(cell), (time) => clock.localTime(time));
      case 'timetz':
        return (cell) => andThen(readTime(cell), (time) => clock.zonedTime(time));
      case 'longitude':
      case 'latitude': {
        const read: CellReader = (cell) => readDegrees(cell, type, this.#declared.hemisphere_o);
        return mangled.numberReader(index, conventions.degreesReader(index, read));
      }
      case 'number':
        return mangled.numberReader(index, conventions.numberReader(index, readNumber));
      case 'integer':
        return mangled.numberReader(index, conventions.numberReader(index, readInteger));
      case 'date':
        return conventions.dateReader(index, readDate);
      case 'timestamp':
      case 'timestamptz': {
        const place = (moment: string): Reading =>
          type === 'timestamp' ? clock.localMoment(moment) : clock.instant(moment);
        return conventions.dateReader(index, (cell, order) => andThen(readTimestamp(cell, order), place));
      }
    }
  }

  /** For an array or a range whose members have that type. */
  membersWarning(of: 'array' | 'range', type: ValueType): CellWarning | undefined {
    const warn = this.warning(type);
    const { parse } = of === 'array' ? ARRAY_SYNTAX : RANGE_SYNTAX;
    if (!warn) return undefined;
    return (cell, literal) => {
      const values = parse(literal)?.members ?? [];
      return parse(cell)
        ?.members.map(({ text }, at) => warn(text, values[at]?.text ?? ''))
        .find(Boolean);
    };
  }

  /** Undefined for the types whose cells never need a warning. */
  warning(type: ValueType): CellWarning | undefined {
    if (type === 'timestamptz') return (cell, value) => this.#clock.instantWarning(cell, value);
    return type === 'date' ? (cell, value) => this.#clock.dateWarning(cell, value) : undefined;
  }
}
