import { isLiteralElement, parse } from '@formatjs/icu-messageformat-parser';
import { beforeAll, describe, expect, test } from 'vitest';
import { CATALOGUE } from '../src/messages/catalogue.ts';
import { hasChromium, open, send, useBrowser } from './support/browser.ts';
import { as } from './support/client.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });

/** They betray a sentence that is not in the catalogue at all. */
const COMMON_ENGLISH = 'the is are be not no of and or to with this that has have must row rows wrong failed'.split(
  ' ',
);
const OWN_LABEL = 'Xyzzy plugh';
const BAD_FILE = [
  'aa,bb,cc,x,y',
  'k1,zz,2020-01-01,3,43',
  'k2,20,2020-01-01,3,43',
  ',1,2020-13-45,3,43',
  'k4kkkkkk,1,03/04/2020,3,430',
  'k5,1,2020-01-01,,',
  'k5,99999999999,2020-01-01,3,43',
  'k7,1',
].join('\n');
let project;

const wordsIn = (text) => text.toLowerCase().match(/\p{L}{2,}/gu) ?? [];

function literalsOf(elements) {
  return elements.flatMap((element) =>
    isLiteralElement(element)
      ? [element.value]
      : Object.values(element.options ?? {}).flatMap((branch) => literalsOf(branch.value)),
  );
}

/** Without what stands in quotation marks or looks like a setting's name, which stays English in every language. */
function vocabularyOf(language) {
  const texts = Object.values(CATALOGUE).map((entry) =>
    literalsOf(parse(entry[language], { ignoreTag: true })).join(' '),
  );
  return new Set(texts.flatMap((text) => wordsIn(text.replace(/«.*?»|„.*?“|".*?"|\S*[_=[\]]\S*/g, ' '))));
}

/** All that a person could read or hear: folded details, lists of choices and labels for screen readers too. */
function textsOf(page) {
  return page.evaluate(() => {
    const collect = (node) => {
      if (node instanceof Text) return [node.data];
      if (node instanceof Element && node.matches('script, noscript')) return [];
      const labels = ['aria-label', 'title', 'placeholder'].map((name) => node.getAttribute?.(name) ?? '');
      return [...labels, ...[...(node.shadowRoot ?? node).childNodes].flatMap(collect)];
    };
    return [document.title, ...collect(document.body)];
  });
}

/** The texts with a word that our English has, and that the language lacks. */
async function englishOn(page, language) {
  const own = vocabularyOf(language);
  const english = new Set([...COMMON_ENGLISH, ...[...vocabularyOf('en')].filter((word) => !own.has(word))]);
  const withoutNames = (text) => text.replace(/qgs-actions|anonymous|\S+\.(csv|p\d+\S*)|iso-\S+|windows-\d+/g, '');
  return [...new Set(await textsOf(page))].filter((text) =>
    wordsIn(withoutNames(text)).some((word) => english.has(word)),
  );
}

async function openPanel(locale, action) {
  const extraHTTPHeaders = as(`zz${locale}`, 'publishers');
  const page = await open(site.url + project.path('view/map'), { locale, extraHTTPHeaders, expected: /status of/ });
  await page.locator('[aria-controls=panel-actions]').click();
  await page.locator(`[data-action=${action}]`).click();
  return page;
}

async function importFile(page, content) {
  await send(page, 'zz.csv', content);
  await page.locator('.footer .primary').click();
  await page.locator('.outcome .notice.error').waitFor();
}

describe.runIf(hasChromium())('the page', () => {
  useBrowser();
  beforeAll(async () => {
    await site.script(`
      CREATE TABLE qq (id serial PRIMARY KEY, aa varchar(4) NOT NULL UNIQUE, bb int, cc date, dd text, geom geometry(Point, 4326));
      CREATE FUNCTION stumble(p json) RETURNS json LANGUAGE sql AS $$ SELECT to_json(1 / (length(p::text) * 0)) $$`);
    // The rule's code is also that of one of our own checks.
    const rules = [{ code: 'too_long', label: OWN_LABEL, condition: 'bb < 10' }];
    const place = { type: 'import', scope: 'layer', layers: ['qq'] };
    project = site.addProject({
      layers: ['qq'],
      actions: [
        { name: 'qa', ...place, import: { target_fields: ['aa', 'bb', 'cc'], rules, allow_partial: true } },
        { name: 'qb', ...place, import: { target_fields: ['aa', 'dd'] }, function: 'stumble' },
      ],
    });
  });

  test('in English is found to be English, by the test that follows', async () => {
    const page = await openPanel('en', 'qa');
    await importFile(page, BAD_FILE);
    const labels = await page.locator('.violation > strong').allInnerTexts();
    const ours = labels.filter((label) => label !== OWN_LABEL);
    expect(ours.length).toBeGreaterThan(6);
    for (const language of ['fr', 'de']) {
      expect(await englishOn(page, language)).toEqual(expect.arrayContaining([...ours, 'Validate', 'Zoom in']));
    }
  });

  describe.each(['fr', 'de'])('in %s shows no English', (language) => {
    test("for a rejected import, and keeps an editor's label", async () => {
      const page = await openPanel(language, 'qa');
      await importFile(page, BAD_FILE);
      expect(await page.locator('.violation > strong').allInnerTexts()).toContain(OWN_LABEL);
      expect(await englishOn(page, language)).toEqual([]);
    });

    test('for a wrong password, also when only the address asks for the language', async () => {
      const page = await open(`${site.url}/login?lang=${language}`, { expected: /status of 401/ });
      await page.locator('[name=login]').fill('zz');
      await page.locator('[name=password]').fill('zz');
      await page.locator('.primary').click();
      await page.getByRole('alert').waitFor();
      expect(await englishOn(page, language)).toEqual([]);
    });

    test('for a failed import, in the panel and in the list of jobs', async () => {
      const page = await openPanel(language, 'qb');
      const content = 'aa,dd,x,y\nk1,zz,3,43';
      await importFile(page, content);
      expect.soft(await englishOn(page, language)).toEqual([]);
      const headers = { ...as(`zz${language}`, 'publishers'), Prefer: 'respond-async' };
      const job = await project.upload('qb', content, { headers, fileName: 'zz.csv' });
      await until(async () => (await site.request(job.headers.get('Location'), { headers })).body.status === 'failed');
      await page.goto(`${site.url}/jobs.html`);
      await page.locator('.badge.failed').waitFor();
      expect(await englishOn(page, language)).toEqual([]);
    });
  });
});
