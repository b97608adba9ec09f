import type { z } from 'zod';
import { isObject, valueAt } from '../common/json.ts';
import { explainIssues } from '../common/schema-issues.ts';
import { phrase } from '../messages/phrase.ts';
import type { Action } from './action.ts';
import { checkAction, type Diagnose } from './action-checks.ts';
import { actionSchema, callbackSchema } from './action-schema.ts';
import { intendedGuard } from './guard-keys.ts';
import type { Project } from './project.ts';
import type { JsonFile, JsonPath } from './source-file.ts';

type Parsed = z.infer<typeof actionSchema> & Pick<Action, 'extra'>;

interface Entry {
  path: JsonPath;
  raw: unknown;
  diagnose: Diagnose;
  /** Absent when the entry is not a usable action. */
  parsed?: Parsed;
}

/** Starts a path into the private file. No list has this index. */
const IN_PRIVATE_FILE = -1;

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

/** The actions of both files, each with a path that `placeInActionFiles` finds. */
export function listAllActions({ actionFile, privateActionFile }: Project): { path: JsonPath; raw: unknown }[] {
  const ofPrivate = listActions(privateActionFile?.value).map(({ path, raw }) => ({
    path: [IN_PRIVATE_FILE, ...path],
    raw,
  }));
  return [...listActions(actionFile?.value), ...ofPrivate];
}

export function placeInActionFiles(project: Project, path: JsonPath): ReturnType<JsonFile['placeOf']> | undefined {
  if (path[0] === IN_PRIVATE_FILE) return project.privateActionFile?.placeOf(path.slice(1));
  return project.actionFile?.placeOf(path);
}

/** Lizmap runs an action whatever its callbacks are, so a bad one is only left out. */
function dropBadCallbacks(draft: Record<string, unknown>, diagnose: Diagnose): void {
  if (!Array.isArray(draft.callbacks)) return;
  draft.callbacks = draft.callbacks.flatMap((callback, index) => {
    const { method, layerId } = isObject(callback) ? callback : ({} as Record<string, unknown>);
    const { data } = callbackSchema.safeParse(method === 'zoom' ? { method } : { method, layerId });
    if (data) return [data];
    const message = phrase('actionFile.badCallback', { zoom: '{"method": "zoom"}' });
    diagnose('error', 'invalid_callback', ['callbacks', index], message);
    return [];
  });
}

function parseAction(raw: unknown, diagnose: Diagnose): Parsed | undefined {
  if (!isObject(raw)) {
    diagnose('error', 'invalid_action', [], phrase('actionFile.notAnAction'));
    return undefined;
  }
  const draft = structuredClone(raw);
  for (const key of MAY_BE_BLANK) if (draft[key] === null || draft[key] === '') delete draft[key];
  dropBadCallbacks(draft, diagnose);
  const extra: Record<string, unknown> = {};
  for (const { path, message, isUnknownKey } of explainIssues(actionSchema, draft)) {
    if (!isUnknownKey) {
      diagnose('error', 'invalid_value', path, message);
      continue;
    }
    const guard = intendedGuard(draft, path);
    if (guard) {
      // The key stays, so that the action does not parse.
      const keys = { key: path.join('.'), guard };
      const isMisplaced = path.at(-1) === guard;
      const mistake = isMisplaced
        ? phrase('actionFile.misplacedGuard', keys)
        : phrase('actionFile.misspeltGuard', keys);
      diagnose('error', 'unknown_key', path, mistake);
      continue;
    }
    diagnose('warning', 'unknown_key', path, message);
    const key = path.at(-1) as string;
    const owner = valueAt(draft, path.slice(0, -1)) as typeof draft;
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

/** Follows `"import": "name"` to the entry that holds the settings. */
function settingsOwner(entry: Entry, entries: Entry[]): Entry | undefined {
  const seen = new Set<Entry>();
  let owner = entry;
  while (typeof owner.parsed?.import === 'string') {
    const name = owner.parsed.import;
    seen.add(owner);
    const named = entries.filter((other) => other !== owner && isObject(other.raw) && other.raw.name === name);
    const [next] = named;
    if (!next?.parsed || named.length > 1 || seen.has(next) || next.parsed.type === 'sql') {
      const message = phrase('actionFile.unknownImport', { name, count: named.length });
      entry.diagnose('error', 'unknown_import', ['import'], message);
      return undefined;
    }
    owner = next;
  }
  return owner;
}

function diagnoserAt(project: Project, base: JsonPath, action?: string): Diagnose {
  return (severity, code, path, message) => {
    const place = placeInActionFiles(project, [...base, ...path]);
    if (place) project.diagnostics.push({ severity, code, message, action, ...place });
  };
}

/** Whether the file has one of the two syntaxes. */
function holdsActions(project: Project, file: JsonFile | undefined, root: JsonPath): boolean {
  if (!file) return false;
  if (Array.isArray(file.value)) return true;
  const diagnose = diagnoserAt(project, root);
  const isOldSyntax = isObject(file.value) && typeof file.value.name !== 'string';
  if (isOldSyntax) diagnose('warning', 'old_syntax', [], phrase('actionFile.oldSyntax'));
  else if (file.syntaxError) project.diagnostics.push(file.syntaxError);
  else diagnose('error', 'invalid_action_file', [], phrase('actionFile.notAList'));
  return isOldSyntax;
}

function isPrivate({ path }: { path?: JsonPath }): boolean {
  return path?.[0] === IN_PRIVATE_FILE;
}

/** Adds the working actions of the project's two files to it, and a diagnostic for each mistake. */
export function applyActionFiles(project: Project): void {
  const written = listAllActions(project);
  // Of two actions that clash the first is kept, and the private one is more likely to be restricted.
  const usable = [
    ...(holdsActions(project, project.privateActionFile, [IN_PRIVATE_FILE]) ? written.filter(isPrivate) : []),
    ...(holdsActions(project, project.actionFile, []) ? written.filter((entry) => !isPrivate(entry)) : []),
  ];
  const entries = usable.map(({ path, raw }): Entry => {
    const diagnose = diagnoserAt(project, path, isObject(raw) ? String(raw.name) : undefined);
    return { path, raw, diagnose, parsed: parseAction(raw, diagnose) };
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
    if (checkAction(action, project, entry.diagnose)) project.actions.push(action);
  }
  // Users get the published ones first, as Lizmap lists them.
  project.actions.sort((one, other) => Number(isPrivate(one)) - Number(isPrivate(other)));
}
