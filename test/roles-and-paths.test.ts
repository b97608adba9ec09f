// Databases that are not set up the usual way: a datasource with a role, and PostGIS in a schema of its own.
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ADMIN } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const unique = (name) => `${name} ${randomUUID().slice(0, 8)}`;
const ROWS = 'name,longitude,latitude\n';
const IMPORT = { target_fields: ['name'], duplicate_check_fields: ['name'], import_type: 'upsert' };

function projectOn(table, extra = '') {
  const place = { scope: 'layer', layers: [table] };
  return site.addProject({
    layers: [{ name: table, datasource: `service='main' ${extra} key='id' table="public"."${table}" (geom)` }],
    actions: [
      { name: 'import', type: 'import', ...place, import: IMPORT },
      { name: 'validate', type: 'validate', ...place, import: 'import' },
      { name: 'call', scope: 'feature', layers: [table], function: `public.${table}_call` },
    ],
  });
}

async function errorsFoundIn(project) {
  const { findings } = (await project.get('view/findings', {}, ADMIN)).body;
  return findings.filter(({ severity }) => severity === 'error');
}

describe("a datasource's session_role", () => {
  const [role, login] = [unique('Field "team"'), unique('server').replace(' ', '_')];
  const quoted = `"${role.replaceAll('"', '""')}"`;
  let project;

  beforeAll(async () => {
    await site.script(`
      CREATE ROLE ${quoted};
      CREATE TABLE wells (id serial PRIMARY KEY, name text, author text DEFAULT current_user, geom geometry(Point, 4326),
        import_metadata jsonb);
      INSERT INTO wells (name, author, geom) VALUES ('hidden', 'other', 'POINT(1 1)'), ('own', '${role}', 'POINT(2 2)');
      ALTER TABLE wells ENABLE ROW LEVEL SECURITY;
      CREATE POLICY own ON wells USING (author = current_user);
      GRANT SELECT, INSERT, UPDATE, DELETE ON wells TO ${quoted};
      GRANT USAGE ON SEQUENCE wells_id_seq TO ${quoted};
      CREATE FUNCTION wells_call(json) RETURNS json LANGUAGE sql AS $$ SELECT json_build_object('role', current_user) $$`);
    project = projectOn('wells', `session_role='${role}'`);
  });
  afterAll(() => site.script(`DROP OWNED BY ${quoted}; DROP ROLE ${quoted}`));

  test('limits the map and the actions, and does not outlast them', async () => {
    const { features } = (await project.get('view/features', { layerId: 'wells' })).body;
    expect(features.map(({ id }) => id)).toEqual([2]);
    expect((await project.click('call', { featureId: 2 })).body.role).toBe(role);
    expect((await project.click('call', { featureId: 1 })).status).toBe(404);
    expect((await project.click('validate')).body.report.rows).toBe(1);
    expect(await site.count('wells')).toBe(2);
  });

  async function importAndUndo(client) {
    const rejected = await client.upload('import', `${ROWS}bad,x,1`);
    expect((await site.request(rejected.body.links[0].href)).text).toContain('bad,x');
    const { report } = (await client.upload('import', `${ROWS}own,3,3\nnew,4,4`)).body;
    expect(report).toMatchObject({ inserted: 1, updated: 1 });
    expect(await site.column("SELECT author FROM wells WHERE name = 'new'")).toEqual([role]);
    expect((await client.get('action/imports')).body.imports[0].id).toBe(report.import_id);
    expect((await client.undo(report.import_id)).body).toMatchObject({ removed: 1, restored: 1 });
    expect(await site.column('SELECT ST_X(geom) FROM wells ORDER BY id')).toEqual([1, 2]);
  }

  test('writes and undoes as that role, which has no grant on our tables', async () => {
    await importAndUndo(project);
    expect(await site.column("SELECT has_schema_privilege($1, 'qgs_actions', 'USAGE')", [role])).toEqual([false]);
    expect(await errorsFoundIn(project)).toEqual([]);
  });

  test.runIf(postgresUrl)('works for a login that has no rights of its own on the layer', async () => {
    await site.cli(['migrate']);
    await site.script(`
      CREATE ROLE ${login} LOGIN NOINHERIT PASSWORD 'secret' IN ROLE ${quoted};
      GRANT USAGE ON SCHEMA qgs_actions, lizmap_import_module TO ${login};
      GRANT ALL ON ALL TABLES IN SCHEMA qgs_actions, lizmap_import_module TO ${login}`);
    try {
      const server = await site.serve({ database: site.settings.database.replace(/\/\/[^@]*@/, `//${login}:secret@`) });
      await importAndUndo(server.project('main', project.name));
      await server.runtime.close();
    } finally {
      await site.script(`DROP OWNED BY ${login}; DROP ROLE ${login}`);
    }
  });

  test('that cannot be taken refuses the layer, and says why', async () => {
    const { status, body } = await projectOn('wells', 'session_role=unheard').get('view/features', {
      layerId: 'wells',
    });
    expect([status, body.errors.detail]).toEqual([500, expect.stringContaining('session_role')]);
  });
});

// The embedded database always has it in `public`.
describe.runIf(postgresUrl)('PostGIS outside the search path', () => {
  let project;

  beforeAll(async () => {
    await site.script(`
      DROP EXTENSION postgis CASCADE;
      CREATE SCHEMA "Geo Tools";
      CREATE EXTENSION postgis SCHEMA "Geo Tools";
      CREATE TABLE public.springs (id serial PRIMARY KEY, name text, geom "Geo Tools".geometry(Point, 2154));
      CREATE FUNCTION public.springs_call(p json) RETURNS json LANGUAGE plpgsql AS $$ BEGIN
        RETURN query_to_geojson('SELECT id, ST_Buffer(geom, 10) AS geom FROM springs'); END $$`);
    const server = await site.serve();
    project = server.project('main', projectOn('springs').name);
  });

  test('serves imports, the map, actions, checks and undo', async () => {
    const { body } = await project.upload('import', `${ROWS}first,3,46`);
    expect(body).toMatchObject({ report: { inserted: 1 }, features: [{ geometry: { type: 'Point' } }] });
    const inBox = await project.get('view/features', { layerId: 'springs', bbox: '2,45,4,47' });
    expect(inBox.body.features).toHaveLength(1);
    expect((await project.get('view/extent', { layerId: 'springs' })).status).toBe(200);
    expect((await project.click('call', { featureId: 1 })).body.features[0].geometry.type).toBe('Polygon');
    expect((await project.click('validate')).body.report.status).toBe('valid');
    expect(await errorsFoundIn(project)).toEqual([]);
    expect((await project.undo(body.report.import_id)).body.removed).toBe(1);
  });
});
