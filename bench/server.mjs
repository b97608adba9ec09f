import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, openSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { basename, join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort } from '../scripts/cluster.mjs';

const PROJECT = '?repository=bench&project=bench';
const FORM = { 'Content-Type': 'multipart/form-data; boundary=cut' };
const JSON_BODY = { 'Content-Type': 'application/json' };
const USER = { 'X-Lizmap-User': 'bench', 'X-Lizmap-User-Groups': 'admins' };

export const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
export const ENVIRONMENT = {
  ...process.env,
  QGS_ACTIONS_SERVICES: '{"bench": "default"}',
  QGS_ACTIONS_ACCESS_TRUSTED_PROXIES: '127.0.0.1',
};

async function* formOf(action, file) {
  yield `--cut\r\nContent-Disposition: form-data; name="name"\r\n\r\n${action}\r\n`;
  yield `--cut\r\nContent-Disposition: form-data; name="file"; filename="${basename(file)}"\r\n\r\n`;
  yield* createReadStream(file, { highWaterMark: 2 ** 20 });
  yield '\r\n--cut--\r\n';
}

/** The product as it is run, with its default settings and its log on. */
export async function startServer(folder, database) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const child = spawn(process.execPath, [COMMAND, 'serve', '-p', port, '--database', database], {
    cwd: folder,
    env: ENVIRONMENT,
    stdio: ['ignore', 'ignore', openSync(join(folder, 'server.log'), 'a')],
  });
  while (!(await fetch(`${url}/health`).catch(() => {}))) {
    if (child.exitCode !== null) throw new Error(readFileSync(join(folder, 'server.log'), 'utf8'));
    await sleep(100);
  }

  async function send(method, path, headers, body, expectedStatus = 200) {
    const sent = request(url + path + PROJECT, { method, headers: { ...USER, ...headers } });
    const [[response]] = await Promise.all([once(sent, 'response'), pipeline(body, sent)]);
    const answer = await text(response);
    if (response.statusCode !== expectedStatus)
      throw new Error(`${path}: ${response.statusCode} ${answer.slice(-600)}`);
    return JSON.parse(answer);
  }

  const post = (...args) => send('POST', ...args);
  const makeDraft = (action, file) => post('/index.php/action/drafts', FORM, formOf(action, file), 201);

  /** Gives the answer's bytes as they come over the wire. */
  async function get(path, query, headers) {
    const [response] = await once(
      request(`${url}${path}${PROJECT}&${query}`, { headers: { ...USER, ...headers } }).end(),
      'response',
    );
    if (response.statusCode !== 200) throw new Error(`${path}: ${response.statusCode} ${await text(response)}`);
    return response;
  }

  return {
    url,
    clickPath: `/index.php/action/service${PROJECT}`,
    async upload(action, file, expectedStatus) {
      return (await post('/index.php/action/service', FORM, formOf(action, file), expectedStatus)).report;
    },
    async importAsDraft(action, file) {
      const { id } = await makeDraft(action, file);
      await post(`/index.php/action/drafts/${id}/import`, JSON_BODY, ['{}']);
    },
    makeDraft,
    editDraft: (id, edits) => send('PATCH', `/index.php/action/drafts/${id}`, JSON_BODY, [JSON.stringify({ edits })]),
    async exportedLines(action) {
      let lines = 0;
      for await (const chunk of await get('/index.php/action/export', `name=${action}&format=csv`)) {
        for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) lines++;
      }
      return lines;
    },
    /** Gives the number of bytes sent. */
    async mapView() {
      const query = 'layerId=trees&bbox=-1,42,8,51';
      return (await buffer(await get('/index.php/view/features', query, { 'Accept-Encoding': 'gzip' }))).length;
    },
    undo: (id) => post(`/index.php/action/imports/${id}/undo`, {}, []),
    /** Linux keeps the greatest resident size that a process has had. */
    peakMegabytes: () =>
      (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1024) / 1e6,
    stop: () => Promise.all([once(child, 'close'), child.kill()]),
  };
}
