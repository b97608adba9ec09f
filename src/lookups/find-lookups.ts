// Which fields have a list: by the action's `lookups`, else by the form's widget, else by the column's enum.
import { Failure } from '../common/failure.ts';
import { SqlError } from '../database/database.ts';
import type { ExpressionContext } from '../layers/expression-scope.ts';
import type { Field } from '../layers/fields.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Entry, Lookup, TableList } from './lookup.ts';
import { type DeclaredLookup, declaredSource, widgetSource } from './sources.ts';
import { firstEntries } from './table-entries.ts';
import { type TableSource, tableListOf } from './table-list.ts';

type ListedField = Field & { readonly lookup?: DeclaredLookup };

/** An import's `ResolvedSettings` are such. */
export interface LookupSettings {
  /** For whom the lists are read. */
  readonly context: ExpressionContext;
  readonly form: 'enforce' | 'warn' | 'ignore';
  readonly described: readonly ListedField[];
}

/** What a lookup has before its list is known. */
type Basis = Pick<Lookup, 'target' | 'column' | 'allowsSeveral' | 'severity'>;

function sourceWording({ data, key, labelColumns, labelExpression, filter }: TableSource): Wording {
  const parameters = {
    table: data.layer.title,
    key,
    labels: [labelExpression ?? [], labelColumns].flat().join(', ') || key,
  };
  return filter
    ? phrase('lookups.fromFilteredTable', { ...parameters, filter })
    : phrase('lookups.fromTable', parameters);
}

/** A table that our role may not read shows here, and not in the middle of an import. */
async function requireReadable(list: TableList): Promise<void> {
  try {
    await firstEntries(list, 0, {});
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    throw new Failure('invalid_project', phrase('lookups.refused', { code: error.sqlState }), { cause: error });
  }
}

async function tableLookup(context: ExpressionContext, basis: Basis, source: TableSource): Promise<Lookup> {
  const { target } = basis;
  const { list, gaps } = await tableListOf(context, target, source);
  await requireReadable(list);
  // A row may refer to another that the same file adds.
  const isOpen = source.data.database === target.database && source.data.table.sql === target.table.sql;
  return { ...basis, source: sourceWording(source), list, isOpen, gaps };
}

function unreadable(basis: Basis, reason: Wording): Lookup {
  return { ...basis, source: '', isOpen: true, gaps: [phrase('lookups.unreadable', { reason })] };
}

/** The form may be out of date, or name a layer that is not in PostGIS. That stops no import, but each one says so. */
async function orUnreadable(basis: Basis, find: () => Promise<Lookup>): Promise<Lookup> {
  try {
    return await find();
  } catch (error) {
    // A database that is down must not switch off a list that is enforced.
    if (!(error instanceof Failure) || (error.status > 500 && basis.severity === 'error')) throw error;
    return unreadable(basis, error.detail);
  }
}

function fixedLookup(basis: Basis, source: Wording, entries: Entry[], isOpen: boolean): Lookup {
  return { ...basis, source, list: { kind: 'fixed', entries }, isOpen, gaps: [] };
}

async function declaredLookup(
  context: ExpressionContext,
  basis: Basis,
  { name, labels, lookup }: ListedField,
): Promise<Lookup> {
  try {
    const isReadable = labels?.kind === 'layer' && labels.layer.source.kind === 'postgres';
    const ofWidget = isReadable ? await widgetSource(context, labels) : undefined;
    const source = await declaredSource(context, basis.target, lookup as DeclaredLookup, ofWidget);
    return await tableLookup(context, { ...basis, severity: 'error' }, source);
  } catch (error) {
    if (!(error instanceof Failure) || error.status > 500) throw error;
    const detail = phrase('lookups.badSetting', { field: name, reason: error.detail });
    throw new Failure('invalid_action', detail, { cause: error });
  }
}

async function lookupOf(
  target: LayerData,
  { context, form }: LookupSettings,
  field: ListedField,
): Promise<Lookup | undefined> {
  const { column, labels } = field;
  const allowsSeveral = column.members?.of === 'array' || (labels?.kind === 'layer' && labels.allowsSeveral);
  const basis: Basis = { target, column, allowsSeveral, severity: form === 'enforce' ? 'error' : 'warning' };
  if (field.lookup) return declaredLookup(context, basis, field);
  if (!labels) return undefined;
  if (labels.kind === 'broken') return unreadable(basis, labels.reason);
  if (labels.kind === 'layer') {
    return orUnreadable(basis, async () => tableLookup(context, basis, await widgetSource(context, labels)));
  }
  const entries = labels.entries.map(({ key, label }) => ({ key: key ?? '', labels: [label] }));
  if (labels.origin === 'enum')
    return fixedLookup({ ...basis, severity: 'error' }, phrase('lookups.fromEnum'), entries, true);
  return fixedLookup(basis, phrase('lookups.fromValueMap'), entries, column.baseType === 'bool');
}

/** By field, for those of these names that have a list. Call it outside a transaction. */
export async function lookupsOf(
  target: LayerData,
  settings: LookupSettings,
  names: readonly string[] = settings.described.map(({ name }) => name),
): Promise<Map<string, Lookup>> {
  const lookups = new Map<string, Lookup>();
  for (const field of settings.described.filter(({ name }) => names.includes(name))) {
    const lookup = await lookupOf(target, settings, field);
    if (lookup) lookups.set(field.name, lookup);
  }
  return lookups;
}
