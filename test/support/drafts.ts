import { formOf, PUBLISHER } from './client.ts';

/** The routes of one draft. */
export function draftAt(client, project, id, usualHeaders = PUBLISHER) {
  const path = (part = '', query = {}) => project.path(`action/drafts/${id}${part}`, query);
  const patch = (json, headers = usualHeaders) => client.request(path(), { method: 'PATCH', json, headers });
  return {
    id,
    patch,
    edit: (...edits) => patch({ edits }),
    get: (part, query, headers = usualHeaders) => client.request(path(part, query), { headers }),
    read: async (headers = usualHeaders) => (await client.request(path(), { headers })).body,
    rows: async (query, headers = usualHeaders) => (await client.request(path('/rows', query), { headers })).body,
    post: (verb, json = {}, headers = usualHeaders, signal = undefined) =>
      client.request(path(`/${verb}`), { json, headers, signal }),
    delete: (headers = usualHeaders) => client.request(path(), { method: 'DELETE', headers }),
  };
}

/** Sends a file to the action `import`. `made` is the answer. */
export async function newDraft(client, project, content, { headers = PUBLISHER, fileName, ...fields } = {}) {
  const body = formOf({ name: 'import', ...fields }, content, fileName);
  const made = await client.request(project.path('action/drafts'), { method: 'POST', body, headers });
  return { made, ...draftAt(client, project, made.body.id, headers) };
}
