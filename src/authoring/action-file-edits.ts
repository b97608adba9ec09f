// Edits are made in the text, so that the editor's numbers and key order stay as they wrote them.

import { chmodSync, existsSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { applyEdits, findNodeAtLocation, format, modify, parseTree } from 'jsonc-parser';
import { quotedList } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { isObject } from '../common/json.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import { listActions } from '../projects/action-file.ts';
import { diagnosticPhrase } from '../projects/diagnostic.ts';
import { companionPaths } from '../projects/load.ts';
import type { Project } from '../projects/project.ts';
import type { JsonFile } from '../projects/source-file.ts';
import { holdsSecrets } from './check-published.ts';

const FORMATTING = { insertSpaces: true, tabSize: 2 };

export function actionFilePath({ path }: Project): string {
  const candidates = companionPaths(path, 'action');
  return candidates.find((candidate) => existsSync(candidate)) ?? (candidates[0] as string);
}

/** The server reads the file at any moment, and must never find half of it. */
function save(path: string, text: string): void {
  const real = existsSync(path) ? realpathSync(path) : path;
  const draft = `${real}.${process.pid}.new`;
  writeFileSync(draft, `${text.trimEnd()}\n`);
  if (existsSync(real)) chmodSync(draft, statSync(real).mode);
  renameSync(draft, real);
}

/** Sets a key of an action's text, after its name and title. */
function withKey(action: string, key: string, value: unknown): string {
  return applyEdits(action, modify(action, [key], value, { getInsertionIndex: (keys) => Math.min(keys.length, 2) }));
}

/** Says whether there was anything to convert. A file that is not wholly in the old syntax is left alone. */
export function convertOldSyntax(project: Project, file: JsonFile): boolean {
  if (!project.diagnostics.some((found) => found.code === 'old_syntax' && found.file === file.name)) return false;
  const entries = listActions(file.value);
  const root = parseTree(file.text);
  if (!root || !entries.every(({ raw }) => isObject(raw))) return false;
  // A layer id that occurs twice would lose one of its lists.
  if (root.children?.length !== Object.keys(file.value as object).length) return false;
  const actions = entries.map(({ path }) => {
    const { offset = 0, length = 0 } = findNodeAtLocation(root, [...path]) ?? {};
    const withLayers = withKey(file.text.slice(offset, offset + length), 'layers', [path[0]]);
    return withKey(withLayers, 'scope', 'feature');
  });
  const list = `[${actions.join()}]`;
  save(join(dirname(project.path), basename(file.name)), applyEdits(list, format(list, undefined, FORMATTING)));
  return true;
}

/** Undefined unless the file is a list. */
function actionTexts(file: JsonFile): { text: string; raw: unknown }[] | undefined {
  const { value, text } = file;
  if (!Array.isArray(value)) return undefined;
  const nodes = parseTree(text)?.children ?? [];
  return nodes.map(({ offset, length }, at) => ({ text: text.slice(offset, offset + length), raw: value[at] }));
}

function listText(actions: { text: string }[]): string {
  return actions.length === 0 ? '[]' : `[\n  ${actions.map(({ text }) => text).join(',\n  ')}\n]`;
}

/** Moves the actions with rules or restrictions, and gives their number. Nothing moves into a file that is broken. */
export function moveSecretsToPrivateFile(project: Project): number {
  const { actionFile, privateActionFile } = project;
  const [privatePath] = companionPaths(project.path, 'private');
  if (!actionFile || !privatePath || (!privateActionFile && existsSync(privatePath))) return 0;
  const published = actionTexts(actionFile) ?? [];
  const present = privateActionFile ? actionTexts(privateActionFile) : [];
  const moved = published.filter(({ raw }) => holdsSecrets(raw));
  if (!present || moved.length === 0) return 0;
  // In this order an interruption loses nothing, and a second run ends the move.
  const added = moved.filter(({ text }) => !present.some((other) => other.text === text));
  save(privatePath, listText([...present, ...added]));
  save(actionFilePath(project), listText(published.filter((action) => !moved.includes(action))));
  return moved.length;
}

function takenNames(file: JsonFile | undefined, names: string[]): Wording | undefined {
  const present = listActions(file?.value).map(({ raw }) => isObject(raw) && raw.name);
  const taken = names.filter((name) => present.includes(name));
  if (!file || taken.length === 0) return undefined;
  return phrase('init.namesTaken', { file: file.name, names: quotedList(taken), count: taken.length });
}

function obstacleToAdding(project: Project, names: string[]): Wording | undefined {
  const file = project.actionFile;
  if (!file && existsSync(actionFilePath(project))) return phrase('init.unreadableFile');
  if (file?.syntaxError) return diagnosticPhrase(file.syntaxError);
  if (file && !Array.isArray(file.value)) return phrase('init.notAList', { file: file.name });
  return takenNames(file, names) ?? takenNames(project.privateActionFile, names);
}

/** Refuses unless the actions can be added without touching one that is there. */
export function checkAddable(project: Project, names: string[]): void {
  const obstacle = obstacleToAdding(project, names);
  if (obstacle) throw new Failure('conflict', sentences(obstacle, phrase('init.nothingChanged')));
}

export function appendActions(project: Project, actions: object[]): void {
  const append = (text: string, action: object): string =>
    applyEdits(text, modify(text, [-1], action, { formattingOptions: FORMATTING }));
  save(actionFilePath(project), actions.reduce(append, project.actionFile?.text ?? '[]'));
}
