import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { lizmapGlobalOf, lizmapOpenLayers } from './lizmap-openlayers.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// `npm run typecheck` checks the types; the build only has to be quick.
const TSC = ['node_modules/typescript/bin/tsc', '--noCheck', '--emitDeclarationOnly'];
const declareTypes = (project) => execFileSync(process.execPath, [...TSC, '-p', project], { stdio: 'inherit' });

/** What is started or imported by its path. */
const SERVER_ENTRIES = [
  'index',
  'cli/main',
  'database/embedded/child',
  'processes/modules/thread',
  'projects/action-schema',
  'tabular/gdal/thread',
];

const bundle = (outDir, options, plugins = []) =>
  build({
    configFile: false,
    logLevel: 'warn',
    plugins,
    build: { outDir, emptyOutDir: false, chunkSizeWarningLimit: 2000, ...options },
  });

rmSync('dist', { recursive: true, force: true });
declareTypes('.');
declareTypes('web');

// Loading the source's files one by one would take a third of a command's start. Libraries stay outside the bundle.
await bundle('dist', {
  ssr: true,
  target: 'node20',
  rolldownOptions: {
    input: Object.fromEntries(SERVER_ENTRIES.map((name) => [name, `src/${name}.ts`])),
    output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
  },
});
chmodSync('dist/cli/main.js', 0o755);

await bundle('dist/web', {
  license: { fileName: 'licences.md' },
  rolldownOptions: {
    input: { app: 'web/app/main.tsx' },
    output: { entryFileNames: '[name].js', assetFileNames: 'app[extname]' },
  },
});
await bundle('dist/client', {
  lib: { entry: 'web/client/index.ts', formats: ['es'], fileName: 'index' },
  minify: false,
  rolldownOptions: { external: [/^ol\b/] },
});
// It holds Preact and its styles, so that a page needs nothing but this file.
await bundle('dist/web', {
  lib: { entry: 'web/import-panel/index.ts', formats: ['es'], fileName: 'import-panel' },
});
await bundle(
  'dist/web',
  {
    lib: { entry: 'web/lizmap/main.tsx', formats: ['iife'], name: 'qgsActions', fileName: () => 'lizmap.js' },
    rolldownOptions: { output: { globals: lizmapGlobalOf } },
  },
  [lizmapOpenLayers],
);
cpSync('web/icon.svg', 'dist/web/icon.svg');

const { actionFileJsonSchema } = await import('../dist/projects/action-schema.js');
writeFileSync('dist/qgs-action.schema.json', `${JSON.stringify(actionFileJsonSchema(), null, 2)}\n`);
