import { readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Project } from './project.ts';

/** The real file that `path`, such as `media/icon.svg`, names. Neither `..` nor a symbolic link leads out of `media/`. */
export function mediaFile(project: Project, path: string): string | undefined {
  if (path.split(/[/\\]/).some((part) => part.startsWith('.'))) return undefined;
  try {
    const repository = realpathSync(dirname(project.path));
    const file = realpathSync(join(repository, path));
    return file.startsWith(join(repository, 'media') + sep) && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** The editor's scripts and style sheets, those of the whole repository first. */
export function pageScripts(project: Project): string[] {
  return [...new Set(['default', project.name])].flatMap((name) => {
    try {
      const names = readdirSync(join(dirname(project.path), 'media', 'js', name), { recursive: true }).map(String);
      const paths = names.sort().map((file) => `media/js/${name}/${file.replaceAll(sep, '/')}`);
      return paths.filter((path) => /\.(m?js|css)$/.test(path) && mediaFile(project, path));
    } catch {
      return [];
    }
  });
}
