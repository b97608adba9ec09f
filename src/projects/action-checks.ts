import { didYouMean } from '../common/nearest.ts';
import { type Action, BUILT_IN_PARAMETERS, type InputDefinition, RESERVED_INPUTS } from './action.ts';
import type { Diagnostic, Project } from './project.ts';
import type { JsonPath } from './source-file.ts';

/** `path` starts at the action. */
export type Report = (severity: Diagnostic['severity'], code: string, path: JsonPath, message: string) => void;

function isKnownLayer(project: Project, id: string, path: JsonPath, report: Report): boolean {
  if (project.layers.has(id)) return true;
  const named = [...project.layers.values()].find((layer) => layer.name === id);
  const hint = named ? ` That is a layer's name; its id is "${named.id}".` : didYouMean(id, project.layers.keys());
  report('error', 'unknown_layer', path, `The project has no layer with the id "${id}".${hint}`);
  return false;
}

export function wholeMatch(pattern: string): RegExp {
  // Compiled alone first, so that brackets in it cannot reach past the anchors.
  return new RegExp(`^(?:${new RegExp(pattern).source})$`);
}

function inputFault(name: string, input: InputDefinition): string | undefined {
  if (RESERVED_INPUTS.includes(name)) return `"${name}" is a reserved name. Give the input another.`;
  if (input.type === 'string' && !input.enum && input.pattern === undefined && !input.free_text) {
    return `The string input "${name}" would let a user write SQL. Give it an "enum" or a "pattern", or set "free_text": true if your function quotes it.`;
  }
  const boundType = input.type === 'date' ? 'string' : 'number';
  if ([input.minimum, input.maximum].some((bound) => bound !== undefined && typeof bound !== boundType)) {
    return `The bounds of "${name}" must be ${input.type === 'date' ? 'dates such as "2024-12-31"' : 'numbers'}.`;
  }
  try {
    if (input.pattern !== undefined) wholeMatch(input.pattern);
  } catch {
    return `The pattern of "${name}" is not a regular expression.`;
  }
  return undefined;
}

function importFault({ scope, import: settings }: Action): string | undefined {
  if (scope === 'project' && !settings?.layer) return 'At project scope, "import.layer" must name the target layer.';
  if (settings?.import_type === 'update' && settings.target_fields) {
    const { unique_id_field: id, target_fields: fields } = settings;
    if (!id || !fields.includes(id)) return 'An update needs a "unique_id_field" that is among "target_fields".';
  }
  return undefined;
}

function clashesWith(action: Action, other: Action): boolean {
  const sharesLayer = action.scope === 'project' || action.layers.some((id) => other.layers.includes(id));
  return action.name === other.name && action.scope === other.scope && sharesLayer;
}

/** Checks an action against its project and drops the parts that cannot work. False when the whole cannot. */
export function checkAction(action: Action, project: Project, report: Report): boolean {
  let works = true;
  const refuse = (code: string, path: JsonPath, message: string): void => {
    works = false;
    report('error', code, path, message);
  };

  if (action.scope === 'project') action.layers = [];
  else if (action.layers.length === 0) refuse('no_layers', ['layers'], `A ${action.scope} action needs "layers".`);
  else {
    action.layers = action.layers.filter((id, index) => isKnownLayer(project, id, ['layers', index], report));
    if (action.layers.length === 0) works = false;
  }
  action.callbacks = action.callbacks.filter(
    (callback, index) =>
      callback.method === 'zoom' || isKnownLayer(project, callback.layerId, ['callbacks', index, 'layerId'], report),
  );
  for (const key of Object.keys(action.options).filter((option) => BUILT_IN_PARAMETERS.includes(option))) {
    report(
      'warning',
      'shadowed_parameter',
      ['options', key],
      `"${key}" is a built-in parameter: this option is ignored.`,
    );
    delete action.options[key];
  }
  for (const [name, input] of Object.entries(action.inputs)) {
    const fault = inputFault(name, input);
    if (fault) refuse('unsafe_input', ['inputs', name], fault);
  }
  if (action.type !== 'sql') {
    const target = action.import?.layer;
    if (target && !isKnownLayer(project, target, ['import', 'layer'], report)) works = false;
    const fault = importFault(action);
    if (fault) refuse('invalid_import', ['import'], fault);
  } else if (action.import) {
    refuse('invalid_import', ['import'], 'An action with "import" needs "type": "import" or "validate".');
  }
  if (works && project.actions.some((other) => clashesWith(action, other))) {
    refuse('repeated_action', ['name'], `An earlier action here is also named "${action.name}". Rename one of them.`);
  }
  return works;
}
