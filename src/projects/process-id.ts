import type { Project } from './project.ts';

const escaped = (name: string): string =>
  name.replace(/[.:~]/g, (sign) => `~${sign.charCodeAt(0).toString(16).toUpperCase()}`);
const unescaped = (name: string): string =>
  name.replace(/~(2E|3A|7E)/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

export function processIdOf(project: Project, action: string): string {
  return `${escaped(project.repository)}.${escaped(project.name)}:${escaped(action)}`;
}

export function parseProcessId(id: string): { repository: string; project: string; name: string } | undefined {
  const [, repository, project, name] = /^([^.:]+)\.([^.:]+):([^.:]+)$/.exec(id) ?? [];
  if (!repository || !project || !name) return undefined;
  return { repository: unescaped(repository), project: unescaped(project), name: unescaped(name) };
}

/** How policies and `MAP` name a project. */
export function mapNameOf({ repository, name }: Project): string {
  return `${repository}/${name}`;
}

export function parseMapName(text: string): { repository: string; project: string } | undefined {
  const [, repository, project] = /^\/?([^/:?]+)\/([^/]+?)(?:\.qg[sz])?$/.exec(text) ?? [];
  return repository && project ? { repository, project } : undefined;
}
