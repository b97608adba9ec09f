import { realpathSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';

/** Where the files that a layer names are looked for. */
export interface LayerFiles {
  repository: string;
  /** Where its relative paths start. */
  folder: string;
  /** Takes the files whose change makes the project load again. */
  watched: string[];
}

/** The real file at `path`, if it lies inside `folder` and is not hidden. No symbolic link leads out. */
export function fileInside(folder: string, path: string): string | undefined {
  try {
    const root = realpathSync(folder);
    const file = realpathSync(path);
    const names = relative(root, file).split(sep);
    const isInside = file.startsWith(root + sep) && !names.some((name) => name.startsWith('.'));
    return isInside && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}
