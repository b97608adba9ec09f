import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const escaped = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const option = ([name, value]) => `<Option name="${escaped(name)}" type="QString" value="${escaped(value)}"/>`;
const widget = (type, options) =>
  `<editWidget type="${type}"><config><Option type="Map">${options}</Option></config></editWidget>`;

/** Label -> key. */
export function valueMap(entries) {
  const maps = Object.entries(entries).map((entry) => `<Option type="Map">${option(entry)}</Option>`);
  return widget('ValueMap', `<Option name="map" type="List">${maps.join('')}</Option>`);
}

export const valueRelation = (Layer, options) =>
  widget(
    'ValueRelation',
    Object.entries({ Layer, Key: 'id', Value: 'name', ...options })
      .map(option)
      .join(''),
  );

export const relationReference = (id) => widget('RelationReference', option(['Relation', id]));

/** A layer's XML, from field -> widget. */
export function widgets(byField, hidden = []) {
  const fields = Object.entries(byField).map(([name, xml]) => {
    const flags = hidden.includes(name) ? 'HideFromWms|HideFromWfs' : 'None';
    return `<field name="${name}" configurationFlags="${flags}">${xml}</field>`;
  });
  return `<fieldConfiguration>${fields.join('')}</fieldConfiguration>`;
}

let tables = 0;

/** A new table with a bare import, in a project that also has these other layers. */
export async function listed(site, columns, byField, { settings = {}, layers = [], cfg, extra = '' } = {}) {
  const table = `listed${++tables}`;
  await site.script(`CREATE TABLE ${table} (id serial PRIMARY KEY, ${columns.replaceAll('$self', table)})`);
  const geom = /\bgeom\b/.test(columns) ? 'geom' : '';
  const place = { scope: 'layer', layers: ['target'] };
  const project = site.addProject({
    layers: [
      { name: table, id: 'target', geom, xml: widgets(byField) },
      ...layers.map((layer) => ({ geom: '', ...layer })),
    ],
    actions: [
      { name: 'import', type: 'import', ...place, import: settings },
      { name: 'validate', type: 'validate', ...place, import: 'import' },
    ],
    cfg,
  });
  const path = `projects/main/${project.name}.qgs`;
  site.write(path, readFileSync(join(site.folder, path), 'utf8').replace('</qgis>', `${extra}</qgis>`));
  return {
    ...project,
    table,
    import: (content, fields) => project.upload('import', content, fields),
    choices: async (field, query, headers) =>
      (await project.get('action/choices', { name: 'import', field, ...query }, headers)).body,
    values: (select) => site.column(`SELECT ${select} FROM ${table} ORDER BY id`),
  };
}
