import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { chromium } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { packagePath } from '../../src/common/package-path.ts';
import { available, program } from './needs.ts';
import { until } from './processes.ts';

const executablePath = process.env.CHROMIUM ?? program('chromium', 'chromium-browser', 'google-chrome');
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
let browser;

export const hasChromium = () => available(executablePath, 'Chromium');

/** One browser for a whole test file. */
export function useBrowser() {
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  });
  afterAll(() => browser.close());
}

/** Any error in the console fails the test, unless the test expects it. */
export async function open(url, { expected = /^$/, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 820 }, locale: 'en', ...options });
  const page = await context.newPage();
  const errors = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && !expected.test(message.text()) && errors.push(message.text()),
  );
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export async function expectAccessible(page) {
  const { violations } = await page.evaluate(`${AXE}; axe.run()`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
}

export const sourceOf = (layerId) =>
  `window.lizMap?.mainLizmap.map.getAllLayers().find((layer) => layer.get('layerId') === '${layerId}').getSource()`;
export const drawn = (page, layerId, count) =>
  until(async () => (await page.evaluate(`${sourceOf(layerId)}?.getFeatures().length`)) === count);
export const shown = (page, text) => page.getByText(text).first().waitFor();
export const press = (page, name) => page.getByRole('button', { name, exact: true }).last().click();
export const send = (page, name, content) =>
  page.setInputFiles('input[type=file]', { name, mimeType: 'text/csv', buffer: Buffer.from(content) });

/** By keyboard: Enter picks what is at the map's centre. */
export async function pick(page, layerId, id) {
  const centre = await until(() =>
    page.evaluate(`${sourceOf(layerId)}?.getFeatureById('${id}')?.getGeometry().getCoordinates()`),
  );
  await page.evaluate(
    `lizMap.mainLizmap.map.getView().fit([${centre}, ${centre}], { minResolution: 1 }); lizMap.mainLizmap.map.renderSync()`,
  );
  await page.locator('#map').press('Enter');
}

/** The script of somebody else's page, with its own copy of OpenLayers. */
export async function bundled(entry) {
  const resolve = { alias: { ol: packagePath('node_modules/ol') } };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    resolve,
    build: { write: false, lib: { entry, formats: ['iife'], name: 'page' } },
  });
  return output[0].code;
}
