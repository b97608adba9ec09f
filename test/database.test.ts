import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { postgresProgram, startCluster } from '../scripts/cluster.mjs';
import { packagePath } from '../src/common/package-path.ts';
import { addWork, execute } from './support/jobs.ts';
import { available, postgresUrl, program } from './support/needs.ts';
import { openSite, useSite } from './support/site.ts';

const site = useSite();

describe('either driver', () => {
  test('gives the same types', async () => {
    const sql = `SELECT 1::int8 AS big, 1.5 AS exact, 2::int2 AS small, '2024-02-03'::date AS day, 'epoch'::timestamptz AS moment,
      $1::jsonb AS json, $2::bytea AS bytes, $3::text[] AS list`;
    expect(await site.rows(sql, ['{"a": null}', Buffer.from([0, 255]), ['a"b', null]])).toEqual([
      {
        big: '1',
        exact: '1.5',
        small: 2,
        day: '2024-02-03',
        moment: new Date(0),
        json: { a: null },
        bytes: Buffer.from([0, 255]),
        list: ['a"b', null],
      },
    ]);
  });

  test('never reports a failed transaction as committed, nor runs two statements as one', async () => {
    await site.script('CREATE TABLE counted (n int)');
    const swallowing = site.database.transaction({}, async (transaction) => {
      await transaction.copyIn('counted', ['1\n']);
      await transaction.query('SELECT 1 / 0').catch(() => {});
    });
    await expect(swallowing).rejects.toMatchObject({ sqlState: '25P02' });
    await expect(site.rows('SELECT 1; INSERT INTO counted VALUES (2)')).rejects.toMatchObject({ sqlState: '42601' });
    expect(await site.count('counted')).toBe(0);
  });

  test('migrates once when raced, keeps a user’s own functions, and refuses a newer schema', async () => {
    await site.script(
      `CREATE FUNCTION query_to_geojson(text) RETURNS json LANGUAGE sql AS $$ SELECT '"mine"'::json $$`,
    );
    const runs = await Promise.all([1, 2, 3].map(() => site.cli(['migrate'])));
    expect([runs.map(({ code }) => code), runs.filter(({ stdout }) => stdout.includes('001-')).length]).toEqual([
      [0, 0, 0],
      1,
    ]);
    expect(await site.column("SELECT query_to_geojson('')")).toEqual(['mine']);
    expect(
      await site.column(
        "SELECT lizmap_import_module.import_csv_is_given_type(value, 'date') FROM unnest('{2024-02-29, 2023-02-29, NULL}'::text[]) value",
      ),
    ).toEqual([true, false, true]);
    await site.script('INSERT INTO qgs_actions.migrations (version) VALUES (999)');
    expect(await site.cli(['serve'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Upgrade qgs-actions'),
    });
  });
});

test.skipIf(postgresUrl)('only its owner can reach the embedded database', () => {
  expect(['', 'socket'].map((name) => statSync(join(site.settings.data_dir, 'database', name)).mode & 0o777)).toEqual([
    0o700, 0o600,
  ]);
});

describe.runIf(postgresUrl)('PostgreSQL', () => {
  test('works as a role with only the documented grants', async () => {
    const own = await openSite();
    const role = `role_${Date.now()}`;
    onTestFinished(async () => {
      await own.close();
      await site.script(`DROP ROLE ${role}`);
    });
    await addWork(own);
    await own.script(`CREATE ROLE ${role} LOGIN PASSWORD 'secret'`);
    const settings = {
      database: own.settings.database.replace(/\/\/[^@]*@/, `//${role}:secret@`),
      server: { workers: 1 },
    };
    const before = await own.cli(['run', 'main/work', 'import', '--file', own.write('a.csv', 'text,size\na,1')], {
      settings,
    });
    expect([before.code, before.stderr]).toEqual([2, expect.stringMatching(/qgs-actions (migrate|check)/)]);

    await own.cli(['migrate']);
    const [, grants] = /```sql\n(.*?)```/s.exec(readFileSync(packagePath('docs/production.md'), 'utf8'));
    const names = {
      actions_server: role,
      gis: new URL(own.settings.database).pathname.slice(1),
      field: 'public',
      trees: 'notes',
      trees_id_seq: 'notes_id_seq',
    };
    await own.script(grants.replace(/^CREATE ROLE.*$/m, '').replace(/\w+/g, (word) => names[word] ?? word));
    const server = await own.serve(settings);
    await server.runtime.accounts.add('lou', [], 'a long password');
    const { body } = await execute(server, 'main.work:import', { inputs: { file: 'text,size\na,1' } });
    expect((await server.project('main', 'work').undo(body.report.import_id)).body.removed).toBe(1);
    expect((await server.project('main', 'work').upload('import', 'text,size\na,x')).body.links).toHaveLength(1);
    expect((await own.cli(['check'], { settings })).code).toBe(0);
    await own.script(`REVOKE INSERT ON notes FROM ${role}`);
    expect((await own.cli(['check'], { settings })).stdout).toContain(`GRANT INSERT ON "public"."notes" TO ${role}`);
  });

  test.runIf(available(postgresProgram('initdb') && program('openssl'), 'initdb and openssl'))(
    'is found through pg_service.conf, in each TLS mode',
    async () => {
      let certificate;
      const cluster = await startCluster({ ssl: 'on' }, ({ data, run }) => {
        certificate = join(data, 'server.crt');
        run(
          'openssl',
          'req',
          '-x509',
          '-nodes',
          '-subj',
          '/CN=db.example',
          '-out',
          certificate,
          '-keyout',
          join(data, 'server.key'),
        );
      });
      onTestFinished(() => cluster.remove());
      const own = await openSite({}, cluster.url);
      onTestFinished(() => own.close());
      await own.script(`CREATE TABLE t (id int); CREATE FUNCTION lizmap_get_data(json) RETURNS json LANGUAGE sql AS
      'SELECT json_build_object(''tls'', ssl) FROM pg_stat_ssl WHERE pid = pg_backend_pid()'`);
      const { port, pathname } = new URL(own.settings.database);
      const env = {
        PGSERVICEFILE: own.write(
          'services.conf',
          `[far]\nhost=127.0.0.1\nport=${port}\nuser=postgres\ndbname=${pathname.slice(1)}\nsslrootcert=${certificate}`,
        ),
      };
      const outcome = async (connection) => {
        const { name } = site.addProject({
          layers: [{ name: 't', datasource: `${connection} table="t"` }],
          actions: [{ name: 'a', scope: 'layer', layers: ['t'] }],
        });
        const body = JSON.parse((await site.cli(['run', `main/${name}`, 'a', '--json'], { env })).stdout);
        return body.errors?.code ?? body.tls;
      };
      const modes = ['disable', 'prefer', 'verify-ca', 'verify-full'].map((mode) => `service='far' sslmode=${mode}`);
      expect(await Promise.all([...modes, "service='unheard'"].map(outcome))).toEqual([
        false,
        true,
        true,
        'database_unavailable',
        'unknown_service',
      ]);
    },
  );

  test.runIf(available(postgresProgram('initdb'), 'initdb'))('takes its password from a .pgpass file', async () => {
    const cluster = await startCluster({}, ({ data }) =>
      writeFileSync(join(data, 'pg_hba.conf'), 'host all guarded all scram-sha-256\nhost all postgres all trust\n'),
    );
    onTestFinished(() => cluster.remove());
    const whoAmI = (url, env) => site.cli(['sql', '-', '--database', url], { input: 'SELECT current_user', env });
    await site.cli(['sql', '-', '--database', cluster.url], { input: "CREATE USER guarded PASSWORD 'a:b'" });
    const url = cluster.url.replace('postgres@', 'guarded@');
    const PGPASSFILE = site.write('pgpass', '127.0.0.1:*:*:guarded:a\\:b\n');
    chmodSync(PGPASSFILE, 0o600);
    expect(await whoAmI(url, { PGPASSFILE })).toEqual({ code: 0, stdout: 'current_user\nguarded\n', stderr: '' });
    expect((await whoAmI(url, { PGPASSFILE: `${PGPASSFILE}.absent` })).stderr).toContain('asks for a password');
  });
});
