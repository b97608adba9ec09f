import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { stringify } from 'smol-toml';
import { Failure } from '../common/failure.ts';
import { listen } from '../http/server.ts';
import { phrase } from '../messages/phrase.ts';
import { openRuntime, type Runtime } from '../runtime/runtime.ts';
import type { Tree } from '../settings/keys.ts';
import type { Settings } from '../settings/schema.ts';
import { type CommonOptions, commandOf, settingsOf } from './common.ts';
import { Terminal } from './terminal.ts';

export interface ServeOptions extends CommonOptions {
  setuid?: string;
  dumpConfig?: boolean;
}

/** How long running work may go on after SIGTERM, before it is rolled back. */
export const GRACE_MS = 10_000;

export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    // npm passes Ctrl-C on a second time, so the listeners stay.
    process.on('SIGINT', () => resolve()).on('SIGTERM', () => resolve());
  });
}

export function serverCommand(program: Command, name: string, description: string): Command {
  return commandOf(program, name, description)
    .option('-p, --port <port>', 'default: 8080')
    .option('-b, --bind <ip>', 'default: 127.0.0.1')
    .option('-w, --workers <count>', 'how many jobs run at once (default: 2)');
}

function becomeUser(user: string): void {
  // Node cannot look up a user's group.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, '--', user], { stdio: 'pipe' }));
  try {
    const uid = idOf('-u');
    const gid = idOf('-g');
    process.setgroups?.([]);
    process.setgid?.(gid);
    process.setuid?.(uid);
  } catch (cause) {
    throw new Failure('invalid_settings', phrase('cli.setuid', { user }), { cause });
  }
  process.env.HOME = userInfo().homedir;
}

/** Opens the runtime and its default database. A database that is only down may come back, and is waited for in use. */
export async function start(options: ServeOptions, defaults?: Tree): Promise<Runtime> {
  const { settings, ignored } = settingsOf(options, defaults);
  if (options.setuid) becomeUser(options.setuid);
  const runtime = await openRuntime(settings);
  const { databases, log } = runtime;
  if (ignored.length > 0)
    log.warn(`These settings of py-qgis-wps have no meaning here, and are ignored: ${ignored.join(', ')}`);
  process.on('unhandledRejection', (error) => log.error({ err: error }, 'unhandled rejection'));
  try {
    await databases.ensureInstalled(databases.default, { optional: true });
  } catch (error) {
    const mayComeBack = settings.database && error instanceof Failure && error.code === 'database_unavailable';
    if (!mayComeBack) {
      await runtime.close();
      throw error;
    }
    log.error({ err: error.cause }, error.message);
  }
  return runtime;
}

export function startWorkers({ jobs, registry, settings }: Runtime): void {
  jobs.workers.start(settings.server.workers);
  registry.warmUp();
}

/** Serves until SIGTERM or Ctrl-C. `prepare` runs first, and gives what to do once the address is known. */
export async function serve(runtime: Runtime, prepare?: () => Promise<(url: string) => Promise<void>>): Promise<void> {
  try {
    const announce = await prepare?.();
    // Loading them now puts their diagnostics in the log.
    runtime.catalog.list();
    const stop = stopRequested();
    const server = await listen(runtime);
    startWorkers(runtime);
    runtime.log.info({ url: server.url }, 'listening');
    await announce?.(runtime.settings.server.public_url?.replace(/\/$/, '') ?? server.url);
    await stop;
    runtime.log.info('stopping');
    const drained = server.drain();
    await Promise.all([
      runtime.jobs.workers.stop(GRACE_MS),
      Promise.race([drained, sleep(GRACE_MS, null, { ref: false })]),
    ]);
    await runtime.close();
    await Promise.race([drained, sleep(3000, null, { ref: false })]);
    server.dropConnections();
  } finally {
    await runtime.close();
  }
}

function withoutSecrets(settings: Settings): string {
  return stringify({ ...settings, access_policy: { policy_class: settings.access_policy.policy_class } })
    .replace(/(postgres(?:ql)?:\/\/[^:/"]*:)[^"]*@/g, '$1***@')
    .replace(/(password=|admin_realm = ")[^&"]*/g, '$1***');
}

export function addServe(program: Command): void {
  serverCommand(program, 'serve', 'serve the map, the actions and the processes')
    .option('-u, --setuid <user>', 'run as this user')
    .option('--dump-config', 'print the settings in force, without their secrets')
    .action(async (options: ServeOptions) => {
      if (!options.dumpConfig) return serve(await start(options));
      new Terminal(options).print(withoutSecrets(settingsOf(options).settings));
    });
}
