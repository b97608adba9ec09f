import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../src/common/package-path.ts';

export const COMMAND = packagePath('dist/cli/main.js');

/** The developer's own settings must not reach the command under test. */
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(QGS_ACTIONS|QGSWPS)_/.test(name)),
);

export function launch(program, args, { env, input, cwd } = {}) {
  const child = spawn(program, args, { env: { ...environment, ...env }, cwd });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([code]) => ({ ...output, code }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { child, output, ended, stop };
}

export async function until(find, timeoutMs = 90_000) {
  for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(40)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${find}`);
}

/** Resolves once a launched `serve` or `demo` has said where it listens. */
export async function listening(launched) {
  const { output, child } = launched;
  const url = await until(() => {
    if (child.exitCode !== null) throw new Error(`The server ended: ${output.stderr}`);
    return /"url":"([^"]+)"/.exec(output.stderr)?.[1] ?? /(http:\/\/[^/]+)\S*\/login/.exec(output.stdout)?.[1];
  });
  return { ...launched, url };
}
