import { formXml, relationsXml } from './forms.ts';

const TREE_FORM = formXml({
  name: { alias: 'Name' },
  kind_id: { alias: 'Kind', widget: 'ValueRelation', config: { Layer: 'kinds', Key: 'id', Value: 'name' } },
  health: { widget: 'ValueMap', config: { map: [{ Good: 'G' }, { Dying: 'D' }] } },
  height: {},
  id: { widget: 'Hidden' },
});

/** Three trees of two teams, with their visits. `cfg` and `treeXml` add protections. */
export async function addOrchard(site, { cfg, treeXml = '' } = {}) {
  const schema = `orchard_${crypto.randomUUID().slice(0, 8)}`;
  await site.script(`CREATE SCHEMA ${schema}; SET LOCAL search_path = ${schema}, public;
    CREATE TABLE kinds (id int PRIMARY KEY, name text);
    INSERT INTO kinds VALUES (1, 'Walnut'), (2, 'Apple'), (3, 'Pear');
    CREATE TABLE trees (id serial PRIMARY KEY, height int, health text, kind_id int, name text, team text, geom geometry(Point, 4326));
    INSERT INTO trees (height, health, kind_id, name, team, geom) VALUES (10, 'G', 1, 'Ada', 'publishers', ST_Point(3, 43, 4326)),
      (9, 'D', 2, 'Bo', 'others', ST_Point(3.002, 43.001, 4326)), (NULL, 'X', 3, 'Cy', 'publishers', ST_Point(3.004, 43, 4326));
    CREATE TABLE visits (id serial PRIMARY KEY, tree_name text, remark text, team text DEFAULT 'publishers');
    INSERT INTO visits (tree_name, remark, team) VALUES ('Ada', 'Pruned', 'publishers'), ('Ada', 'Sprayed', 'others'), ('Bo', 'Picked', 'publishers');
    CREATE FUNCTION grow(p json) RETURNS json LANGUAGE sql AS $$
      UPDATE ${schema}.trees SET height = height + 1 WHERE id = (p ->> 'feature_id')::int
      RETURNING json_build_object('type', 'Feature', 'geometry', geom, 'properties', json_build_object('message', height, 'tree', name)) $$;
    CREATE FUNCTION fell(p json) RETURNS json LANGUAGE sql AS $$
      DELETE FROM ${schema}.trees WHERE id = (p ->> 'feature_id')::int RETURNING NULL::json $$`);
  const layer = (name, more) => ({ name, table: `"${schema}"."${name}"`, geom: '', ...more });
  const onTree = { scope: 'feature', layers: ['trees'] };
  const project = site.addProject({
    crs: 'EPSG:3857',
    layers: [layer('trees', { geom: 'geom', xml: TREE_FORM + treeXml }), layer('visits'), layer('kinds')],
    projectXml: relationsXml(['visited', 'visits', 'tree_name', 'trees', 'name']),
    actions: [
      { name: 'grow', title: 'Grow', function: `${schema}.grow`, ...onTree },
      { name: 'fell', title: 'Fell', function: `${schema}.fell`, ...onTree },
      {
        name: 'visit',
        title: 'Add visits',
        type: 'import',
        ...onTree,
        import: { layer: 'visits', target_fields: ['remark'] },
      },
    ],
    cfg,
  });
  return { ...project, schema };
}
