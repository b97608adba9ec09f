import { quotedList } from '../common/citing.ts';
import { sqlFile } from '../database/sql-file.ts';
import type { ImportField } from '../imports/settings/fields.ts';
import { resolveSettings } from '../imports/settings/resolve.ts';
import type { ExpressionContext } from '../layers/expression-scope.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { Action, ImportSettings } from '../projects/action.ts';
import type { Layer } from '../projects/project.ts';
import { headerKey } from '../tabular/headers.ts';
import { plainName } from './create-table.ts';
import { matchFields, type Sample } from './sample.ts';

export function draftNames({ name }: Layer): [importName: string, validateName: string] {
  return [`import_${plainName(name)}`, `validate_${plainName(name)}`];
}

/** The fields that an import without settings reads from a file. */
async function fieldsOfBareImport(context: ExpressionContext, target: LayerData): Promise<ImportField[]> {
  const [name] = draftNames(target.layer);
  const bare: Action = {
    name,
    title: name,
    type: 'import',
    scope: 'layer',
    layers: [target.layer.id],
    options: {},
    inputs: {},
    callbacks: [],
    extra: {},
  };
  const { described } = await resolveSettings(context, bare, target);
  return described.filter(({ inFile }) => inFile);
}

/** The first of the table's keys that every file must give. */
async function keySettings({ database, table }: LayerData, fields: ImportField[]): Promise<ImportSettings> {
  const { rows } = await database.query<{ columns: string[] }>(sqlFile('authoring/keys'), [table.oid ?? 0]);
  const given = fields.filter(({ column, inFile }) => column.notNull && inFile === 'required').map(({ name }) => name);
  const key = rows.find(({ columns }) => columns.every((name) => given.includes(name)))?.columns;
  return { unique_id_field: key?.length === 1 ? key[0] : undefined, duplicate_check_fields: key };
}

/** Only what an import would not find by itself. */
function sampleSettings(
  { table: { geometry } }: LayerData,
  fields: ImportField[],
  sample: Sample,
): { settings: ImportSettings; notes: Phrase[] } {
  const { exact, guessed } = matchFields(fields, sample);
  const position = geometry && !sample.file.geometry ? Object.entries(sample.position) : [];
  const columns = [...guessed, ...position.filter(([name, header]) => headerKey(header) !== name)];
  const absent = fields.filter(({ name }) => !exact.has(name) && !guessed.has(name));
  const needed = absent.filter(({ inFile }) => inFile === 'required').map(({ name }) => name);

  const notes = [...guessed].map(([field, header]) => phrase('init.guessedHeader', { field, header }));
  if (needed.length > 0) notes.push(phrase('init.needed', { names: quotedList(needed), count: needed.length }));
  if (geometry && Object.keys(sample.position).length === 0) notes.push(phrase('init.noCoordinates'));
  if (geometry && sample.isProjected) notes.push(phrase('init.guessedCrs', { srid: geometry.srid }));
  const settings = {
    columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
    source_srid: sample.isProjected ? geometry?.srid : undefined,
  };
  return { settings, notes };
}

/**
 * An import and a validation that work as they are, and notes on what the editor should look at. They repeat nothing
 * that the form or the table says. Their titles are written in the language of `reader`.
 */
export async function draftActions(
  context: ExpressionContext,
  target: LayerData,
  sample?: Sample,
  reader: Reader = ENGLISH_READER,
): Promise<{ actions: object[]; notes: Phrase[] }> {
  const { layer } = target;
  const fields = await fieldsOfBareImport(context, target);
  const ofSample = sample && sampleSettings(target, fields, sample);
  const settings = { ...(await keySettings(target, fields)), ...ofSample?.settings };
  const [importName, validateName] = draftNames(layer);
  const actions = [
    {
      name: importName,
      title: render(phrase('init.importTitle', { layer: layer.title }), reader),
      type: 'import',
      scope: 'layer',
      layers: [layer.id],
      icon: 'icon-upload',
      import: Object.values(settings).some(Boolean) ? settings : undefined,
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
  return { actions, notes: ofSample?.notes ?? [] };
}
