import { literal } from '../database/sql.ts';
import type { LayerData, RowLimit } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { FileOptions, Rule } from '../projects/action.ts';
import type { Table } from '../tabular/table.ts';
import { CellReaders } from '../tabular/values/readers.ts';
import { isGeographic } from './area.ts';
import { builtIn, type Check, checkOfRule, Faults } from './checks.ts';
import { type CellType, cellTypeOf, GIVEN_TYPES, isText, TEXT } from './column-types.ts';
import type { ColumnMap } from './columns.ts';
import { GeometryReader } from './geometry.ts';
import { RepeatSieve } from './repeat-sieve.ts';
import { givenTypeCall, notNullColumn } from './rule-text.ts';
import { columnsFromFile, type ResolvedSettings } from './settings.ts';
import { type Slot, Slots } from './slots.ts';

/** The clicked feature that rows are tied to. Its shape is hex EWKB. */
export interface Parent {
  id: string;
  shape: string | null;
}

export interface PlanInput {
  target: LayerData;
  settings: ResolvedSettings;
  table: Table;
  columns: ColumnMap;
  requested: FileOptions;
  nesting: number;
  parent?: Parent;
  /** The rows that the user may change. */
  editable?: RowLimit;
}

export type Tie = Pick<PlanInput, 'target' | 'settings' | 'parent'>;

/** What is read from which column of the file, and how a staged row `s` gives each value in SQL. */
export class Plan {
  readonly input: PlanInput;
  readonly slots: Slots;
  readonly faults = new Faults();
  readonly readers: CellReaders;
  readonly geometry?: GeometryReader;
  readonly sourceSrid: number;
  readonly idSlot?: Slot;
  /** The slots of the columns on which rows meet. */
  readonly matchSlots: Slot[];
  readonly idSieve: RepeatSieve;
  readonly keySieve: RepeatSieve;
  /** The rules that the database has to evaluate. Plain format rules are settled while reading. */
  readonly sqlRules: Rule[];
  readonly #named = new Map<string, Slot>();

  constructor(input: PlanInput) {
    const { settings, table, columns, requested, nesting } = input;
    this.input = input;
    this.slots = new Slots(table);
    this.readers = new CellReaders(table, { ...settings, ...requested });
    const declaredSrid = requested.source_srid ?? table.geometry?.srid;
    this.sourceSrid = declaredSrid ?? settings.source_srid ?? 4326;
    if (settings.geometry && columns.geometry) {
      const prefersDegrees = !!table.geometry && declaredSrid === undefined;
      const source = {
        input: columns.geometry,
        target: settings.geometry,
        table,
        srid: this.sourceSrid,
        prefersDegrees,
        nesting,
      };
      this.geometry = new GeometryReader(source, this.readers, this.faults);
    }

    const formats = settings.rules.flatMap((rule) => this.#asFormat(rule) ?? []);
    this.sqlRules = settings.rules.filter((rule) => !this.#asFormat(rule));
    for (const column of columnsFromFile(settings)) this.#addColumn(column, formats);
    for (const { name, cellType, check } of formats) {
      const main = this.#named.get(name);
      if (main?.rule === check) continue;
      const slot = this.#addSlot(name, cellType);
      slot.rule = check;
      slot.shownBy = main;
      if (!main) this.#named.set(name, slot);
    }
    if (settings.unique_id_field) {
      this.idSlot = this.slotNamed(settings.unique_id_field);
      this.idSlot.required = builtIn(
        'not_null',
        'missing_id',
        `"${this.idSlot.header}" is empty, but it names each row`,
      );
    }
    this.matchSlots = settings.matchColumns.flatMap(({ name }) => this.knownSlot(name) ?? []);
    this.idSieve = new RepeatSieve(this.idSlot ? [this.idSlot] : []);
    this.keySieve = new RepeatSieve(this.matchSlots.filter((slot) => slot.column));
  }

  /** The slot of a name that the file has. It is read as text unless something says more. */
  slotNamed(name: string): Slot {
    const slot = this.#named.get(name) ?? this.#addSlot(name, TEXT);
    this.#named.set(name, slot);
    return slot;
  }

  knownSlot(name: string): Slot | undefined {
    return this.#named.get(name);
  }

  /** The columns that a write fills. */
  get written(): Column[] {
    const { fields, geometry, parent } = this.input.settings;
    return [...fields, ...(geometry ? [geometry.column] : []), ...(parent ? [parent] : [])];
  }

  valueSql(column: Column): string {
    const { settings, parent } = this.input;
    if (column === settings.geometry?.column) return column.baseType === 'geography' ? 's._geom::geography' : 's._geom';
    if (column === settings.parent) return `${literal(parent?.id ?? '')}::${column.castType}`;
    const slot = this.slotNamed(column.name);
    // A text that only breaks a warning's format is still stored as it came.
    return isText(column) ? `${slot.textSql}::${column.castType}` : slot.castSql(column.castType);
  }

  /** What reports call the row. */
  get idSql(): string {
    return this.idSlot ? `coalesce(left(${this.idSlot.textSql}, 200), 'line ' || s._line)` : 's._line::text';
  }

  #asFormat(rule: Rule): { name: string; cellType: CellType; check: Check } | undefined {
    const call = rule.join_table ? undefined : givenTypeCall(rule.condition);
    const cellType = call && GIVEN_TYPES.get(call.type);
    if (!cellType || !this.input.columns.has(call.name)) return undefined;
    return { name: call.name, cellType, check: checkOfRule(rule) };
  }

  #addColumn(column: Column, formats: { name: string; cellType: CellType; check: Check }[]): void {
    const { settings, target } = this.input;
    const format = isText(column) ? formats.find(({ name }) => name === column.name) : undefined;
    const slot = this.#addSlot(column.name, format?.cellType ?? cellTypeOf(column));
    slot.column = column;
    slot.rule = format?.check;
    const isRuled = settings.rules.some(
      (rule) => rule.severity === 'error' && notNullColumn(rule.condition) === column.name,
    );
    // A trigger may fill the column, so there the table has the last word.
    if (column.notNull && !isRuled && !target.table.hasTriggers) {
      slot.required = builtIn('not_null', 'not_null', `"${slot.header}" is empty, but the table needs a value`);
    }
    this.#named.set(column.name, slot);
  }

  #addSlot(name: string, cellType: CellType): Slot {
    const { columns } = this.input;
    const index = columns.take(name) as number;
    const input = columns.geometry;
    const isDegrees = cellType.type === 'number' && input?.kind === 'lonlat' && isGeographic(this.sourceSrid);
    const axis = isDegrees
      ? (['longitude', 'latitude'] as const).find((candidate) => input[candidate] === index)
      : undefined;
    return this.slots.add(index, axis ? { ...cellType, type: axis } : cellType);
  }
}
