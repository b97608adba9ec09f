import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCluster } from '../../scripts/cluster.mjs';
import { openRuntime } from '../../src/runtime/runtime.ts';

/** QGS_ACTIONS_TEST_DATABASE is a superuser's URL, or `throw-away`. Without it, the tests use the embedded database. */
export default async function setup({ provide }) {
  const choice = process.env.QGS_ACTIONS_TEST_DATABASE;
  const cluster = choice === 'throw-away' ? await startCluster({ fsync: 'off' }) : undefined;
  provide('postgresUrl', cluster?.url ?? choice);
  if (choice) return () => cluster?.remove();

  // A first start takes some 15 s, so the tests copy its result instead.
  const folder = mkdtempSync(join(tmpdir(), 'qgs-embedded-'));
  const runtime = await openRuntime({ data_dir: join(folder, 'template'), log_level: 'silent' });
  await runtime.databases.default.query('SELECT');
  await runtime.close();
  provide('embeddedFolder', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
