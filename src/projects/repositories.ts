import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Where projects lie. A repository's key is what addresses and rights call it. */
export interface Repositories {
  /** Where the repositories are listed, for messages. */
  readonly folder: string;
  keys(): string[];
  folderOf(key: string): string | undefined;
}

export function isPlainName(name: string): boolean {
  return /^[^./\\\0][^/\\\0]{0,240}$/.test(name);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(isPlainName).sort();
  } catch {
    return [];
  }
}

/** Each folder in `path` is a repository, under its own name. */
export function repositoriesIn(path: string): Repositories {
  const folder = resolve(path);
  return { folder, keys: () => namesIn(folder), folderOf: (key) => join(folder, key) };
}
