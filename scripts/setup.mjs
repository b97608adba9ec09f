// Lets `npm start`, `npm test` and `npm pack` work in a fresh clone: installs what is missing, then builds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = readJson('package.json');
const { packages } = readJson('package-lock.json');

const isCurrent = (name) => {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`]?.version;
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isCurrent)) {
  // The settings of the calling npm are inherited, and `npm pack --dry-run` must still install.
  execSync('npm ci --include=dev --ignore-scripts --no-dry-run', { stdio: 'inherit' });
}
await import('./build.mjs');
