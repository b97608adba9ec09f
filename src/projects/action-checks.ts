import { suggestionFor } from '../common/citing.ts';
import { type Phrase, phrase, sentences, type Wording } from '../messages/phrase.ts';
import { type Action, BUILT_IN_PARAMETERS, type InputDefinition, RESERVED_INPUTS } from './action.ts';
import type { Diagnostic } from './diagnostic.ts';
import { IMPORT_TYPES } from './import-types.ts';
import type { Project } from './project.ts';
import type { JsonPath } from './source-file.ts';

/** Adds a diagnostic. `path` starts at the action. */
export type Diagnose = (severity: Diagnostic['severity'], code: string, path: JsonPath, message: Wording) => void;

function isKnownLayer(project: Project, id: string, path: JsonPath, diagnose: Diagnose): boolean {
  if (project.layers.has(id)) return true;
  const named = [...project.layers.values()].find((layer) => layer.name === id);
  const hint = named ? phrase('actionFile.nameForId', { id: named.id }) : suggestionFor(id, project.layers.keys());
  diagnose('error', 'unknown_layer', path, sentences(phrase('layers.unknownId', { id }), hint));
  return false;
}

export function wholeMatch(pattern: string): RegExp {
  // Compiled alone first, so that brackets in it cannot reach past the anchors.
  return new RegExp(`^(?:${new RegExp(pattern).source})$`);
}

function inputMistake(name: string, input: InputDefinition): Phrase | undefined {
  if (RESERVED_INPUTS.includes(name)) return phrase('actionFile.reservedInput', { name });
  if (input.type === 'string' && !input.enum && input.pattern === undefined && !input.free_text) {
    return phrase('actionFile.unsafeInput', { name });
  }
  const boundType = input.type === 'date' ? 'string' : 'number';
  if ([input.minimum, input.maximum].some((bound) => bound !== undefined && typeof bound !== boundType)) {
    return phrase('actionFile.wrongBounds', { name, type: input.type });
  }
  try {
    if (input.pattern !== undefined) wholeMatch(input.pattern);
  } catch {
    return phrase('actionFile.badPattern', { name });
  }
  return undefined;
}

function importMistake({ type, scope, import: settings }: Action): Phrase | undefined {
  if (type === 'sql') return settings && phrase('actionFile.importNeedsType');
  if (scope === 'project' && !settings?.layer) return phrase('actionFile.importNeedsLayer');
  if (settings?.target_fields && IMPORT_TYPES[settings.import_type ?? 'insert'].matchesOn === 'unique_id_field') {
    const { unique_id_field: id, target_fields: fields } = settings;
    if (!id || !fields.includes(id)) return phrase('actionFile.updateNeedsId');
  }
  return undefined;
}

function clashesWith(action: Action, other: Action): boolean {
  const sharesLayer = action.scope === 'project' || action.layers.some((id) => other.layers.includes(id));
  return action.name === other.name && action.scope === other.scope && sharesLayer;
}

function dropShadowingOptions({ options }: Action, diagnose: Diagnose): void {
  for (const key of Object.keys(options).filter((option) => BUILT_IN_PARAMETERS.includes(option))) {
    diagnose('warning', 'shadowed_parameter', ['options', key], phrase('actionFile.shadowedParameter', { key }));
    delete options[key];
  }
}

function warnOfEmptyLists(action: Action, diagnose: Diagnose): void {
  for (const key of ['lizmap_user_groups', 'lizmap_user'] as const) {
    if (action[key]?.length !== 0) continue;
    diagnose('warning', 'empty_restriction', [key], phrase('actionFile.emptyRestriction', { key }));
  }
}

/** Checks an action against its project and drops the parts that cannot work. False when the whole cannot. */
export function checkAction(action: Action, project: Project, diagnose: Diagnose): boolean {
  let works = true;
  const refuse = (code: string, path: JsonPath, message: Wording): void => {
    works = false;
    diagnose('error', code, path, message);
  };

  if (action.scope === 'project') {
    action.layers = [];
  } else if (action.layers.length === 0) {
    refuse('no_layers', ['layers'], phrase('actionFile.noLayers', { scope: action.scope }));
  } else {
    action.layers = action.layers.filter((id, index) => isKnownLayer(project, id, ['layers', index], diagnose));
    if (action.layers.length === 0) works = false;
  }
  action.callbacks = action.callbacks.filter(
    (callback, index) =>
      callback.method === 'zoom' || isKnownLayer(project, callback.layerId, ['callbacks', index, 'layerId'], diagnose),
  );
  dropShadowingOptions(action, diagnose);
  warnOfEmptyLists(action, diagnose);
  for (const [name, input] of Object.entries(action.inputs)) {
    const mistake = inputMistake(name, input);
    if (mistake) refuse('unsafe_input', ['inputs', name], mistake);
  }
  const target = action.import?.layer;
  if (target && !isKnownLayer(project, target, ['import', 'layer'], diagnose)) works = false;
  const mistake = importMistake(action);
  if (mistake) refuse('invalid_import', ['import'], mistake);
  if (works && project.actions.some((other) => clashesWith(action, other))) {
    refuse('repeated_action', ['name'], phrase('actionFile.repeatedName', { name: action.name }));
  }
  return works;
}
