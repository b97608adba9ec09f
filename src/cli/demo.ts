import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { randomSecret } from '../access/secrets.ts';
import { packagePath } from '../common/package-path.ts';
import { changeSchema, tableExists } from '../database/install.ts';
import { MAP_PATHS } from '../http/map/project-view.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { DEMO_PROJECTS } from './common.ts';
import { print, withProgressBar } from './output.ts';
import { type ServeOptions, serve, serverCommand, start } from './serve.ts';

const LOGIN = 'demo';
const LINK_SECONDS = 86_400;

async function buildTown({ databases }: Runtime): Promise<void> {
  await changeSchema(databases.default, async (transaction) => {
    const files = (await tableExists(transaction, 'demo', 'hydrants')) ? ['actions'] : ['town', 'actions'];
    for (const name of files) await transaction.script(readFileSync(packagePath(`sql/demo/${name}.sql`), 'utf8'));
  });
}

async function prepare(runtime: Runtime): Promise<(url: string) => Promise<void>> {
  const { accounts, access, catalog } = runtime;
  await withProgressBar('Building the town', () => buildTown(runtime));
  const password = randomSecret(12);
  await accounts.add(LOGIN, ['admins', 'publishers'], password, { replace: true });
  const { secret } = await accounts.issueToken(LOGIN, 'link', LINK_SECONDS);
  const next = await access.projectLink(
    operator(),
    catalog.get({ repository: 'demo', project: 'town' }),
    MAP_PATHS.map,
  );
  return async (baseUrl) => {
    const link = await access.link({ ...operator(), baseUrl }, '/login', { query: { token: secret, next } });
    print('', 'The demo is running. This link logs you in:', '', `  ${link}`, '');
    print(
      `Login: ${LOGIN}`,
      `Password: ${password}`,
      `Files to import: ${DEMO_PROJECTS}/demo/media/samples`,
      'Ctrl-C stops it.',
    );
  };
}

export function addDemo(program: Command): void {
  serverCommand(program, 'demo', 'serve the bundled town on the embedded database').action(
    async (options: ServeOptions) => {
      const opening = () => start({ ...options, projects: DEMO_PROJECTS, isDemo: true }, { log_level: 'warn' });
      const runtime = await withProgressBar('Opening the database (some 15 s the first time)', opening);
      await serve(runtime, () => prepare(runtime));
    },
  );
}
