import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, openSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort } from '../scripts/cluster.mjs';

const PROJECT = '?repository=bench&project=bench';
const USER = { 'X-Lizmap-User': 'bench', 'X-Lizmap-User-Groups': 'admins' };

/** The product as it is run, with its default settings and its log on. */
export async function startServer(folder, database) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...process.env,
    QGS_ACTIONS_SERVICES: '{"bench": "default"}',
    QGS_ACTIONS_ACCESS_TRUSTED_PROXIES: '127.0.0.1',
  };
  const command = [
    fileURLToPath(new URL('../dist/cli/main.js', import.meta.url)),
    'serve',
    '-p',
    port,
    '--database',
    database,
  ];
  const child = spawn(process.execPath, command, {
    cwd: folder,
    env,
    stdio: ['ignore', 'ignore', openSync(join(folder, 'server.log'), 'a')],
  });
  while (!(await fetch(`${url}/health`).catch(() => {}))) {
    if (child.exitCode !== null) throw new Error(readFileSync(join(folder, 'server.log'), 'utf8'));
    await sleep(100);
  }

  async function post(path, headers, body, expectedStatus = 200) {
    const sent = request(url + path + PROJECT, { method: 'POST', headers: { ...USER, ...headers } });
    const [[response]] = await Promise.all([once(sent, 'response'), pipeline(body, sent)]);
    const answer = await text(response);
    if (response.statusCode !== expectedStatus)
      throw new Error(`${path}: ${response.statusCode} ${answer.slice(-600)}`);
    return JSON.parse(answer);
  }

  return {
    url,
    clickPath: `/index.php/action/service${PROJECT}`,
    async upload(action, file, expectedStatus) {
      async function* form() {
        yield `--cut\r\nContent-Disposition: form-data; name="name"\r\n\r\n${action}\r\n`;
        yield '--cut\r\nContent-Disposition: form-data; name="file"; filename="trees.csv"\r\n\r\n';
        yield* createReadStream(file);
        yield '\r\n--cut--\r\n';
      }
      return (
        await post(
          '/index.php/action/service',
          { 'Content-Type': 'multipart/form-data; boundary=cut' },
          form(),
          expectedStatus,
        )
      ).report;
    },
    undo: (id) => post(`/index.php/action/imports/${id}/undo`, {}, []),
    /** Linux keeps the greatest resident size that a process has had. */
    peakMegabytes: () =>
      (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1024) / 1e6,
    stop: () => Promise.all([once(child, 'close'), child.kill()]),
  };
}
