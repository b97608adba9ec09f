import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { lizmapGlobalOf, lizmapOpenLayers } from './lizmap-openlayers.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// `npm run typecheck` checks the types; the build only has to be quick.
const compile = (project) =>
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '-p', project], { stdio: 'inherit' });

const bundle = (outDir, options, plugins = []) =>
  build({
    configFile: false,
    logLevel: 'warn',
    plugins,
    build: { outDir, emptyOutDir: false, chunkSizeWarningLimit: 2000, ...options },
  });

rmSync('dist', { recursive: true, force: true });
compile('.');
compile('web');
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
