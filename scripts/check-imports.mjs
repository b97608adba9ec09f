// Imports point one way: a folder of src/ may use the folders of lower ranks and of its own rank, without cycles.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const RANKS = [
  ['messages'],
  ['common'],
  ['settings'],
  ['projects', 'tabular', 'database'],
  ['expressions', 'lizmap'],
  ['imports', 'exports', 'lookups', 'layers', 'drawing', 'callbacks', 'access'],
  ['actions'],
  ['processes', 'authoring', 'drafts', 'browsing'],
  ['jobs'],
  ['runtime'],
  ['http'],
  ['cli', 'index.ts'],
];
// What each part of web/ may use besides itself. The panel and the client are mounted in other people's pages.
const WEB_USES = {
  'words.ts': [],
  api: ['words.ts'],
  ui: ['words.ts'],
  client: ['api'],
  'import-panel': ['words.ts', 'api', 'ui'],
  app: ['words.ts', 'api', 'ui', 'client', 'import-panel'],
  lizmap: ['words.ts', 'api', 'ui', 'client', 'app'],
};
const IMPORT = /^(?:import|export)\s+(type\s+)?(?:[^;'"]*?from\s+)?'([^']+)'|\bimport\('([^']+)'\)/gm;

const rankOf = (folder) => RANKS.findIndex((folders) => folders.includes(folder));
const sources = (root) =>
  readdirSync(root, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(root, name));

const errors = [];
const edges = new Map();
for (const file of readdirSync('.')
  .filter((name) => name === 'src' || name === 'web')
  .flatMap(sources)) {
  const [root, folder] = file.split(sep);
  if (root === 'src' && rankOf(folder) < 0) errors.push(`${file}: give src/${folder} a rank in this script`);
  for (const [, typeOnly, staticName, dynamicName] of readFileSync(file, 'utf8').matchAll(IMPORT)) {
    const name = staticName ?? dynamicName;
    if (/^(hono|@hono)(\/|$)/.test(name) && folder !== 'http') errors.push(`${file}: Hono belongs in src/http`);
    if (/^ol(\/|$)/.test(name) && !(root === 'web' && ['app', 'client', 'lizmap'].includes(folder))) {
      errors.push(`${file}: OpenLayers belongs in web/app, web/client and web/lizmap`);
    }
    if (!name.startsWith('.')) continue;
    const [targetRoot, target] = relative('.', join(dirname(file), name)).split(sep);
    if (root === 'web' && targetRoot === 'web') {
      const isAllowed = target === folder || WEB_USES[folder]?.includes(target);
      if (!isAllowed) errors.push(`${file}: web/${folder} must not import ${name}`);
    } else if (root === 'web') {
      const isAllowed = typeOnly || target === 'messages';
      if (!isAllowed) errors.push(`${file}: web/ takes only types and messages from src/ (${name})`);
    } else if (targetRoot !== 'src' || rankOf(target) > rankOf(folder)) {
      errors.push(`${file}: ${folder} must not import ${name}`);
    } else if (target !== folder) {
      edges.set(folder, (edges.get(folder) ?? new Set()).add(target));
    }
  }
}

const reaches = (from, to, seen = new Set()) =>
  [...(edges.get(from) ?? [])].some((next) => next === to || (!seen.has(next) && reaches(next, to, seen.add(next))));
for (const folder of edges.keys()) if (reaches(folder, folder)) errors.push(`src/${folder} is part of an import cycle`);

for (const error of errors) console.error(error);
process.exitCode = errors.length > 0 ? 1 : 0;
