const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A layer's id is its name unless it has another, and its table has that name too. */
export function qgs(layers, { crs = 'EPSG:4326', tree, projectXml = '' } = {}) {
  const elements = layers.map((given) => {
    const layer = typeof given === 'string' ? { name: given } : given;
    const {
      name,
      id = name,
      table = `"public"."${name}"`,
      key = 'id',
      geom = 'geom',
      filter,
      xml = '',
      service = 'main',
    } = layer;
    const datasource =
      layer.datasource ??
      `service='${service}' key='${key}' table=${table}${geom ? ` (${geom})` : ''}${filter ? ` sql=${filter}` : ''}`;
    return `<maplayer type="vector"><id>${id}</id><layername>${escaped(name)}</layername>
      <datasource>${escaped(datasource)}</datasource><provider>${layer.provider ?? 'postgres'}</provider>${xml}</maplayer>`;
  });
  return `<qgis><projectCrs><spatialrefsys><authid>${crs}</authid></spatialrefsys></projectCrs>
    ${tree ? `<layer-tree-group>${tree}</layer-tree-group>` : ''}<projectlayers>${elements.join('\n')}</projectlayers>${projectXml}</qgis>`;
}
