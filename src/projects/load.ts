import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Failure, messageOf } from '../common/failure.ts';
import { isObject } from '../common/json.ts';
import { XmlError } from '../common/xml.ts';
import { applyActionFile } from './action-file.ts';
import { applyLizmapConfig } from './lizmap-config.ts';
import type { Diagnostic, Layer, Project } from './project.ts';
import { layerIdsOf, parseQgs } from './qgs.ts';
import { describeDiagnostic, JsonFile } from './source-file.ts';

export class BrokenProject extends Failure {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super('invalid_project', `The project cannot be opened. ${describeDiagnostic(diagnostic)}`);
    this.diagnostic = diagnostic;
  }
}

/** Where a project's action file or configuration may lie, the usual name first. */
export function companionPaths(path: string, kind: 'action' | 'cfg'): string[] {
  return [...new Set([`${path.replace(/\.qgz$/, '.qgs')}.${kind}`, `${path}.${kind}`])];
}

function unreadable(file: string, error: unknown): Diagnostic {
  const { line, column } = error instanceof XmlError ? error : { line: 1, column: 1 };
  const cause = messageOf(error).replace(/, \w+ '.*$/, '');
  return {
    severity: 'error',
    code: 'unreadable_file',
    file,
    line,
    column,
    message: `The file cannot be read: ${cause}.`,
  };
}

/** A project with neither actions nor a Lizmap configuration. */
export function readProject(repository: string, name: string, path: string, read: () => Buffer): Project {
  try {
    const content = parseQgs(read());
    for (const node of content.tree) {
      if (node.kind !== 'group' || node.name !== 'baselayers') continue;
      for (const id of layerIdsOf(node.children)) (content.layers.get(id) as Layer).baseLayer = true;
    }
    return { ...content, repository, name, path, title: content.title || name, acl: [], actions: [], diagnostics: [] };
  } catch (error) {
    throw new BrokenProject(unreadable(`${repository}/${basename(path)}`, error));
  }
}

export function loadProject(repository: string, path: string): Project {
  const project = readProject(repository, basename(path).slice(0, -4), path, () => readFileSync(path));
  const companion = (kind: 'action' | 'cfg'): JsonFile | Diagnostic | undefined => {
    const found = companionPaths(path, kind).find((candidate) => existsSync(candidate));
    if (!found) return undefined;
    const name = `${repository}/${basename(found)}`;
    try {
      return new JsonFile(name, readFileSync(found));
    } catch (error) {
      return unreadable(name, error);
    }
  };

  // The configuration holds the protections, so a project never opens without the one it has.
  const config = companion('cfg');
  if (config instanceof JsonFile) {
    if (!isObject(config.value))
      throw new BrokenProject(config.syntaxError ?? unreadable(config.name, 'it is not an object'));
    applyLizmapConfig(project, config);
  } else if (config) throw new BrokenProject(config);

  const actions = companion('action');
  if (actions instanceof JsonFile) applyActionFile(project, actions);
  else if (actions) project.diagnostics.push(actions);
  return project;
}
