import { quotedList } from '../common/citing.ts';
import { identifier } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { isOwnValue } from '../imports/settings/columns.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { type Column, takesPoints } from '../layers/table.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { ImportSettings, Rule } from '../projects/action.ts';
import type { Layer } from '../projects/project.ts';
import { plainName } from './create-table.ts';
import { matchFields, type Sample } from './sample.ts';

interface Constraint {
  name: string;
  /** Absent for a key. */
  condition: string | null;
  columns: string[];
}

/** Which of a table's columns the draft imports, and from which headers. */
interface Mapping {
  fields: string[];
  columns: Record<string, string>;
  notes: Phrase[];
}

export function draftNames({ name }: Layer): [importName: string, validateName: string] {
  return [`import_${plainName(name)}`, `validate_${plainName(name)}`];
}

/** The constraints that concern only these fields. */
async function constraintsOn({ database, table }: LayerData, fields: string[]): Promise<Constraint[]> {
  const { rows } = await database.query<Constraint>(sqlFile('authoring/constraints'), [table.oid ?? 0]);
  return rows.filter(({ columns }) => columns.every((name) => fields.includes(name)));
}

function rulesOf(
  { table }: LayerData,
  fields: string[],
  checks: Constraint[],
  reader: Reader,
): Omit<Rule, 'severity'>[] {
  const required = table.columns.filter(({ name, notNull }) => notNull && fields.includes(name));
  return [
    ...required.map(({ name }) => ({
      criteria_type: 'not_null' as const,
      code: `${plainName(name)}_given`,
      label: render(phrase('init.requiredLabel', { name }), reader),
      condition: `${identifier(name)} IS NOT NULL`,
    })),
    ...checks.map(({ name, condition }) => ({
      criteria_type: 'valid' as const,
      code: name,
      label: name.replaceAll('_', ' '),
      condition: condition as string,
    })),
  ];
}

const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
const needsValue = ({ notNull, hasDefault }: Column): boolean => notNull && !hasDefault;

function mapSample({ table: { geometry } }: LayerData, fillable: Column[], sample: Sample): Mapping {
  const { exact, guessed } = matchFields(namesOf(fillable), sample);
  const position = geometry && !sample.file.geometry ? sample.position : {};
  const columns = { ...Object.fromEntries([...exact, ...guessed]), ...position };
  const absent = fillable.filter(({ name }) => !Object.hasOwn(columns, name));
  const needed = namesOf(absent.filter(needsValue));
  const optional = namesOf(absent.filter((column) => !needsValue(column)));

  const notes = [...guessed].map(([field, header]) => phrase('init.guessedHeader', { field, header }));
  if (optional.length > 0)
    notes.push(phrase('init.notImported', { names: quotedList(optional), count: optional.length }));
  if (needed.length > 0) notes.push(phrase('init.needed', { names: quotedList(needed), count: needed.length }));
  if (geometry && Object.keys(sample.position).length === 0) notes.push(phrase('init.noCoordinates'));
  if (geometry && sample.isProjected) notes.push(phrase('init.guessedCrs', { srid: geometry.srid }));
  return { fields: namesOf(fillable).filter((name) => !optional.includes(name)), columns, notes };
}

function geometrySourceOf({ table: { geometry } }: LayerData, sample?: Sample): ImportSettings['geometry_source'] {
  if (!geometry) return 'none';
  const hasWktColumn = sample?.position.wkt && !sample.file.geometry;
  return hasWktColumn || !takesPoints(geometry.type) ? 'wkt' : 'lonlat';
}

async function draftSettings(
  target: LayerData,
  { fields, columns }: Mapping,
  sample: Sample | undefined,
  reader: Reader,
): Promise<object> {
  const { table } = target;
  const constraints = await constraintsOn(target, fields);
  const checks = constraints.filter(({ condition }) => condition !== null);
  const firstKey = constraints.find(({ condition }) => condition === null)?.columns;
  const neverNull = namesOf(table.columns.filter(({ notNull }) => notNull));
  const key = firstKey?.every((name) => neverNull.includes(name)) ? firstKey : undefined;
  const renamed = Object.entries(columns).filter(([name, header]) => name !== header);
  return {
    target_fields: fields,
    geometry_source: geometrySourceOf(target, sample),
    unique_id_field: key?.length === 1 ? key[0] : undefined,
    duplicate_check_fields: key,
    columns: renamed.length > 0 ? Object.fromEntries(renamed) : undefined,
    source_srid: sample?.isProjected ? table.geometry?.srid : undefined,
    rules: rulesOf(target, fields, checks, reader),
  };
}

/**
 * An import and a validation that work as they are, and notes on what the editor should look at.
 * Their titles and labels are written in the language of `reader`.
 */
export async function draftActions(
  target: LayerData,
  sample?: Sample,
  reader: Reader = ENGLISH_READER,
): Promise<{ actions: object[]; notes: Phrase[] }> {
  const { layer, table } = target;
  const isMadeByTable = (column: Column): boolean =>
    column.isSerial || (column.hasDefault && table.rowKeys.includes(column));
  const fillable = table.columns.filter((column) => isOwnValue(column) && !isMadeByTable(column));
  const mapping = sample ? mapSample(target, fillable, sample) : { fields: namesOf(fillable), columns: {}, notes: [] };
  const [importName, validateName] = draftNames(layer);
  const actions = [
    {
      name: importName,
      title: render(phrase('init.importTitle', { layer: layer.title }), reader),
      type: 'import',
      scope: 'layer',
      layers: [layer.id],
      icon: 'icon-upload',
      import: await draftSettings(target, mapping, sample, reader),
      callbacks: [{ method: 'zoom' }],
    },
    {
      name: validateName,
      title: render(phrase('init.validateTitle', { layer: layer.title }), reader),
      type: 'validate',
      scope: 'layer',
      layers: [layer.id],
      icon: 'icon-check',
      import: importName,
    },
  ];
  return { actions, notes: mapping.notes };
}
