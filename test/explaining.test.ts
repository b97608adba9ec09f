import { expect, test } from 'vitest';
import { valueMap, valueRelation, widgets } from './support/lists.ts';
import { qgs } from './support/qgs.ts';
import { useSite } from './support/site.ts';

const site = useSite();

test('init writes a short action and prints the form, which check explains and lints', async () => {
  await site.script('CREATE TABLE benches (id serial PRIMARY KEY, state text, maker int, seats int, seen date)');
  const xml = `${widgets({ state: valueMap({ Good: 'G', Broken: 'B' }), maker: valueRelation('gone') })}
    <aliases><alias field="seats" name="Places"/></aliases>
    <defaults><default field="seen" expression="to_date(now())"/></defaults>
    <constraints><constraint field="seats" constraints="4" exp_strength="2"/></constraints>
    <constraintExpressions><constraint field="seats" exp="seats &lt; 9" desc="At most eight"/></constraintExpressions>`;
  const path = site.write('projects/town/plan.qgs', qgs([{ name: 'benches', geom: '', xml }]));
  const sample = site.write('benches.csv', 'state,Places\nGood,3');
  const { stdout } = await site.cli(['init', path, '--layer', 'benches', '--sample', sample]);
  const [drafted] = site.runtime.catalog.get({ repository: 'town', project: 'plan' }).actions;
  expect(drafted).toMatchObject({ name: 'import_benches', import: undefined });
  expect(stdout).toContain('Its labels are "Good", "Broken".');
  expect(stdout).toMatch(/Places \(seats\): from the file, if it has it\n +warning: At most eight/);
  expect(stdout).toContain('Default: to_date(now())');

  const settings = { form: 'warn', computed_fields: { seats: '2 * 2' }, synonyms: { state: { ok: 'X' } } };
  site.write('projects/town/plan.qgs.action', [
    { name: 'load', type: 'import', scope: 'layer', layers: ['benches'], import: settings },
  ]);
  const explained = (await site.cli(['check', '--explain', 'town/plan:load'])).stdout;
  expect(explained).toContain('Places (seats): computed as 2 * 2');
  expect(explained).toMatch(/maker: .*\n +Not applied: The field's list cannot be read/);
  expect(explained).not.toContain('Default: to_date');
  const { findings } = JSON.parse((await site.cli(['check', '--json'])).stdout);
  expect(findings.map(({ code }) => code)).toEqual(expect.arrayContaining(['list_not_applied', 'unused_synonym']));
});
