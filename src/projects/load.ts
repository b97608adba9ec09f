import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { errorCode, Failure, messageOf } from '../common/failure.ts';
import { isObject } from '../common/json.ts';
import { XmlError } from '../common/xml.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import { applyActionFiles } from './action-file.ts';
import { type Diagnostic, diagnosticPhrase } from './diagnostic.ts';
import { applyLizmapConfig } from './lizmap-config.ts';
import type { Layer, Project } from './project.ts';
import { layerIdsOf, parseQgs } from './qgs.ts';
import { JsonFile } from './source-file.ts';

export class BrokenProject extends Failure {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super('invalid_project', sentences(phrase('projects.broken'), diagnosticPhrase(diagnostic)));
    this.diagnostic = diagnostic;
  }
}

export const COMPANION_KINDS = ['action', 'private', 'cfg'] as const;

export type CompanionKind = (typeof COMPANION_KINDS)[number];

/** Where a project's action file or configuration may lie, the usual name first. */
export function companionPaths(path: string, kind: CompanionKind): string[] {
  if (kind === 'private') {
    const base = `${path.slice(0, -4)}.private`;
    // A project may itself be named `NAME.private`, and the file is then that project's.
    return existsSync(`${base}.qgs`) ? [] : [`${base}.qgs.action`];
  }
  return [...new Set([`${path.replace(/\.qgz$/, '.qgs')}.${kind}`, `${path}.${kind}`])];
}

function unreadable(file: string, cause: Wording, line = 1, column = 1): Diagnostic {
  const message = sentences(phrase('projects.unreadable'), cause);
  return { severity: 'error', code: 'unreadable_file', file, line, column, message };
}

function readingDiagnostic(file: string, error: unknown): Diagnostic {
  if (error instanceof XmlError) return unreadable(file, error.detail, error.line, error.column);
  // The system's own message would show the file's whole path.
  const code = errorCode(error);
  return unreadable(file, phrase('projects.systemError', { code: typeof code === 'string' ? code : messageOf(error) }));
}

/** A project with neither actions nor a Lizmap configuration. */
export function readProject(repository: string, name: string, path: string, read: () => Buffer): Project {
  const file = `${repository}/${basename(path)}`;
  try {
    const { embedding, ...content } = parseQgs(read(), path);
    for (const node of content.tree) {
      if (node.kind !== 'group' || node.name !== 'baselayers') continue;
      for (const id of layerIdsOf(node.children)) (content.layers.get(id) as Layer).baseLayer = true;
    }
    return {
      ...content,
      repository,
      name,
      path,
      title: content.title || name,
      acl: [],
      isHidden: false,
      actions: [],
      embeddedPaths: embedding.paths,
      diagnostics: embedding.warnings.map(({ line, message }) => ({
        severity: 'warning',
        code: 'embedded_missing',
        file,
        line,
        column: 1,
        message,
      })),
    };
  } catch (error) {
    throw new BrokenProject(readingDiagnostic(file, error));
  }
}

/** Undefined when the project has no such file, and a diagnostic when it cannot be read. */
function readCompanion({ repository, path }: Project, kind: CompanionKind): JsonFile | Diagnostic | undefined {
  const found = companionPaths(path, kind).find((candidate) => existsSync(candidate));
  if (!found) return undefined;
  const name = `${repository}/${basename(found)}`;
  try {
    return new JsonFile(name, readFileSync(found));
  } catch (error) {
    return readingDiagnostic(name, error);
  }
}

/** The configuration holds the protections, so a project never opens without the one it has. */
function readConfig(project: Project): JsonFile | undefined {
  const config = readCompanion(project, 'cfg');
  if (!config) return undefined;
  if (!(config instanceof JsonFile)) throw new BrokenProject(config);
  if (isObject(config.value)) return config;
  throw new BrokenProject(config.syntaxError ?? unreadable(config.name, phrase('projects.notAnObject')));
}

function readActionFile(project: Project, kind: CompanionKind): JsonFile | undefined {
  const file = readCompanion(project, kind);
  if (!file || file instanceof JsonFile) return file;
  project.diagnostics.push(file);
  return undefined;
}

export function loadProject(repository: string, path: string): Project {
  const project = readProject(repository, basename(path).slice(0, -4), path, () => readFileSync(path));
  const config = readConfig(project);
  if (config) applyLizmapConfig(project, config);
  project.actionFile = readActionFile(project, 'action');
  project.privateActionFile = readActionFile(project, 'private');
  applyActionFiles(project);
  return project;
}
