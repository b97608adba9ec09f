import { fileOptionsOf } from '../../actions/file-options.ts';
import type { ActionCall } from '../../actions/request.ts';
import { Failure } from '../../common/failure.ts';
import { isObject } from '../../common/json.ts';
import { type Fields, parseJsonObject } from '../body.ts';
import { projectNameOf } from '../context.ts';

/** Lizmap's client sends null for what it does not use, and a form sends an empty text. */
function text(fields: Fields, name: string): string | undefined {
  const value = fields[name] ?? '';
  if (typeof value === 'string' || typeof value === 'number') return String(value) || undefined;
  throw new Failure('invalid_request', `"${name}" must be a text.`);
}

/** An object, its JSON text, or a form's `name[key]` fields. */
function object(fields: Fields, name: string): Fields | undefined {
  const value = fields[name] ?? '';
  if (isObject(value)) return value;
  if (value !== '' && !/^(\[\]|null)$/.test(typeof value === 'string' ? value : JSON.stringify(value))) {
    return parseJsonObject(typeof value === 'string' ? value : '', `"${name}"`);
  }
  const members = Object.keys(fields).filter((key) => key.startsWith(`${name}[`) && key.endsWith(']'));
  return members.length > 0
    ? Object.fromEntries(members.map((key) => [key.slice(name.length + 1, -1), fields[key]]))
    : undefined;
}

function flag(fields: Fields, name: string): boolean {
  const value = String(fields[name] ?? '');
  if (/^(true|1|on|false|0|)$/i.test(value)) return /^(true|1|on)$/i.test(value);
  throw new Failure('invalid_request', `"${name}" must be true or false.`);
}

export function actionCallOf(fields: Fields): ActionCall {
  const { repository, project } = projectNameOf(fields);
  const name = text(fields, 'name');
  if (!name) throw new Failure('invalid_request', 'Name the action with the field "name".');
  return {
    repository,
    project,
    name,
    layerId: text(fields, 'layerId'),
    featureId: text(fields, 'featureId'),
    wkt: text(fields, 'wkt'),
    mapCenter: text(fields, 'mapCenter'),
    mapExtent: text(fields, 'mapExtent'),
    options: object(fields, 'options'),
    fileOptions: fileOptionsOf(fields, object(fields, 'columns')),
    partial: flag(fields, 'partial'),
    validateOnly: flag(fields, 'validate_only'),
  };
}
