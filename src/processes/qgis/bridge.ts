import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { abortFailure, Failure } from '../../common/failure.ts';
import { packagePath } from '../../common/package-path.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Settings } from '../../settings/schema.ts';
import { outputsTooLarge } from '../sizes.ts';

export interface QgisParameter {
  name: string;
  type: string;
  title: string;
  help: string;
  optional: boolean;
  isDestination: boolean;
  default: unknown;
  /** QGIS's own record of it, whose keys depend on the type. */
  definition: Record<string, unknown>;
}

export interface Algorithm {
  id: string;
  provider: string;
  title: string;
  description: string;
  tags: string[];
  parameters: QgisParameter[];
  outputs: { name: string; type: string; title: string }[];
}

export interface Listener {
  signal: AbortSignal;
  log(line: string): void;
  progress?(percent: number): void;
  /** The most that one message of QGIS may take. */
  answerBytes?: number;
}

/** Our own variables, and libpq's, may hold passwords that an expression could read. */
const PASSED_VARIABLES =
  /^(PATH|LANG|LC_\w+|TZ|LD_LIBRARY_PATH|CONDA_PREFIX|PYTHON(PATH|HOME)|QGIS_PREFIX_PATH|(GDAL|PROJ|QT)_\w+)$/;

/** Debian's `qgis_process` is a wrapper that adds an option which the program rejects. */
export function findQgisProcess({ command }: Settings['qgis']): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const names = command ? [command] : ['qgis_process.bin', 'qgis_process'];
  return names
    .flatMap((name) => (name.includes('/') ? name : folders.map((folder) => join(folder, name))))
    .find((path) => existsSync(path));
}

/** Each call gets a profile of its own, so that no run sees what another left. */
async function makeProfile(providersPath: string | undefined, parent: string): Promise<string> {
  const home = await mkdtemp(join(parent, '.qgs-actions-qgis-'));
  const profile = join(home, 'profiles', 'default');
  await mkdir(join(profile, 'QGIS'), { recursive: true });
  await writeFile(join(profile, 'QGIS', 'QGIS3.ini'), '[PythonPlugins]\nqgs_actions_bridge=true\n');
  for (const kind of ['models', 'scripts']) {
    const folder = providersPath && join(providersPath, kind);
    if (folder && existsSync(folder))
      await cp(folder, join(profile, 'processing', kind), { recursive: true, dereference: true });
  }
  return home;
}

/** Unlike Node's `readline`, it never holds more than `mostBytes`. */
async function* linesOf(chunks: AsyncIterable<Buffer>, mostBytes = Infinity): AsyncGenerator<string> {
  let pieces: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    let start = 0;
    while (start < chunk.length) {
      const lineBreak = chunk.indexOf('\n', start);
      const end = lineBreak < 0 ? chunk.length : lineBreak;
      pieces.push(chunk.subarray(start, end));
      size += end - start;
      if (size > mostBytes) throw outputsTooLarge(mostBytes);
      if (lineBreak < 0) break;
      yield Buffer.concat(pieces).toString();
      pieces = [];
      size = 0;
      start = lineBreak + 1;
    }
  }
}

/** Keeps its last line. The others are for the plugin's author. */
function withoutTraceback(text: string): string {
  return text.replace(/Traceback[\s\S]*\n(?=\S.*\s*$)/, '').trim();
}

/** Starts `qgis_process` on our plugin's algorithm. Without `run`, it describes the algorithms. */
export async function callBridge<Answer>(
  settings: Settings['qgis'],
  run: object | undefined,
  listener: Listener,
  folder = tmpdir(),
): Promise<Answer> {
  const home = await makeProfile(settings.providers_path, folder);
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_VARIABLES.test(name))),
    HOME: home,
    TMPDIR: home,
    XDG_RUNTIME_DIR: home,
    QGIS_CUSTOM_CONFIG_PATH: home,
    QGIS_PLUGINPATH: packagePath('qgis'),
    QT_QPA_PLATFORM: 'offscreen',
    PYTHONDONTWRITEBYTECODE: '1',
  };
  const child = spawn(findQgisProcess(settings) ?? 'qgis_process', ['run', 'qgsactions:call'], {
    env,
    cwd: home,
    detached: true,
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
  });
  const closed = once(child, 'close').catch(() => {});
  // Its whole group, since an algorithm may have started GDAL's programs.
  const kill = (): void => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  let stderr = '';
  child.stderr?.on('data', (text) => {
    stderr = (stderr + text).slice(-2000);
  });
  listener.signal.addEventListener('abort', kill);
  if (listener.signal.aborted) kill();
  child.stdin?.on('error', () => {}).write(`${JSON.stringify({ providersPath: settings.providers_path, run })}\n`);
  try {
    for await (const line of linesOf(child.stdio[3] as Readable, listener.answerBytes)) {
      const { kind, value } = JSON.parse(line);
      if (kind === 'done') return value;
      if (kind === 'failed') throw new Failure('process_failed', excerpt(withoutTraceback(String(value)), 10_000));
      if (kind === 'crashed') {
        stderr = value;
        break;
      }
      if (kind === 'progress') listener.progress?.(value);
      else listener.log(value);
    }
    if (listener.signal.aborted) throw abortFailure(listener.signal);
    throw new Failure('process_failed', phrase('processes.qgis.noAnswer'), { cause: stderr });
  } finally {
    listener.signal.removeEventListener('abort', kill);
    kill();
    await closed;
    await rm(home, { recursive: true, force: true });
  }
}
