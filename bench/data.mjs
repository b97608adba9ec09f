import { createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SIGHTINGS_ACTIONS, SIGHTINGS_FORM } from './sightings.mjs';

const GENERA = ['Platanus', 'Cupressus', 'Quercus', 'Tilia'];

export const TABLE = `
  DROP TABLE IF EXISTS trees;
  CREATE TABLE trees (id serial PRIMARY KEY, id_csv integer, genus text, height real, leaf_type text, tree_code text,
    geom geometry(Point, 4326), import_metadata jsonb);
  CREATE INDEX ON trees USING gist (geom)`;

export const CLICK = `
  CREATE TABLE hydrants AS
    SELECT id, ST_Point(770000 + id % 100 * 50, 6280000 + id / 100 * 50, 2154) AS geom FROM generate_series(1, 10000) id;
  ALTER TABLE hydrants ADD PRIMARY KEY (id);
  ANALYZE hydrants;
  CREATE FUNCTION lizmap_get_data(p json) RETURNS json LANGUAGE plpgsql AS $$ BEGIN
    RETURN query_to_geojson(format('SELECT id, ''In reach'' AS message, ST_Buffer(geom, %s) AS geom FROM %I.%I WHERE id = %s',
      p ->> 'buffer_size', p ->> 'layer_schema', p ->> 'layer_table', p ->> 'feature_id'));
  END $$`;

/** The same rows for the same arguments, scattered at random over France. `extraHeight` changes or spoils them all. */
export async function writeTrees(folder, rows, { first = 0, extraHeight = 0 } = {}) {
  const path = join(folder, `trees-${rows}-${first}-${extraHeight}.csv`);
  if (existsSync(path)) return path;
  let state = 20_240_101 + first;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  function* lines() {
    let text = 'id_csv,genus,height,leaf_type,tree_code,longitude,latitude\n';
    for (let id = first; id < first + rows; id++) {
      const height = (2 + extraHeight + random() * 25).toFixed(1);
      const position = [(random() * 7).toFixed(6), (43 + random() * 7).toFixed(6)];
      text += `${id},${GENERA[id % 4]},${height},${id % 4 === 1 ? 'needleleaved' : 'broadleaved'},T_${id},${position}\n`;
      if (text.length < 2 ** 16) continue;
      yield text;
      text = '';
    }
    yield text;
  }
  await pipeline(lines, createWriteStream(path));
  return path;
}

export function writeProject(folder) {
  const layer = (name, geometry = '(geom)', form = '') =>
    `<maplayer type="vector"><id>${name}</id><layername>${name}</layername><provider>postgres</provider>
    <datasource>service='bench' key='id' table="public"."${name}" ${geometry}</datasource>${form}</maplayer>`;
  const layers = [
    layer('trees'),
    layer('hydrants'),
    layer('sightings', '(geom)', SIGHTINGS_FORM),
    layer('observers', ''),
    layer('taxa', ''),
  ];
  const rules = [
    ['not_null', 'genus IS NOT NULL'],
    ['not_null', 'leaf_type IS NOT NULL'],
    ['format', "lizmap_import_module.import_csv_is_given_type(height, 'real')"],
    ['valid', 'height BETWEEN 1.0 AND 30.0'],
    ['valid', `genus IN ('${GENERA.join("', '")}')`],
  ].map(([criteria_type, condition], at) => ({ criteria_type, condition, code: `rule_${at}` }));
  const settings = {
    target_fields: ['id_csv', 'genus', 'height', 'leaf_type', 'tree_code'],
    unique_id_field: 'id_csv',
    duplicate_check_fields: ['genus', 'tree_code'],
    rules,
  };
  const imports = {
    insert: {},
    rebuild: { rebuild_indexes: true },
    upsert: { import_type: 'upsert' },
    sync: { import_type: 'upsert', missing_rows: 'delete' },
  };
  const actions = [
    ...Object.entries(imports).map(([name, more]) => ({
      name,
      type: 'import',
      scope: 'layer',
      layers: ['trees'],
      import: { ...settings, ...more },
    })),
    ...SIGHTINGS_ACTIONS,
    { name: 'reach', scope: 'feature', layers: ['hydrants'], options: { buffer_size: 150 } },
  ];
  mkdirSync(join(folder, 'projects/bench'), { recursive: true });
  writeFileSync(
    join(folder, 'projects/bench/bench.qgs'),
    `<qgis><projectlayers>${layers.join('')}</projectlayers></qgis>`,
  );
  writeFileSync(join(folder, 'projects/bench/bench.qgs.action'), JSON.stringify(actions));
}
