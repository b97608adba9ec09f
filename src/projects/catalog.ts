import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Failure } from '../common/failure.ts';
import type { Logger } from '../common/log.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import { diagnosticPhrase } from './diagnostic.ts';
import { BrokenProject, companionPaths, loadProject } from './load.ts';
import type { Project } from './project.ts';

export interface ProjectName {
  repository: string;
  project: string;
}

/** Under load, one look at a project's files serves all requests for this long. */
const BUSY_SHARE_MS = 20;

const isPlainName = (name: string): boolean => /^[^./\\\0][^/\\\0]{0,240}$/.test(name);

function stamp(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
  } catch {
    return '';
  }
}

function embeddedStamps(outcome: Project | BrokenProject | undefined): string {
  return !outcome || outcome instanceof BrokenProject ? '' : outcome.embeddedPaths.map(stamp).join();
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(isPlainName).sort();
  } catch {
    return [];
  }
}

/** The projects of a folder of repositories. Each use looks at the files' stamps, so a change counts at once. */
export class ProjectCatalog {
  readonly folder: string;
  readonly #log: Logger;
  readonly #loaded = new Map<string, { stamps: string; outcome: Project | BrokenProject }>();
  /** The requests that arrive together share one look at the files. */
  readonly #justSeen = new Map<string, Project | BrokenProject | undefined>();
  #busyUntil = 0;

  constructor(folder: string, log: Logger) {
    this.folder = resolve(folder);
    this.#log = log;
  }

  names(): ProjectName[] {
    return namesIn(this.folder).flatMap((repository) => {
      const files = namesIn(join(this.folder, repository)).filter((name) => /\.qg[sz]$/.test(name));
      return [...new Set(files.map((name) => name.slice(0, -4)))].map((project) => ({ repository, project }));
    });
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

  #load({ repository, project }: ProjectName): Project | BrokenProject | undefined {
    if (!isPlainName(repository) || !isPlainName(project)) return undefined;
    const base = join(this.folder, repository, project);
    const qgsStamp = stamp(`${base}.qgs`);
    const path = qgsStamp ? `${base}.qgs` : `${base}.qgz`;
    const ownStamp = qgsStamp || stamp(path);
    if (!ownStamp) {
      this.#loaded.delete(base);
      return undefined;
    }
    const companions = [...companionPaths(path, 'action'), ...companionPaths(path, 'cfg')];
    const stamps = [ownStamp, ...companions.map(stamp)].join();
    const known = this.#loaded.get(base);
    if (known?.stamps === stamps + embeddedStamps(known?.outcome)) return known.outcome;

    let outcome: Project | BrokenProject;
    try {
      outcome = loadProject(repository, path);
    } catch (error) {
      if (!(error instanceof BrokenProject)) throw error;
      outcome = error;
    }
    for (const diagnostic of outcome instanceof BrokenProject ? [outcome.diagnostic] : outcome.diagnostics) {
      this.#log.warn({ code: diagnostic.code }, inEnglish(diagnosticPhrase(diagnostic)));
    }
    this.#loaded.set(base, { stamps: stamps + embeddedStamps(outcome), outcome });
    return outcome;
  }
}
