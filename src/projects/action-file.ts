import type { z } from 'zod';
import { isObject } from '../common/json.ts';
import { explainIssues } from '../common/schema-issues.ts';
import type { Action } from './action.ts';
import { checkAction, type Report } from './action-checks.ts';
import { actionSchema, callbackSchema } from './action-schema.ts';
import type { Diagnostic, Project } from './project.ts';
import type { JsonFile, JsonPath } from './source-file.ts';

type Parsed = z.infer<typeof actionSchema>;

interface Entry {
  path: JsonPath;
  raw: unknown;
  report: Report;
}

/** The keys that Lizmap ignores when they are null or empty. */
const MAY_BE_BLANK = ['title', 'description', 'layers', 'icon', 'confirm', 'geometry', 'options', 'style', 'callbacks'];

/** The actions of either syntax, each as the new one would write it. */
export function listActions(value: unknown): { path: JsonPath; raw: unknown }[] {
  if (Array.isArray(value)) return value.map((raw, index) => ({ path: [index], raw }));
  return Object.entries(isObject(value) ? value : {}).flatMap(([layerId, actions]) =>
    (Array.isArray(actions) ? actions : [null]).map((raw, index) => ({
      path: [layerId, index],
      raw: isObject(raw) ? { ...raw, scope: 'feature', layers: [layerId] } : raw,
    })),
  );
}

/** Lizmap runs an action whatever its callbacks are, so a bad one is only left out. */
function dropBadCallbacks(draft: Record<string, unknown>, report: Report): void {
  if (!Array.isArray(draft.callbacks)) return;
  draft.callbacks = draft.callbacks.flatMap((callback, index) => {
    const { method, layerId } = isObject(callback) ? callback : ({} as Record<string, unknown>);
    const { data } = callbackSchema.safeParse(method === 'zoom' ? { method } : { method, layerId });
    if (data) return [data];
    const forms = '{"method": "zoom"}, or "select" or "redraw" with a "layerId"';
    report('error', 'invalid_callback', ['callbacks', index], `This callback is ignored. Write ${forms}.`);
    return [];
  });
}

function parseEntry({ raw, report }: Entry): (Parsed & Pick<Action, 'extra'>) | undefined {
  if (!isObject(raw)) return void report('error', 'invalid_action', [], 'An action must be an object in a list.');
  const draft = structuredClone(raw);
  for (const key of MAY_BE_BLANK) if (draft[key] === null || draft[key] === '') delete draft[key];
  dropBadCallbacks(draft, report);
  const extra: Record<string, unknown> = {};
  const { error } = actionSchema.safeParse(draft);
  for (const { path, message, unknownKey } of error ? explainIssues(actionSchema, draft, error) : []) {
    report(unknownKey ? 'warning' : 'error', unknownKey ? 'unknown_key' : 'invalid_value', path, message);
    if (!unknownKey) continue;
    const key = path.at(-1) as string;
    const owner = path.slice(0, -1).reduce((value, step) => value[step] as typeof draft, draft);
    if (owner === draft) extra[key] = draft[key];
    delete owner[key];
  }
  const { data } = actionSchema.safeParse(draft);
  return data && { ...data, extra };
}

function functionName(text: string): Action['function'] {
  const parts = [...text.replace(/\(json\)$/, '').matchAll(/"([^"]+)"|([^.]+)/g)].map(
    ([, quoted, bare]) => quoted ?? (bare as string).toLowerCase(),
  );
  return { schema: parts.at(-2) ?? 'public', name: parts.at(-1) as string };
}

type ParsedEntry = Entry & { parsed?: Parsed & Pick<Action, 'extra'> };

/** Follows `"import": "name"` to the entry that holds the settings. */
function settingsOwner(entry: ParsedEntry, entries: ParsedEntry[]): ParsedEntry | undefined {
  const seen = new Set<ParsedEntry>();
  let owner = entry;
  for (let name = owner.parsed?.import; typeof name === 'string'; name = owner.parsed?.import) {
    seen.add(owner);
    const named = entries.filter((other) => other !== owner && isObject(other.raw) && other.raw.name === name);
    const [next] = named;
    if (next?.parsed && named.length === 1 && !seen.has(next) && next.parsed.type !== 'sql') {
      owner = next;
      continue;
    }
    const cause =
      named.length === 1 ? 'that action has no usable settings' : `${named.length} other actions have that name`;
    const message = `"import" points to "${name}", but ${cause}. It must name exactly one import or validate action.`;
    return void entry.report('error', 'unknown_import', ['import'], message);
  }
  return owner;
}

/** Adds the file's working actions to the project, and a diagnostic for each fault. */
export function applyActionFile(project: Project, file: JsonFile): void {
  project.actionFile = file;
  const reporter =
    (base: JsonPath, action?: string): Report =>
    (severity: Diagnostic['severity'], code, path, message) =>
      void project.diagnostics.push({ severity, code, message, action, ...file.placeOf([...base, ...path]) });
  if (file.syntaxError) return void project.diagnostics.push(file.syntaxError);
  if (!Array.isArray(file.value)) {
    if (!isObject(file.value) || typeof file.value.name === 'string') {
      reporter([])('error', 'invalid_action_file', [], 'The file must be a list of actions: put it in [ ].');
      return;
    }
    const message = 'This is the syntax from before Lizmap 3.7. It works; "qgs-actions check --fix" converts it.';
    reporter([])('warning', 'old_syntax', [], message);
  }
  const entries: ParsedEntry[] = listActions(file.value).map(({ path, raw }) => {
    const entry = { path, raw, report: reporter(path, isObject(raw) ? String(raw.name) : undefined) };
    return { ...entry, parsed: parseEntry(entry) };
  });
  for (const entry of entries) {
    const { parsed, path } = entry;
    const owner = parsed && settingsOwner(entry, entries);
    if (!parsed || !owner) continue;
    const action: Action = {
      ...parsed,
      title: parsed.title ?? parsed.name,
      function: parsed.function === undefined ? undefined : functionName(parsed.function),
      import: owner.parsed?.import as Action['import'],
      path,
      importPath: [...owner.path, 'import'],
    };
    if (checkAction(action, project, entry.report)) project.actions.push(action);
  }
}
