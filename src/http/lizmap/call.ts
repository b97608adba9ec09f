// The action call. The same schema parses it and describes it in the OpenAPI document.
import { z } from 'zod';
import { fileOptionsOf } from '../../actions/file-options.ts';
import type { ActionCall } from '../../actions/request.ts';
import { Failure } from '../../common/failure.ts';
import { isObject } from '../../common/json.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import { phrase } from '../../messages/phrase.ts';
import { fileOptionsSchema } from '../../projects/action-schema.ts';
import { type Fields, parseJsonObject } from '../body.ts';
import { projectNameOf } from '../context.ts';

const text = z.union([z.string(), z.number()]).transform(String);

const flag = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z.union([z.boolean(), z.stringbool({ truthy: ['true', '1', 'on'], falsy: ['false', '0'] })]),
);

export const actionCallSchema = z.object({
  name: text.describe("The action's name"),
  layerId: text.nullish().describe("The layer's id. It may be left out when the action has one layer."),
  featureId: text.nullish().describe('The id of the feature, for an action at feature scope'),
  wkt: text.nullish().describe('A geometry in EPSG:4326'),
  mapCenter: text.nullish().describe('WKT in EPSG:4326'),
  mapExtent: text.nullish().describe('WKT in EPSG:4326'),
  options: z.record(z.string(), z.unknown()).nullish().describe("Values of the action's inputs"),
  partial: flag.nullish().describe('Import the valid rows, and leave out the others'),
  validate_only: flag.nullish().describe('Only check the file'),
});

const CALL_FIELDS = Object.keys(actionCallSchema.shape);

/** The reading settings that are objects, such as `columns`. */
const OBJECT_SETTINGS = Object.entries(fileOptionsSchema.shape)
  .filter(([, schema]) => schema.unwrap() instanceof z.ZodRecord)
  .map(([name]) => name);

/** An object comes as itself, as its JSON text, or as a form's `name[key]` fields. PHP sends an empty one as `[]`. */
function objectField(fields: Fields, name: string): Fields | undefined {
  const value = fields[name] ?? '';
  if (isObject(value)) return value;
  const json = typeof value === 'string' ? value : JSON.stringify(value);
  if (!['', '[]', 'null'].includes(json)) return parseJsonObject(json, name);
  const keys = Object.keys(fields).filter((key) => key.startsWith(`${name}[`) && key.endsWith(']'));
  if (keys.length === 0) return undefined;
  return Object.fromEntries(keys.map((key) => [key.slice(name.length + 1, -1), fields[key]]));
}

export function actionCallOf(fields: Fields): ActionCall {
  const { repository, project } = projectNameOf(fields);
  const given: Fields = {};
  for (const name of CALL_FIELDS) {
    // Lizmap's client sends null for what it does not use, and a form sends an empty text.
    if (fields[name] !== null && fields[name] !== '') given[name] = fields[name];
  }
  if (given.name === undefined) throw new Failure('invalid_request', phrase('http.noActionName'));
  given.options = objectField(fields, 'options');
  const call = parseOrFail(actionCallSchema, given, (explanation) => new Failure('invalid_request', explanation));
  const objects = Object.fromEntries(OBJECT_SETTINGS.map((name) => [name, objectField(fields, name)]));
  return {
    repository,
    project,
    name: call.name,
    layerId: call.layerId ?? undefined,
    featureId: call.featureId ?? undefined,
    wkt: call.wkt ?? undefined,
    mapCenter: call.mapCenter ?? undefined,
    mapExtent: call.mapExtent ?? undefined,
    options: call.options ?? undefined,
    fileOptions: fileOptionsOf({ ...fields, ...objects }, objects.columns),
    partial: call.partial ?? false,
    validateOnly: call.validate_only ?? false,
  };
}
