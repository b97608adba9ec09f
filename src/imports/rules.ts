import type { Transaction } from '../database/database.ts';
import { identifier, literal } from '../database/sql.ts';
import type { Rule } from '../projects/action.ts';
import { checkOfRule, NO_SUBJECT, type Subject } from './checks.ts';
import { DATE, NUMBER } from './column-types.ts';
import type { Plan } from './plan.ts';
import type { RowTest } from './row-tests.ts';
import { compileRule, ruleFailure, twinName, verdictSql } from './rule-compiler.ts';
import { GEOMETRY_SLOT, isUnreadableSql } from './slots.ts';

/** A column of the row `o`. Its SQL is asked for after staging, when it is known which slots are all readable. */
interface Binding {
  sql(): string;
  slotId?: number;
  subject?: Subject;
}

interface Source {
  types: string[];
  bind(type: string): Binding;
}

function derivedSource(plan: Plan, name: string): Source | undefined {
  const { settings, columns, parent } = plan.input;
  if (parent && name === settings.parent?.name) {
    const types = [...new Set([settings.parent.castType, 'text'])];
    return { types, bind: (type) => ({ sql: () => `${literal(parent.id)}::${type}` }) };
  }
  if (!plan.geometry) return undefined;
  const ofGeometry = (types: string[], sql: string): Source => ({
    types,
    bind: (type) => ({ sql: () => `(${sql})::${type}`, slotId: GEOMETRY_SLOT, subject: plan.geometry?.subject }),
  });
  if (name === 'geom' || name === settings.geometry?.column.name) return ofGeometry(['geometry'], 's._geom');
  if ((name !== 'longitude' && name !== 'latitude') || plan.knownSlot(name)) return undefined;
  const axis = name === 'longitude' ? 'x' : 'y';
  if (columns.geometry?.kind !== 'wkt') return ofGeometry(['numeric', 'text'], `s._${axis}::text`);
  const point = `ST_Transform(ST_Centroid(s._geom), ${settings.source_srid ?? 4326})`;
  return columns.has(name) ? undefined : ofGeometry(['numeric', 'text'], `ST_${axis}(${point})::text`);
}

function fileSource(plan: Plan, rule: RowTest['check'], name: string): Source | undefined {
  if (!plan.input.columns.has(name)) return undefined;
  const known = plan.knownSlot(name)?.cellType.sqlType ?? 'text';
  return {
    types: known === 'text' ? ['text', NUMBER.sqlType, DATE.sqlType] : [known, 'text'],
    bind(type) {
      let slot = plan.slotNamed(name);
      if (type !== 'text' && type !== known) {
        // Only this rule takes the column for a number or a date, so a cell that is none breaks this rule.
        slot = plan.slots.add(slot.index, type === NUMBER.sqlType ? NUMBER : DATE);
        slot.rule = rule;
      }
      return { sql: () => slot.castSql(type), slotId: slot.id, subject: slot.subject };
    },
  };
}

async function testOfRule(transaction: Transaction, plan: Plan, rule: Rule): Promise<RowTest> {
  const check = checkOfRule(rule);
  const sourceOf = (name: string): Source | undefined => derivedSource(plan, name) ?? fileSource(plan, check, name);
  const { condition, types, twins } = await compileRule(transaction, rule, (name) => sourceOf(name)?.types);
  const bind = (name: string, type: string, alias: string) => ({ alias, ...(sourceOf(name) as Source).bind(type) });
  const bindings = [
    ...[...types].map(([name, type]) => bind(name, type, name)),
    ...[...twins].map((name) => bind(name, 'text', twinName(name))),
  ];
  // An unreadable cell has been reported already, and nothing true can be said of it. Format rules want to see it.
  const slotIds = bindings
    .flatMap(({ slotId }) => slotId ?? [])
    .filter((id) => rule.criteria_type !== 'format' || id === GEOMETRY_SLOT);
  return {
    check,
    subject: bindings.find(({ subject }) => subject)?.subject ?? NO_SUBJECT,
    failure: (error) => ruleFailure(rule, error),
    sql() {
      const row = bindings.map(({ alias, sql }) => `${sql()} AS ${identifier(alias)}`);
      const verdict = verdictSql(rule, condition);
      const guarded =
        slotIds.length > 0 ? `CASE WHEN ${isUnreadableSql(slotIds)} THEN true ELSE ${verdict} END` : verdict;
      return `SELECT ${guarded} AS ok FROM (SELECT ${row.join()}) o`;
    },
  };
}

/** Compiles the editor's rules before the file is read, and adds to the plan the columns that they use. */
export async function ruleTests(transaction: Transaction, plan: Plan): Promise<RowTest[]> {
  const tests: RowTest[] = [];
  for (const rule of plan.sqlRules) tests.push(await testOfRule(transaction, plan, rule));
  return tests;
}
