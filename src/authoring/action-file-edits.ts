// Edits are made in the text, so that the editor's numbers and key order stay as they wrote them.
import { chmodSync, existsSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { applyEdits, findNodeAtLocation, format, modify, parseTree } from 'jsonc-parser';
import { Failure } from '../common/failure.ts';
import { isObject } from '../common/json.ts';
import { quoted } from '../common/text.ts';
import { listActions } from '../projects/action-file.ts';
import { companionPaths } from '../projects/load.ts';
import type { Project } from '../projects/project.ts';
import { describeDiagnostic } from '../projects/source-file.ts';

const FORMATTING = { insertSpaces: true, tabSize: 2 };

export function actionFilePath({ path }: Project): string {
  const candidates = companionPaths(path, 'action');
  return candidates.find((candidate) => existsSync(candidate)) ?? (candidates[0] as string);
}

/** The server reads the file at any moment, and must never find half of it. */
function save(project: Project, text: string): void {
  const path = actionFilePath(project);
  const real = existsSync(path) ? realpathSync(path) : path;
  const draft = `${real}.${process.pid}.new`;
  writeFileSync(draft, `${text.trimEnd()}\n`);
  if (existsSync(real)) chmodSync(draft, statSync(real).mode);
  renameSync(draft, real);
}

/** Says whether there was anything to convert. A file that is not wholly in the old syntax is left alone. */
export function convertOldSyntax(project: Project): boolean {
  const file = project.actionFile;
  const entries = listActions(file?.value);
  const root = file && project.diagnostics.some(({ code }) => code === 'old_syntax') && parseTree(file.text);
  // A layer id that occurs twice would lose one of its lists.
  if (
    !root ||
    !entries.every(({ raw }) => isObject(raw)) ||
    root.children?.length !== Object.keys(file.value as object).length
  )
    return false;
  const actions = entries.map(({ path }) => {
    const { offset = 0, length = 0 } = findNodeAtLocation(root, [...path]) ?? {};
    const set = (text: string, key: string, value: unknown): string =>
      applyEdits(text, modify(text, [key], value, { getInsertionIndex: (keys) => Math.min(keys.length, 2) }));
    return set(set(file.text.slice(offset, offset + length), 'layers', [path[0]]), 'scope', 'feature');
  });
  const list = `[${actions.join()}]`;
  save(project, applyEdits(list, format(list, undefined, FORMATTING)));
  return true;
}

/** Refuses unless the actions can be added without touching one that is there. */
export function checkAddable(project: Project, names: string[]): void {
  const file = project.actionFile;
  const refuse = (detail: string): never => {
    throw new Failure('conflict', `${detail} Nothing was changed.`);
  };
  if (!file && existsSync(actionFilePath(project))) refuse('The action file cannot be read.');
  if (!file) return;
  if (file.syntaxError) refuse(describeDiagnostic(file.syntaxError));
  if (!Array.isArray(file.value))
    refuse(`${file.name} is not a list of actions. "qgs-actions check --fix" converts the old syntax.`);
  const taken = names.filter((name) => listActions(file.value).some(({ raw }) => isObject(raw) && raw.name === name));
  if (taken.length > 0) refuse(`${file.name} already has ${quoted(taken)}. Rename or remove them to draft new ones.`);
}

export function appendActions(project: Project, actions: object[]): void {
  const append = (text: string, action: object): string =>
    applyEdits(text, modify(text, [-1], action, { formattingOptions: FORMATTING }));
  save(project, actions.reduce(append, project.actionFile?.text ?? '[]'));
}
