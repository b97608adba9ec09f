import { option } from './forms.ts';

const widget = (type, config) =>
  `<editWidget type="${type}"><config>${option(undefined, config)}</config></editWidget>`;

/** Label -> key. */
export const valueMap = (entries) =>
  widget('ValueMap', { map: Object.entries(entries).map(([label, key]) => ({ [label]: key })) });

export const valueRelation = (Layer, options) =>
  widget('ValueRelation', { Layer, Key: 'id', Value: 'name', ...options });

export const relationReference = (Relation) => widget('RelationReference', { Relation });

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
export async function listed(site, columns, byField, { settings = {}, layers = [], cfg, projectXml } = {}) {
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
    projectXml,
  });
  return {
    ...project,
    table,
    import: (content, fields) => project.upload('import', content, fields),
    choices: async (field, query, headers) =>
      (await project.get('action/choices', { name: 'import', field, ...query }, headers)).body,
    values: (select) => site.column(`SELECT ${select} FROM ${table} ORDER BY id`),
  };
}
