export const POINT = 'id serial PRIMARY KEY, name text, geom geometry(Point, 4326)';
export const NAMES = { target_fields: ['name'], allow_partial: true };

export const violation = ({ body }, code) => body.report.violations.find((found) => found.code === code);

/** A report's violations as `severity code` -> lines. */
export const flagged = ({ body }) =>
  Object.fromEntries(
    body.report.violations.map(({ severity, code, examples }) => [
      `${severity} ${code}`,
      examples.map(({ line }) => line),
    ]),
  );

export const collection = (features, members = '') => `{"type":"FeatureCollection",${members}"features":[${features}]}`;

export const crs = (name) => `"crs":${JSON.stringify({ type: 'name', properties: { name } })},`;

export async function rejectedRows(site, { body }) {
  return (await site.request(body.links.find(({ rel }) => rel === 'rejected-rows').href)).text;
}
