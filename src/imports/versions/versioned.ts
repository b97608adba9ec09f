// What an export holds of each row, and so what its `row_version` stands for.
import { hash } from 'node:crypto';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { HASH_LENGTH, KEY_HASH_LENGTH, type RowVersion } from '../../tabular/export/row-version.ts';
import { UNSETTLED } from '../../tabular/values/problem.ts';
import type { CellReaders } from '../../tabular/values/readers.ts';
import { fingerprintSql } from '../history/row-identity.ts';
import { cellTypeOf } from '../plan/cell-types.ts';
import { columnsFromFile, namesFromFile } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';

type Cell = string | null | undefined;
/** Gives one text for all the ways in which a program may write a cell back. Undefined until the file is surveyed. */
type Speller = (cell: string) => string | undefined;

export const HASH_MODULUS = 16 ** HASH_LENGTH;
/** What LibreOffice keeps of a float. */
const FLOAT_DIGITS = 15;
const NUMBER = /^-?\d+([.,]\d+)?(e[-+]?\d+)?$/i;
const COORDINATE = /-?\d[\d.]*(e[-+]?\d+)?/gi;

export function isHiddenField({ layer }: LayerData, { name }: { name: string }): boolean {
  return layer.protection.hiddenFields.includes(name);
}

/** A hidden field is among them only when rows are found by it. It is then encrypted. */
export function exportedNames(settings: ResolvedSettings): string[] {
  const withheld = settings.described.filter(({ isWithheld }) => isWithheld).map(({ name }) => name);
  return namesFromFile(settings).filter((name) => !withheld.includes(name));
}

/** `RowVersion.stored`, of the table's row `alias`. It tells nothing of a hidden field. */
export function storedHashSql(target: LayerData, settings: ResolvedSettings, alias: string): string {
  const shown = columnsFromFile(settings).filter((column) => !isHiddenField(target, column));
  const columns = settings.geometry ? [...shown, settings.geometry.column] : shown;
  return `left(md5(${fingerprintSql(columns, alias)}::text), ${HASH_LENGTH})`;
}

function textSpelling(cell: string): string {
  return cell.replace(/\r\n?/g, '\n');
}

function floatSpelling(cell: string): string {
  return NUMBER.test(cell) ? Number(cell.replace(',', '.')).toPrecision(FLOAT_DIGITS) : cell;
}

/** Every digit counts, however long the number is. */
function exactSpelling(cell: string): string {
  if (!NUMBER.test(cell) || /e/i.test(cell)) return floatSpelling(cell);
  const digits = cell.replace(/\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
  return digits.length > FLOAT_DIGITS ? `${floatSpelling(cell)} ${digits}` : floatSpelling(cell);
}

/** Each format writes a shape its own way, but with the same numbers. */
function shapeSpelling(cell: string): string {
  if (NUMBER.test(cell)) return floatSpelling(cell);
  const numbers = cell.replace(/^SRID=\d+;/, '').match(COORDINATE);
  return numbers?.map(floatSpelling).join(' ') ?? '';
}

function spellerOf(column: Column, index: number, readers: CellReaders): Speller {
  const { type } = cellTypeOf(column);
  if (column.baseType.startsWith('float')) return floatSpelling;
  if (type === 'integer' || type === 'number') return exactSpelling;
  if (type !== 'boolean' && type !== 'date' && type !== 'time' && type !== 'timestamp') return textSpelling;
  const read = readers.reader(index, type);
  return (cell) => {
    const reading = read(cell);
    if (reading === UNSETTLED) return undefined;
    return typeof reading === 'string' ? reading : cell;
  };
}

/** Hashes a row's cells: when they are exported, and when they come back. */
export class CellHasher {
  readonly #fields: { index: number; isKey: boolean; spell: Speller }[];
  readonly #isShapeInKey: boolean;

  /** `indexOf` gives a name's place among a row's cells. One that the file lacks counts as empty. */
  constructor(
    target: LayerData,
    settings: ResolvedSettings,
    readers: CellReaders,
    indexOf: (name: string) => number | undefined,
  ) {
    this.#fields = exportedNames(settings).map((name) => {
      const index = indexOf(name) ?? -1;
      const column = target.table.columns.find((candidate) => candidate.name === name);
      const isKey = !!column && settings.matchColumns.includes(column);
      return { index, isKey, spell: column ? spellerOf(column, index, readers) : textSpelling };
    });
    this.#isShapeInKey = !!settings.geometry && settings.matchColumns.includes(settings.geometry.column);
  }

  /** `shape` are the geometry's cells. Undefined when the file has to be surveyed first. */
  hashesOf(cells: readonly Cell[], shape: readonly Cell[]): Pick<RowVersion, 'cells' | 'key'> | undefined {
    const place = shape.map((cell) => shapeSpelling(cell ?? '')).join(' ');
    let all = place;
    let key = this.#isShapeInKey ? place : '';
    for (const { index, isKey, spell } of this.#fields) {
      const cell = cells[index] ?? null;
      const spelling = cell === null ? null : spell(cell);
      if (spelling === undefined) return undefined;
      // No cell holds a NUL.
      const part = spelling === null ? '\0' : `\0=${spelling}`;
      all += part;
      if (isKey) key += part;
    }
    return { cells: hash('sha1', all).slice(0, HASH_LENGTH), key: hash('sha1', key).slice(0, KEY_HASH_LENGTH) };
  }
}
