import type { Transaction } from '../../database/database.ts';
import { identifier, select } from '../../database/sql.ts';
import type { Rule } from '../../projects/action.ts';
import { type Check, checkOfRule, NO_SUBJECT, type Subject } from '../check/checks.ts';
import type { RowTest } from '../check/row-tests.ts';
import type { OpenedFile } from '../open/open-file.ts';
import { DATE, NUMBER } from '../plan/cell-types.ts';
import type { GeometryPlan } from '../plan/geometry-plan.ts';
import type { SlotList } from '../plan/slot-list.ts';
import { GEOMETRY_SLOT, subjectOf } from '../plan/slots.ts';
import { type Parent, parentKeySql } from '../plan/tie.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { castSql, type StagedRows, unlessUnreadableSql } from '../stage/staged-rows.ts';
import { STAGED } from '../work-tables.ts';
import { compileRule } from './compile.ts';
import { RuleFailure } from './rule-failure.ts';

/** The plan so far. */
export interface RuleContext {
  settings: ResolvedSettings;
  parent?: Parent;
  opened: OpenedFile;
  geometry?: GeometryPlan;
  /** Gains the columns that only rules use. */
  slots: SlotList;
}

/** A column of the row `o`. Its SQL is asked for after staging, when it is known which slots are all readable. */
interface Binding {
  sql(rows: StagedRows): string;
  slotId?: number;
  subject?: Subject;
}

interface Source {
  types: string[];
  bind(type: string): Binding;
}

function geometrySource({ settings, opened, geometry, slots }: RuleContext, name: string): Source | undefined {
  if (!geometry) return undefined;
  const sourceOf = (types: string[], value: string): Source => ({
    types,
    bind: (type) => ({ sql: () => `(${value})::${type}`, slotId: GEOMETRY_SLOT, subject: geometry.subject }),
  });
  if (name === 'geom' || name === geometry.target.column.name) return sourceOf(['geometry'], STAGED.geometry);
  if ((name !== 'longitude' && name !== 'latitude') || slots.byName.has(name)) return undefined;
  const axis = name === 'longitude' ? 'x' : 'y';
  if (geometry.input.kind !== 'wkt') return sourceOf(['numeric', 'text'], `${STAGED.alias}._${axis}::text`);
  if (opened.headers.has(name)) return undefined;
  const centre = `ST_Transform(ST_Centroid(${STAGED.geometry}), ${settings.source_srid ?? 4326})`;
  return sourceOf(['numeric', 'text'], `ST_${axis}(${centre})::text`);
}

function parentSource({ settings, parent }: RuleContext, name: string): Source | undefined {
  if (!parent || name !== settings.parent?.name) return undefined;
  const types = [...new Set([settings.parent.castType, 'text'])];
  return { types, bind: (type) => ({ sql: () => parentKeySql(parent, type) }) };
}

function fileSource({ opened, slots }: RuleContext, rule: Check, name: string): Source | undefined {
  if (!opened.headers.has(name)) return undefined;
  const known = slots.byName.get(name)?.cellType.sqlType ?? 'text';
  return {
    types: known === 'text' ? ['text', NUMBER.sqlType, DATE.sqlType] : [known, 'text'],
    bind(type) {
      const main = slots.named(name);
      // Where only this rule takes the column for a number or a date, a cell that is none breaks this rule.
      const hasOwnType = type !== 'text' && type !== known;
      const cellType = type === NUMBER.sqlType ? NUMBER : DATE;
      const slot = hasOwnType ? slots.add(name, cellType, { rule }) : main;
      return { sql: (rows) => castSql(rows, slot, type), slotId: slot.id, subject: subjectOf(slot) };
    },
  };
}

async function testOfRule(transaction: Transaction, context: RuleContext, rule: Rule): Promise<RowTest> {
  const check = checkOfRule(rule);
  const sourceOf = (name: string): Source | undefined =>
    parentSource(context, name) ?? geometrySource(context, name) ?? fileSource(context, check, name);
  const { verdictSql, columns } = await compileRule(transaction, rule, (name) => sourceOf(name)?.types);
  const bindings = columns.map(({ name, alias, type }) => ({ alias, ...(sourceOf(name) as Source).bind(type) }));
  // An unreadable cell has been reported already, and nothing true can be said of it. Format rules want to see it.
  const slotIds = bindings
    .flatMap(({ slotId }) => slotId ?? [])
    .filter((id) => rule.criteria_type !== 'format' || id === GEOMETRY_SLOT);
  return {
    check,
    subject: bindings.find(({ subject }) => subject)?.subject ?? NO_SUBJECT,
    failure: (error) => new RuleFailure(rule, error),
    sql(rows) {
      const row = select({ columns: bindings.map(({ alias, sql }) => `${sql(rows)} AS ${identifier(alias)}`) });
      const mayBeUnreadable = slotIds.filter((id) => id === GEOMETRY_SLOT || rows.slotsWithUnreadable.has(id));
      return select({ columns: { ok: unlessUnreadableSql(mayBeUnreadable, verdictSql) }, from: `(${row}) AS o` });
    },
  };
}

export async function ruleTests(transaction: Transaction, context: RuleContext, rules: Rule[]): Promise<RowTest[]> {
  const tests: RowTest[] = [];
  for (const rule of rules) tests.push(await testOfRule(transaction, context, rule));
  return tests;
}
