import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { CopyWriter } from '../../src/database/copy-writer.ts';
import { identifier } from '../../src/database/sql.ts';
import { sharedPath } from './needs.ts';

export const HYDRANTS = 'emergency_fire_hydrant_04132268_86fb_4d5e_a426_ce3133494091';

/** Lizmap's demo project with its tables, and a function such as its editor would write. Needs the service PG_SERVICE. */
export async function installHydrants(site) {
  const folder = sharedPath('real/fire_hydrant_actions');
  cpSync(folder, join(site.folder, 'projects/hydrants'), { recursive: true });
  await site.database.transaction({}, async (transaction) => {
    await transaction.script('CREATE SCHEMA fire_hydrant_actions');
    for (const name of ['boundary', 'building', 'emergency_fire_hydrant', 'stations']) {
      const [header, ...rows] = parse(readFileSync(join(folder, 'tables', `${name}.csv`)));
      const columns = header.map(
        (column) => `${identifier(column)} ${column === 'geom' ? 'geometry(Geometry, 2154)' : 'varchar'}`,
      );
      await transaction.script(`CREATE TABLE fire_hydrant_actions.${name} (${columns})`);
      const records = new CopyWriter();
      for (const row of rows) {
        for (const cell of row) records.cell(cell || null);
        records.endRecord();
      }
      await transaction.copyIn(`fire_hydrant_actions.${name}`, [records.take()]);
    }
    await transaction.script(`CREATE FUNCTION lizmap_get_data(p json) RETURNS json LANGUAGE plpgsql IMMUTABLE AS $f$ BEGIN
      RETURN query_to_geojson(format(CASE p ->> 'action_name'
        WHEN 'buffer_150' THEN $$SELECT osm_id AS id, ST_Buffer(geom, %4$s) AS geom FROM %1$I.%2$I WHERE osm_id = '%3$s'$$
        ELSE $$SELECT s.id, ST_MakeLine(h.geom, s.geom) AS geom, s.name || ', ' || round(h.geom <-> s.geom) || ' m' AS message
               FROM %1$I.%2$I h, %1$I.stations s WHERE h.osm_id = '%3$s' ORDER BY h.geom <-> s.geom LIMIT 1$$ END,
        p ->> 'layer_schema', p ->> 'layer_table', p ->> 'feature_id', p ->> 'buffer_size'));
    END $f$`);
  });
  return site.project('hydrants', 'fire_hydrant_actions');
}
