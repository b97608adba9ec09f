import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { PUBLISHER } from './client.ts';

export const FORMATS = ['csv', 'xlsx', 'gpkg', 'geojson'];

export async function download(site, href, headers = PUBLISHER) {
  const response = await fetch(new URL(href, site.url), { headers });
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`${response.status} ${bytes}`);
  return bytes;
}

export const exported = (site, project, format = 'csv', { headers, ...query } = {}) =>
  download(site, project.path('action/export', { name: 'import', format, ...query }), headers);

export const exportedText = async (...given) => (await exported(...given)).toString();

/** The cells of each line, of a CSV without quotes. */
export const linesOf = (text, delimiter = ',') =>
  text
    .replace('\ufeff', '')
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(delimiter));

export const sheetXml = (workbook, number = 1) => strFromU8(unzipSync(workbook)[`xl/worksheets/sheet${number}.xml`]);

export const counts = ({ body }) => {
  if (!body.report) return body;
  const { inserted, updated, unchanged, violations } = body.report;
  return { inserted, updated, unchanged, codes: violations.map(({ code }) => code) };
};

export const unchanged = (count) => ({ inserted: 0, updated: 0, unchanged: count, codes: [] });

export function withSheetChanged(workbook, change) {
  return zipSync({ ...unzipSync(workbook), 'xl/worksheets/sheet1.xml': strToU8(change(sheetXml(workbook))) });
}
