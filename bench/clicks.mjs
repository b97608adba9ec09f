import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { postgresProgram } from '../scripts/cluster.mjs';

const CONNECTIONS = 8;

export function pgbenchRate(folder, database, seconds) {
  const parameters =
    "json_build_object('layer_schema', 'public', 'layer_table', 'hydrants', 'feature_id', :id, 'buffer_size', 150)";
  const script = join(folder, 'click.sql');
  writeFileSync(script, `\\set id random(1, 10000)\nSELECT lizmap_get_data(${parameters});\n`);
  const output = execFileSync(postgresProgram('pgbench'), [
    '-n',
    '-c',
    CONNECTIONS,
    '-j',
    2,
    '-T',
    seconds,
    '-f',
    script,
    database,
  ]);
  return Number(/tps = ([\d.]+)/.exec(output)[1]);
}

/** Bare sockets, since a full HTTP client would take as much of the two cores as the server does. */
export async function clickRate({ url, clickPath }, seconds) {
  const { port, host, hostname } = new URL(url);
  const end = performance.now() + seconds * 1000;
  let done = 0;
  const client = () =>
    new Promise((resolve, reject) => {
      const socket = connect(port, hostname).setEncoding('latin1').setNoDelay().on('error', reject);
      let received = '';
      const click = () => {
        const body = JSON.stringify({ name: 'reach', layerId: 'hydrants', featureId: 1 + ((done * 7919) % 10_000) });
        socket.write(
          `POST ${clickPath} HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
        );
      };
      socket.on('connect', click).on('data', (data) => {
        received += data;
        const headEnd = received.indexOf('\r\n\r\n') + 4;
        if (headEnd < 4 || received.length < headEnd + Number(/content-length: (\d+)/i.exec(received)[1])) return;
        if (!received.startsWith('HTTP/1.1 200') || !received.includes('Polygon')) return reject(new Error(received));
        received = '';
        done++;
        if (performance.now() < end) click();
        else resolve(socket.end());
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return done / seconds;
}
