import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { Failure } from '../common/failure.ts';
import { createLogger } from '../common/log.ts';
import { packagePath } from '../common/package-path.ts';
import { LANGUAGES, type Language } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { parseMapName } from '../projects/process-id.ts';
import { openRuntime, type Runtime } from '../runtime/runtime.ts';
import { fromText, type Tree } from '../settings/keys.ts';
import { loadSettings } from '../settings/load.ts';
import type { Settings } from '../settings/schema.ts';
import { Terminal } from './terminal.ts';

export const EXIT = { done: 0, rejected: 1, failed: 2 };

export interface CommonOptions {
  projects?: string;
  database?: string;
  dataDir?: string;
  config?: string;
  debug?: boolean;
  lang?: Language;
  port?: string;
  bind?: string;
  workers?: string;
  /** The demo leaves the settings in the working folder alone, which may name a real database. */
  isDemo?: boolean;
}

/** What a command works with. */
export interface CommandContext {
  runtime: Runtime;
  terminal: Terminal;
  /** Ctrl-C and SIGTERM abort it, so that the work is rolled back. */
  signal: AbortSignal;
}

const USUAL_SETTINGS = 'qgs-actions.toml';

export const DEMO_PROJECTS = packagePath('projects');

/** A command with the options that every command takes. */
export function commandOf(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .optionsGroup('Settings:')
    .option('--projects <dir>', 'the folder of repositories (default: projects)')
    .option('--database <url>', 'the default database (default: the embedded one)')
    .option('--data-dir <dir>', 'where the embedded database is kept (default: .qgs-actions)')
    .option(
      '-c, --config <file>',
      "a TOML settings file, or py-qgis-wps's .ini (default: qgs-actions.toml, if there is one)",
    )
    .option('-d, --debug', 'log in detail')
    .optionsGroup('Options:')
    .addOption(new Option('--lang <language>', 'the language of the messages').choices(LANGUAGES).default('en'));
}

export function settingsOf(options: CommonOptions, defaults?: Tree): { settings: Settings; ignored: string[] } {
  const number = (text?: string): unknown => text && fromText({ kind: 'number' }, text);
  const flags = {
    projects: options.projects,
    database: options.database,
    data_dir: options.dataDir,
    log_level: options.debug ? 'debug' : undefined,
    server: { port: number(options.port), bind: options.bind, workers: number(options.workers) },
  };
  const loaded = loadSettings({
    file: options.config,
    usualFile: options.isDemo ? undefined : USUAL_SETTINGS,
    flags,
    defaults,
  });
  // The bundled project brings its own service, whichever command opens it.
  if (resolve(loaded.settings.projects) === DEMO_PROJECTS) loaded.settings.services.demo ??= 'default';
  return loaded;
}

/** Lends a command the runtime, and closes it afterwards. */
export async function withRuntime(
  options: CommonOptions,
  work: (context: CommandContext) => Promise<void>,
): Promise<void> {
  const { settings } = settingsOf(options);
  const runtime = await openRuntime(settings, createLogger(settings.log_level ?? 'error'));
  const interrupted = new AbortController();
  const interrupt = (): void => interrupted.abort(new Failure('cancelled', phrase('cli.interrupted')));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await work({ runtime, terminal: new Terminal(options), signal: interrupted.signal });
  } finally {
    await runtime.close();
  }
}

export function parseProjectName(text: string): ProjectName {
  const name = parseMapName(text);
  if (name) return name;
  throw new Failure('invalid_request', phrase('cli.invalidProjectName', { text }));
}

export function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

export function parsePairs(flag: string, pairs: string[] | undefined): Record<string, string> | undefined {
  const entries = pairs?.map((pair) => {
    const at = pair.indexOf('=');
    if (at < 1) throw new Failure('invalid_request', phrase('cli.invalidPair', { flag, pair }));
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
  return entries && Object.fromEntries(entries);
}
