// Three lookups: a value map, a short table, and a long one.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

const STATES = ['Bon', 'Moyen', 'Dépérissant'];
const OBSERVERS = 200;
/** How many different taxa a file names. */
const TAXA_SEEN = 20_000;

export const SIGHTINGS = `
  DROP TABLE IF EXISTS sightings;
  CREATE TABLE sightings (id serial PRIMARY KEY, code text, state text, observer_id integer, taxon_id integer,
    geom geometry(Point, 4326), import_metadata jsonb);
  CREATE INDEX ON sightings USING gist (geom)`;

export const referenceTables = (taxa) => `
  CREATE TABLE observers AS SELECT id, 'Équipe ' || id AS name FROM generate_series(1, ${OBSERVERS}) id;
  CREATE TABLE taxa AS SELECT id, 'Espèce commune ' || id AS name FROM generate_series(1, ${taxa}) id;
  ALTER TABLE observers ADD PRIMARY KEY (id);
  ALTER TABLE taxa ADD PRIMARY KEY (id);
  ANALYZE observers, taxa`;

/** The same rows with keys or with labels. One label in ten lacks its accent. */
export async function writeSightings(folder, rows, taxa, spelling) {
  const path = join(folder, `sightings-${spelling}.csv`);
  function* lines() {
    let text = 'code,state,observer_id,taxon_id,longitude,latitude\n';
    for (let id = 0; id < rows; id++) {
      const state = STATES[id % STATES.length];
      const observer = 1 + (id % OBSERVERS);
      const taxon = 1 + (((id % TAXA_SEEN) * 7919) % taxa);
      const keys = [state[0], observer, taxon];
      const labels = [state, `Équipe ${observer}`, `${id % 10 === 0 ? 'espece' : 'Espèce'} commune ${taxon}`];
      const position = [((id * 7919) % 700_001) / 1e5, 43 + ((id * 104_729) % 700_001) / 1e5];
      text += `S_${id},${spelling === 'keys' ? keys : labels},${position.map((degrees) => degrees.toFixed(5))}\n`;
      if (text.length < 2 ** 16) continue;
      yield text;
      text = '';
    }
    yield text;
  }
  await pipeline(lines, createWriteStream(path));
  return path;
}

const option = (name, value) => `<Option name="${name}" type="QString" value="${value}"/>`;
const field = (name, type, options) =>
  `<field name="${name}"><editWidget type="${type}"><config><Option type="Map">${options}</Option></config></editWidget></field>`;
const relation = (name, layer) =>
  field(name, 'ValueRelation', option('Layer', layer) + option('Key', 'id') + option('Value', 'name'));
const states = STATES.map((label) => `<Option type="Map">${option(label, label[0])}</Option>`).join('');

export const SIGHTINGS_FORM = `<fieldConfiguration>
  ${field('state', 'ValueMap', `<Option name="map" type="List">${states}</Option>`)}
  ${relation('observer_id', 'observers')}${relation('taxon_id', 'taxa')}</fieldConfiguration>`;

/** `keys` ignores the form, so it reads no list at all. */
export const SIGHTINGS_ACTIONS = Object.entries({ keys: 'ignore', labels: 'enforce' }).map(([name, form]) => ({
  name,
  type: 'import',
  scope: 'layer',
  layers: ['sightings'],
  import: { form, unique_id_field: 'code', duplicate_check_fields: ['code'] },
}));
