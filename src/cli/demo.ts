import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { randomSecret } from '../access/secrets.ts';
import { changeSchema, tableExists } from '../database/install.ts';
import { sqlFile } from '../database/sql-file.ts';
import { MAP_PATHS } from '../http/map/project-view.ts';
import { phrase } from '../messages/phrase.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { DEMO_PROJECTS } from './common.ts';
import { type ServeOptions, serve, serverCommand, start } from './serve.ts';
import { Terminal } from './terminal.ts';

const LOGIN = 'demo';
const LINK_SECONDS = 86_400;

async function buildTown({ databases }: Runtime): Promise<void> {
  await changeSchema(databases.default, async (transaction) => {
    if (!(await tableExists(transaction, 'demo', 'hydrants'))) await transaction.script(sqlFile('demo/town'));
    if (!(await tableExists(transaction, 'demo', 'species'))) await transaction.script(sqlFile('demo/species'));
    await transaction.script(sqlFile('demo/actions'));
  });
}

async function prepare(runtime: Runtime, terminal: Terminal): Promise<(url: string) => Promise<void>> {
  const { accounts, access, catalog } = runtime;
  await terminal.withProgressBar(phrase('cli.buildingTown'), () => buildTown(runtime));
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
    terminal.print('', phrase('cli.demoRunning'), '', `  ${link}`, '');
    terminal.print(
      phrase('cli.demoLogin', { login: LOGIN }),
      phrase('cli.demoPassword', { password }),
      phrase('cli.demoSamples', { folder: `${DEMO_PROJECTS}/demo/media/samples` }),
      phrase('cli.demoStop'),
    );
  };
}

export function addDemo(program: Command): void {
  serverCommand(program, 'demo', 'serve the bundled town on the embedded database').action(
    async (options: ServeOptions) => {
      const terminal = new Terminal(options);
      const opening = () => start({ ...options, projects: DEMO_PROJECTS, isDemo: true }, { log_level: 'warn' });
      const runtime = await terminal.withProgressBar(phrase('cli.openingFirstTime'), opening);
      await serve(runtime, () => prepare(runtime, terminal));
    },
  );
}
