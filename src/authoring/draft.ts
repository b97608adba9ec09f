import { quoted } from '../common/text.ts';
import { identifier } from '../database/sql.ts';
import { isOwnValue } from '../imports/settings.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { takesPoints } from '../layers/table.ts';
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

export function draftNames({ name }: Layer): [importName: string, validateName: string] {
  return [`import_${plainName(name)}`, `validate_${plainName(name)}`];
}

async function constraintsOf({ database, table }: LayerData): Promise<Constraint[]> {
  const { rows } = await database.query<Constraint>(
    `SELECT conname::text AS name, pg_get_expr(conbin, conrelid, true) AS condition,
       ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = conrelid AND attnum = ANY (conkey) ORDER BY attnum) AS columns
     FROM pg_constraint WHERE conrelid = $1 AND contype IN ('p', 'u', 'c') ORDER BY contype, conname`,
    [table.oid ?? 0],
  );
  return rows;
}

function rulesOf({ table }: LayerData, fields: string[], checks: Constraint[]): Omit<Rule, 'severity'>[] {
  const required = table.columns.filter(({ name, notNull }) => notNull && fields.includes(name));
  return [
    ...required.map(({ name }) => ({
      criteria_type: 'not_null' as const,
      code: `${plainName(name)}_given`,
      label: `${name} must be given`,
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

/** An import and a validation that work as they are, and notes on what the editor should look at. */
export async function draftActions(
  target: LayerData,
  sample?: Sample,
): Promise<{ actions: object[]; notes: string[] }> {
  const { layer, table } = target;
  const { geometry } = table;
  const notes: string[] = [];
  const fillable = table.columns.filter(
    (column) => isOwnValue(column) && !column.isSerial && !(column.hasDefault && table.rowKeys.includes(column)),
  );
  let fields = fillable.map(({ name }) => name);
  const columns: Record<string, string> = {};
  if (sample) {
    const { exact, guessed } = matchFields(fields, sample);
    Object.assign(
      columns,
      Object.fromEntries([...exact, ...guessed]),
      geometry && !sample.table.geometry && sample.position,
    );
    for (const [field, header] of guessed) notes.push(`Check the guess that "${field}" is the sample's "${header}".`);
    const absent = fillable.filter(({ name }) => !(name in columns));
    const [needed, optional] = [true, false].map((wanted) =>
      absent.filter(({ notNull, hasDefault }) => (notNull && !hasDefault) === wanted).map(({ name }) => name),
    ) as [string[], string[]];
    if (optional.length > 0) notes.push(`The sample has no ${quoted(optional)}, so they are not imported.`);
    if (needed.length > 0)
      notes.push(`The table needs ${quoted(needed)}, which the sample lacks. Map them in "columns".`);
    if (geometry && Object.keys(sample.position).length === 0)
      notes.push('No coordinates were recognised in the sample. Map them in "columns".');
    if (geometry && sample.isProjected)
      notes.push(`The sample's coordinates are not degrees. Check the guess that they are in EPSG:${geometry.srid}.`);
    fields = fields.filter((name) => !optional.includes(name));
  }
  const constraints = (await constraintsOf(target)).filter((constraint) =>
    constraint.columns.every((name) => fields.includes(name)),
  );
  const key = constraints.find(({ condition }) => condition === null)?.columns;
  const mapped = Object.entries(columns).filter(([name, header]) => name !== header);
  const isByWkt = !takesPoints(geometry?.type) || (sample?.position.wkt && !sample.table.geometry);
  const settings: Omit<ImportSettings, 'rules'> & { rules: object[] } = {
    target_fields: fields,
    geometry_source: !geometry ? 'none' : isByWkt ? 'wkt' : 'lonlat',
    unique_id_field:
      key?.length === 1 && table.columns.some(({ name, notNull }) => name === key[0] && notNull) ? key[0] : undefined,
    duplicate_check_fields: key?.every((name) => table.columns.some((column) => column.name === name && column.notNull))
      ? key
      : undefined,
    columns: mapped.length > 0 ? Object.fromEntries(mapped) : undefined,
    source_srid: sample?.isProjected ? geometry?.srid : undefined,
    rules: rulesOf(
      target,
      fields,
      constraints.filter(({ condition }) => condition !== null),
    ),
  };
  const [importName, validateName] = draftNames(layer);
  const place = { scope: 'layer', layers: [layer.id] };
  const actions = [
    {
      name: importName,
      title: `Import into ${layer.title}`,
      type: 'import',
      ...place,
      icon: 'icon-upload',
      import: settings,
      callbacks: [{ method: 'zoom' }],
    },
    {
      name: validateName,
      title: `Check ${layer.title}`,
      type: 'validate',
      ...place,
      icon: 'icon-check',
      import: importName,
    },
  ];
  return { actions, notes };
}
