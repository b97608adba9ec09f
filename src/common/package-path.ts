import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Found by the package's name, since the build moves this code. */
const ROOT = dirname(createRequire(import.meta.url).resolve('qgs-actions/package.json'));

/** A file shipped with the package. Child processes and threads are started from `dist/`, also under the tests. */
export function packagePath(relativePath: string): string {
  return join(ROOT, relativePath);
}

export const VERSION: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
