import { basename, dirname, isAbsolute, join } from 'node:path';
import { Failure } from '../common/failure.ts';
import { fileStamp } from '../common/file-stamp.ts';
import type { Logger } from '../common/log.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import { diagnosticPhrase } from './diagnostic.ts';
import { BrokenProject, COMPANION_KINDS, companionPaths, loadProject } from './load.ts';
import type { Project } from './project.ts';
import { isPlainName, namesIn, type Repositories } from './repositories.ts';

export interface ProjectName {
  repository: string;
  project: string;
}

/** Under load, one look at a project's files serves all requests for this long. */
const BUSY_SHARE_MS = 20;

function embeddedStamps(outcome: Project | BrokenProject | undefined): string {
  return !outcome || outcome instanceof BrokenProject ? '' : outcome.embeddedPaths.map(fileStamp).join();
}

/** The projects of all repositories. Each use looks at the files' stamps, so a change counts at once. */
export class ProjectCatalog {
  readonly repositories: Repositories;
  readonly #log: Logger;
  readonly #loaded = new Map<string, { stamps: string; outcome: Project | BrokenProject }>();
  /** The requests that arrive together share one look at the files. */
  readonly #justSeen = new Map<string, Project | BrokenProject | undefined>();
  #busyUntil = 0;

  constructor(repositories: Repositories, log: Logger) {
    this.repositories = repositories;
    this.#log = log;
  }

  names(): ProjectName[] {
    return this.repositories.keys().flatMap((repository) => this.namesIn(repository));
  }

  namesIn(repository: string): ProjectName[] {
    const folder = this.#folderOf(repository);
    const files = folder ? namesIn(folder).filter((name) => /\.qg[sz]$/.test(name)) : [];
    return [...new Set(files.map((name) => name.slice(0, -4)))].map((project) => ({ repository, project }));
  }

  /** Whether there is such a project file, broken or not. */
  has(name: ProjectName): boolean {
    return this.#find(name) !== undefined;
  }

  /** The whole path of a diagnostic's file. */
  pathOf(file: string): string {
    return isAbsolute(file) ? file : join(this.#folderOf(dirname(file)) ?? dirname(file), basename(file));
  }

  /** Every project, the broken ones as their failure. */
  list(): (Project | BrokenProject)[] {
    return this.names().flatMap((name) => this.#load(name) ?? []);
  }

  get(name: ProjectName): Project {
    const key = `${name.repository}/${name.project}`;
    if (this.#justSeen.size === 0) this.#forgetSoon();
    const outcome = this.#justSeen.get(key) ?? this.#load(name);
    this.#justSeen.set(key, outcome);
    if (outcome instanceof BrokenProject) throw outcome;
    if (outcome) return outcome;
    throw new Failure('project_not_found', phrase('projects.notFound', { name: excerpt(key) }));
  }

  /** A look is normally forgotten at once. After a burst of looks that come faster than `BUSY_SHARE_MS`, it is kept. */
  #forgetSoon(): void {
    const forget = (): void => this.#justSeen.clear();
    const now = performance.now();
    this.#busyUntil = Math.max(this.#busyUntil, now) + BUSY_SHARE_MS;
    if (this.#busyUntil > now + 1000) setTimeout(forget, BUSY_SHARE_MS);
    else setImmediate(forget);
  }

  #folderOf(repository: string): string | undefined {
    return isPlainName(repository) ? this.repositories.folderOf(repository) : undefined;
  }

  #find({ repository, project }: ProjectName): { path: string; stamp: string } | undefined {
    const folder = this.#folderOf(repository);
    if (!folder || !isPlainName(project)) return undefined;
    for (const extension of ['qgs', 'qgz']) {
      const path = join(folder, `${project}.${extension}`);
      const stamp = fileStamp(path);
      if (stamp) return { path, stamp };
    }
    return undefined;
  }

  #load(name: ProjectName): Project | BrokenProject | undefined {
    const key = `${name.repository}/${name.project}`;
    const found = this.#find(name);
    if (!found) {
      this.#loaded.delete(key);
      return undefined;
    }
    const { path } = found;
    const companions = COMPANION_KINDS.flatMap((kind) => companionPaths(path, kind));
    const stamps = [path, found.stamp, ...companions.map(fileStamp)].join();
    const known = this.#loaded.get(key);
    if (known?.stamps === stamps + embeddedStamps(known?.outcome)) return known.outcome;

    let outcome: Project | BrokenProject;
    try {
      outcome = loadProject(name.repository, path);
    } catch (error) {
      if (!(error instanceof BrokenProject)) throw error;
      outcome = error;
    }
    for (const diagnostic of outcome instanceof BrokenProject ? [outcome.diagnostic] : outcome.diagnostics) {
      this.#log.warn({ code: diagnostic.code }, inEnglish(diagnosticPhrase(diagnostic)));
    }
    this.#loaded.set(key, { stamps: stamps + embeddedStamps(outcome), outcome });
    return outcome;
  }
}
