import { beforeAll, expect, test } from 'vitest';
import { addWork } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
beforeAll(() => addWork(site));

const importFile = (content, ...flags) =>
  site.cli(['run', 'main/work', 'import', '--file', site.write('rows.csv', content), ...flags]);

test('a missing column is printed once, with its code', async () => {
  const { code, stdout } = await importFile('text\na');
  expect([code, stdout.match(/"size" is missing/g).length]).toEqual([1, 1]);
  expect(stdout).toMatch(/^Nothing was imported\.\n\nerror: .*\[missing_column\]\n/);
});

test('--lang translates a report', async () => {
  const { stdout } = await importFile('text,size\na,x', '--lang', 'de');
  expect(stdout).toMatch(/\nFehler: .*, 1 Zeile\n {2}Zeile 2, size: "x"/);
  expect(stdout).toContain('Gelesen als csv, utf-8, Trennzeichen ",", Kopfzeile in Zeile 1.');
});

test('--lang translates a failure, and leaves its code', async () => {
  expect((await site.cli(['user', 'remove', 'nobody', '--lang=fr'])).stderr).toMatch(/^erreur : Le compte « nobody »/);
  const { stdout } = await site.cli(['imports', 'list', 'work', '--json', '--lang', 'de']);
  expect(JSON.parse(stdout).errors).toMatchObject({
    code: 'invalid_request',
    detail: expect.stringContaining('bezeichnet kein Projekt'),
  });
});

test('an unknown language is refused, with the known ones', async () => {
  expect(await site.cli(['check', '--lang', 'es'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('en, fr, de'),
  });
});
