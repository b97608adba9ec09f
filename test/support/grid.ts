import { open, press } from './browser.ts';
import { PUBLISHER } from './client.ts';
import { until } from './processes.ts';

const MAP = 'lizMap.mainLizmap.map';
const MARKS = `${MAP}.getAllLayers().find((layer) => layer.get('name') === 'import rows').getSource().getFeatures()`;

export async function openPanel(url, options) {
  const page = await open(url, { extraHTTPHeaders: PUBLISHER, ...options });
  await press(page, 'Actions');
  await page.locator('[data-action=import]').click();
  return page;
}

/** Holds the page's requests to a route back, until the function that it gives is called. */
export async function holdBack(page, route) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(route, (request) => released.then(() => request.continue()).catch(() => {}));
  return release;
}

export const cellAt = (page, line, column) => page.locator(`[data-line="${line}"] [role=gridcell]`).nth(column);

/** Each row on screen, as the texts of its head and its cells. */
export function gridRows(page) {
  return page.locator('.grid-rows [data-line]').evaluateAll((rows) => {
    const textsOf = (parent) => [...parent.children].map((part) => part.textContent);
    return rows.map((row) => [textsOf(row.firstChild).filter(Boolean).join(' '), ...textsOf(row).slice(1)]);
  });
}

/** What the map draws for the grid, as `LINE KIND`. */
export async function marksOn(page) {
  return (
    await page.evaluate(`${MARKS}.map((mark) => Math.max(0, mark.get('line')) + ' ' + mark.get('change'))`)
  ).sort();
}

/** Where a row's point is in the window, once the map stands still. */
export async function pixelOf(page, line) {
  const mark = `${MARKS}.find((mark) => mark.get('line') === ${line})`;
  await until(() => page.evaluate(`!!${mark} && !${MAP}.getView().getAnimating()`));
  const [x, y] = await page.evaluate(
    `${MAP}.renderSync(), ${MAP}.getPixelFromCoordinate(${mark}.getGeometry().getCoordinates())`,
  );
  const box = await page.locator('#map').boundingBox();
  return [box.x + x, box.y + y];
}
