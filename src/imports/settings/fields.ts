// Merges the action's settings into the description of each field.

import { describeFields, type Field } from '../../layers/fields.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import type { ImportSettings } from '../../projects/action.ts';
import type { Project } from '../../projects/project.ts';
import { isOwnValue } from './columns.ts';
import { type Context, columnNamed, refuse } from './context.ts';

export type FormUse = NonNullable<ImportSettings['form']>;

/** A field as one import sees it. Its `default` is set only where the import applies it. */
export interface ImportField extends Field {
  /** Whether a file must have it. Absent for a field that is not read from the file. */
  readonly inFile?: 'required' | 'optional';
  /** It is read from a file, but hidden from users, and no key. So an export leaves it out. */
  readonly isWithheld?: boolean;
  /** Its expression in `computed_fields`. */
  readonly computed?: string;
  /** Its entry in `lookups`. */
  readonly lookup?: NonNullable<ImportSettings['lookups']>[string];
}

export function formUseOf({ form, target_fields }: ImportSettings): FormUse {
  return form ?? (target_fields ? 'warn' : 'enforce');
}

function entryOf<Entry>(entries: Record<string, Entry> | undefined, name: string): Entry | undefined {
  return entries && Object.hasOwn(entries, name) ? entries[name] : undefined;
}

function checkComputedFields(context: Context): void {
  const { given, target } = context;
  for (const name of Object.keys(given.computed_fields ?? {})) {
    const path = ['computed_fields', name];
    const column = columnNamed(context, name, path);
    const namesRows = name === given.unique_id_field || name === given.parent_field;
    if (isOwnValue(column) && !column.isAlwaysIdentity && !namesRows) continue;
    refuse(context, path, phrase('form.notComputable', { name, layer: target.layer.title }));
  }
}

/** Every field of the table, with what the form and the action say of it but for `inFile`. */
export function describeImportFields(project: Project, context: Context): ImportField[] {
  const { given, target } = context;
  const formUse = formUseOf(given);
  checkComputedFields(context);
  for (const name of Object.keys(given.lookups ?? {})) columnNamed(context, name, ['lookups', name]);
  return describeFields(project, target, formUse !== 'ignore').map((field) => {
    const computed = entryOf(given.computed_fields, field.name);
    const takesDefault = formUse === 'enforce' && computed === undefined && isOwnValue(field.column);
    return {
      ...field,
      default: takesDefault && !field.column.isAlwaysIdentity ? field.default : undefined,
      computed,
      lookup: entryOf(given.lookups, field.name),
    };
  });
}

/** The fields that a user could fill in the form, and the one that names the rows. */
export function fillableFields({ given, target }: Context, described: readonly ImportField[]): string[] {
  const isFillable = ({ name, column, isHidden, isEditable }: ImportField): boolean =>
    !isHidden && isEditable && !column.isSerial && !target.layer.protection.hiddenFields.includes(name);
  const isKey = ({ name }: ImportField): boolean =>
    name === given.unique_id_field || !!given.duplicate_check_fields?.includes(name);
  const own = described.filter(({ column }) => isOwnValue(column));
  return own.filter((field) => isFillable(field) || isKey(field)).map(({ name }) => name);
}

function needsValue({ column, constraints, default: formDefault }: ImportField, { given, target }: Context): boolean {
  if (given.import_type === 'update' || column.hasDefault || formDefault) return false;
  // A trigger may fill the column.
  if (column.notNull) return !target.table.hasTriggers;
  const isEnforced = formUseOf(given) === 'enforce';
  return isEnforced && constraints.some(({ kind, strength }) => kind === 'notNull' && strength === 'hard');
}

/** Says of each field whether a file must have it. `fields` are the columns that take a cell. */
export function withPresence(
  context: Context,
  described: readonly ImportField[],
  fields: readonly Column[],
): ImportField[] {
  const { given } = context;
  const keys = [given.unique_id_field, ...(given.duplicate_check_fields ?? [])];
  for (const [at, name] of (given.optional_fields ?? []).entries()) {
    const path = ['optional_fields', at];
    const isTarget = fields.includes(columnNamed(context, name, path));
    if (keys.includes(name)) refuse(context, path, phrase('form.keyNotOptional', { name }));
    if (!isTarget && !context.ofStoredRows) refuse(context, path, phrase('form.optionalNotTarget', { name }));
  }
  const isOptional = (field: ImportField): boolean => {
    if (given.optional_fields?.includes(field.name)) return true;
    return !given.target_fields && !keys.includes(field.name) && !needsValue(field, context);
  };
  return described.map((field) => {
    if (!fields.includes(field.column)) return field;
    const isWithheld = context.target.layer.protection.hiddenFields.includes(field.name) && !keys.includes(field.name);
    return { ...field, inFile: isOptional(field) ? 'optional' : 'required', isWithheld };
  });
}
