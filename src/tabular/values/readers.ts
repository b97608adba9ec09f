import type { FileOptions } from '../../projects/action.ts';
import type { Table } from '../table.ts';
import { readDegrees } from './coordinates.ts';
import { type DateConvention, dateEvidence, dateOrderOf, readDate, readTime, readTimestamp } from './dates.ts';
import { decimalEvidence, type NumberConvention, readInteger, readNumber } from './numbers.ts';
import type { CellProblem, Reading } from './problem.ts';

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

/** `isNumeric`: the file itself holds the cell as a number. May answer `UNSETTLED` until `survey` has run. */
export type CellReader = (cell: string, isNumeric?: boolean) => Reading;

const NOT_BOOLEAN: CellProblem = { code: 'invalid_boolean', reason: 'is not yes or no (true/false, oui/non, 1/0)' };
const NOT_UUID: CellProblem = { code: 'invalid_uuid', reason: 'is not a UUID' };
const NOT_JSON: CellProblem = { code: 'invalid_json', reason: 'is not JSON' };
const POINT: NumberConvention = { declared: '.' };

function readBoolean(cell: string): Reading {
  if (/^(true|t|yes|y|oui|o|vrai|on|1(\.0+)?)$/i.test(cell)) return 'true';
  return /^(false|f|no|n|non|faux|off|0(\.0+)?)$/i.test(cell) ? 'false' : NOT_BOOLEAN;
}

function readUuid(cell: string): Reading {
  const parts = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i.exec(
    cell.replace(/^\{(.*)\}$/, '$1'),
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

function verdict<Sign>(seen: Set<Sign>): Sign | 'none' | 'both' {
  return seen.size > 1 ? 'both' : ([...seen][0] ?? 'none');
}

/** Reads a table's cells as typed values, by conventions that are settled column by column. */
export class CellReaders {
  readonly #table: Table;
  readonly #options: Pick<FileOptions, 'decimal' | 'date_format'>;
  readonly #numbers = new Map<number, NumberConvention>();
  readonly #dates = new Map<number, DateConvention>();

  constructor(table: Table, options: Pick<FileOptions, 'decimal' | 'date_format'>) {
    this.#table = table;
    this.#options = options;
    if (options.date_format) dateOrderOf(options.date_format);
  }

  reader(index: number, type: ValueType): CellReader {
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
        this.#numberConvention(index);
        return (cell) => readDegrees(cell, type);
      case 'number':
      case 'integer': {
        const convention = this.#numberConvention(index);
        const read = type === 'integer' ? readInteger : readNumber;
        return (cell, isNumeric) => read(cell, isNumeric ? POINT : convention);
      }
      case 'date':
      case 'timestamp':
      case 'timestamptz': {
        const convention = this.#dateConvention(index);
        if (type === 'date') return (cell) => readDate(cell, convention);
        return (cell) => readTimestamp(cell, convention, type === 'timestamptz');
      }
    }
  }

  /** Reads the whole table once, for the cells that show how each column writes its numbers and dates. */
  async survey(): Promise<void> {
    const tally = <Convention, Sign>(
      conventions: Map<number, Convention>,
      evidence: (cell: string) => Sign | undefined,
    ) => [...conventions].map(([index, convention]) => ({ index, convention, evidence, seen: new Set<Sign>() }));
    const [numbers, dates] = [tally(this.#numbers, decimalEvidence), tally(this.#dates, dateEvidence)];
    for await (const batch of this.#table.rows()) {
      for (const { index, evidence, seen } of [...numbers, ...dates]) {
        for (const { cells, numeric, fault } of batch) {
          const cell = cells[index];
          const sign = cell && !fault && !numeric?.[index] && seen.size < 2 && evidence(cell);
          if (sign) (seen as Set<string>).add(sign);
        }
      }
    }
    // Semicolons usually mean that the comma is the decimal sign, and so that a point may part thousands.
    const signs = verdict(new Set(numbers.flatMap(({ seen }) => [...seen])));
    const pointByDefault = signs === '.' || (signs === 'none' && this.#table.detected.delimiter !== ';');
    for (const { convention, seen } of numbers) Object.assign(convention, { shown: verdict(seen), pointByDefault });
    for (const { convention, seen } of dates) convention.shown = verdict(seen);
  }

  #numberConvention(index: number): NumberConvention {
    const convention = this.#numbers.get(index) ?? { declared: this.#options.decimal };
    this.#numbers.set(index, convention);
    return convention;
  }

  #dateConvention(index: number): DateConvention {
    const format = this.#options.date_format;
    const convention = this.#dates.get(index) ?? { declared: format ? dateOrderOf(format) : undefined };
    this.#dates.set(index, convention);
    return convention;
  }
}
