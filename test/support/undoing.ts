import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';

let made = 0;

export const ITEMS = 'CREATE TABLE items (id serial PRIMARY KEY, code text UNIQUE, size int, note text);';
export const UPSERT = {
  target_fields: ['code', 'size'],
  unique_id_field: 'code',
  duplicate_check_fields: ['code'],
  import_type: 'upsert',
};
export const THREE = 'code,size\na,1\nb,2\nc,3';

export const children = (parent, action = 'CASCADE') =>
  `CREATE TABLE notes (item int REFERENCES ${parent} ON DELETE ${action});`;

export const trigger = (when, on, body) => `
  CREATE FUNCTION "${when}"() RETURNS trigger LANGUAGE plpgsql SET search_path = $s AS $$ BEGIN ${body}; END $$;
  CREATE TRIGGER "${when}" ${when} ON ${on} FOR EACH ROW EXECUTE FUNCTION "${when}"();`;

export const insertsThrough = (view, returning = 'RETURNING id INTO NEW.id') =>
  trigger(
    'INSTEAD OF INSERT',
    view,
    `INSERT INTO items (code, size) VALUES (NEW.code, NEW.size) ${returning}; RETURN NEW`,
  );

export const deletesThrough = (view) =>
  trigger('INSTEAD OF DELETE', view, 'DELETE FROM items WHERE id = OLD.id; RETURN OLD');

/** One more server, whose role owns nothing. `GRANT ... TO PUBLIC` gives it its rights. Needs PostgreSQL. */
export async function serveAsGuest(site) {
  const role = `guest_${randomUUID().slice(0, 8)}`;
  await site.runtime.databases.ensureInstalled(site.database);
  await site.script(`CREATE ROLE ${role} LOGIN PASSWORD 'guest';
    GRANT USAGE ON SCHEMA qgs_actions, lizmap_import_module TO ${role};
    GRANT ALL ON ALL TABLES IN SCHEMA qgs_actions, lizmap_import_module TO ${role}`);
  const url = new URL(site.settings.database);
  url.username = role;
  url.password = 'guest';
  const server = await site.serve({ database: url.href });
  return { ...server, databaseUrl: url.href, dropRole: () => site.script(`DROP OWNED BY ${role}; DROP ROLE ${role}`) };
}

/** Runs `sql` in a new schema, for which `$s` stands, and gives each named relation of it a layer and an import. */
export async function scene(site, sql, imports, { cfg, layer, server = site } = {}) {
  const schema = `scene${++made}`;
  const run = (text) => site.script(`SET LOCAL search_path = ${schema}, public; ${text.replaceAll('$s', schema)}`);
  await run(`CREATE SCHEMA ${schema}; ${sql}`);
  const entries = Object.entries(imports).map(([name, { on = name, key, ...settings }]) => ({
    name,
    on,
    key,
    settings,
  }));
  const relations = new Map(entries.map(({ on, key }) => [on, key]));
  const { name } = site.addProject({
    layers: [...relations].map(([name, key]) => ({ name, key, table: `"${schema}"."${name}"`, geom: '', ...layer })),
    actions: entries.map(({ name, on, settings }) => ({
      name,
      type: 'import',
      scope: 'layer',
      layers: [on],
      import: settings,
    })),
    cfg,
  });
  const project = server.project('main', name);
  const dump = (table) => site.column(`SELECT to_jsonb(t.*) FROM ${schema}.${table} t ORDER BY t::text`);
  const dumpAll = async () => {
    const tables = await site.column('SELECT tablename::text FROM pg_tables WHERE schemaname = $1 ORDER BY 1', [
      schema,
    ]);
    return Promise.all(tables.map(dump));
  };
  return {
    ...project,
    name,
    schema,
    run,
    dumpAll,
    values: (select, from) => site.column(`SELECT ${select} FROM ${schema}.${from} ORDER BY 1`),
    /** Imports, and gives the import's id. */
    async load(action, content, fields) {
      const { status, body, text } = await project.upload(action, content, fields);
      expect(status, text).toBe(200);
      return body.report.import_id;
    },
    /** Undoes, and gives the counts. */
    async undone(id, headers) {
      const { status, body, text } = await project.undo(id, headers);
      expect(status, text).toBe(200);
      return [body.removed, body.restored];
    },
    /** Expects the undo to be refused and to change nothing, and gives the reason. */
    async refusal(id, headers) {
      const before = await dumpAll();
      const { body, text } = await project.undo(id, headers);
      expect(body.errors?.code, text).toBe('undo_refused');
      expect(await dumpAll()).toEqual(before);
      return body.errors.detail;
    },
  };
}
