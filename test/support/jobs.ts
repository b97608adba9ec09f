import { PUBLISHER } from './client.ts';
import { until } from './processes.ts';

export const ASYNC = { ...PUBLISHER, Prefer: 'respond-async' };

export const execute = (client, id, body, headers, query = '') =>
  client.request(`/processes/${id}/execution${query}`, { json: body, headers });

export function jobReaches(client, id, ...statuses) {
  return until(async () => {
    const { body } = await client.request(`/jobs/${id}`);
    return statuses.includes(body.status) && body;
  });
}

export const jobEnd = (client, id) => jobReaches(client, id, 'successful', 'failed', 'dismissed');

/** Each input is a literal's text, or `[xml]` for what stands in its place. */
export function executeXml(id, inputs, responseForm = '') {
  const elements = Object.entries(inputs).map(([name, value]) => {
    const data = Array.isArray(value) ? value[0] : `<wps:Data><wps:LiteralData>${value}</wps:LiteralData></wps:Data>`;
    return `<wps:Input><ows:Identifier>${name}</ows:Identifier>${data}</wps:Input>`;
  });
  return `<wps:Execute service="WPS" version="1.0.0" xmlns:wps="http://www.opengis.net/wps/1.0.0" xmlns:ows="http://www.opengis.net/ows/1.1"
    xmlns:xlink="http://www.w3.org/1999/xlink"><ows:Identifier>${id}</ows:Identifier><wps:DataInputs>${elements.join('')}</wps:DataInputs>
    <wps:ResponseForm>${responseForm}</wps:ResponseForm></wps:Execute>`;
}

export const attribute = (xml, name) => new RegExp(` ${name}="([^"]*)"`).exec(xml)?.[1].replaceAll('&amp;', '&');

/** A table `notes`, and the project `main.work` with actions that import into it, write to it and sleep. */
export async function addWork(site) {
  await site.script(`
    CREATE TABLE notes (id serial PRIMARY KEY, text text, size int, import_metadata jsonb);
    CREATE FUNCTION note(p json) RETURNS json LANGUAGE sql AS $$
      INSERT INTO notes (text) VALUES (p ->> 'text');
      SELECT json_build_object('features', json_build_array(json_build_object('properties', p))) FROM pg_sleep((p ->> 'seconds')::float) $$`);
  const inputs = { text: { type: 'string', free_text: true }, seconds: { type: 'number', minimum: 0, maximum: 600 } };
  const settings = { layer: 'notes', target_fields: ['text', 'size'] };
  return site.addProject({
    name: 'work',
    layers: [{ name: 'notes', geom: '' }],
    actions: [
      {
        name: 'note',
        title: 'Write <a> & wait',
        scope: 'project',
        function: 'public.note',
        options: { seconds: 0 },
        inputs,
      },
      { name: 'import', type: 'import', scope: 'layer', layers: ['notes'], import: settings },
      {
        name: 'slow.import',
        type: 'import',
        scope: 'project',
        import: settings,
        function: 'public.note',
        options: { seconds: 60 },
        inputs,
      },
    ],
  });
}
