/** The test servers trust the proxy headers, which say most briefly who is asking. */
export const as = (login, ...groups) => ({ 'X-Lizmap-User': login, 'X-Lizmap-User-Groups': groups.join(', ') });

export const ADMIN = as('ada', 'admins');
export const PUBLISHER = as('pia', 'publishers');

export function formOf(fields, content, fileName = 'rows.csv') {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields))
    form.set(name, typeof value === 'object' ? JSON.stringify(value) : value);
  form.set('file', new Blob([content]), fileName);
  return form;
}

export function clientOf(url, usualHeaders = PUBLISHER) {
  async function request(path, { headers = usualHeaders, json, ...init } = {}) {
    const sent =
      json === undefined
        ? { headers }
        : { method: 'POST', body: JSON.stringify(json), headers: { 'Content-Type': 'application/json', ...headers } };
    const response = await fetch(new URL(path, url), { redirect: 'manual', ...sent, ...init });
    const text = await response.text();
    const body = text && /json/.test(response.headers.get('content-type')) ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, body };
  }

  /** The routes of one project. */
  function project(repository, name) {
    const path = (route, query = {}) =>
      `/index.php/${route}?${new URLSearchParams({ repository, project: name, ...query })}`;
    return {
      path,
      get: (route, query, headers) => request(path(route, query), { headers }),
      click: (action, fields, headers) =>
        request(path('action/service'), { json: { name: action, ...fields }, headers }),
      upload: (action, content, { fileName, headers, signal, ...fields } = {}) =>
        request(path('action/service'), {
          method: 'POST',
          body: formOf({ name: action, ...fields }, content, fileName),
          headers,
          signal,
        }),
      undo: (id, headers) => request(path(`action/imports/${id}/undo`), { method: 'POST', headers }),
    };
  }
  return { url, request, project };
}

/** A report's violations as code -> ids. */
export const broken = ({ body }) => Object.fromEntries(body.report.violations.map(({ code, ids }) => [code, ids]));
