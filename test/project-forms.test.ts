// Reading forms, and embedded layers, from project files.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { zipSync } from 'fflate';
import pino from 'pino';
import { afterAll, expect, test } from 'vitest';
import { ProjectCatalog } from '../src/projects/catalog.ts';
import { repositoriesIn } from '../src/projects/repositories.ts';
import { formXml, relationsXml } from './support/forms.ts';
import { qgs } from './support/qgs.ts';

const folder = mkdtempSync(join(tmpdir(), 'qgs-forms-'));
const catalog = new ProjectCatalog(repositoriesIn(join(folder, 'projects')), pino({ level: 'silent' }));
afterAll(() => rmSync(folder, { recursive: true }));

function write(path, content) {
  const file = join(folder, 'projects/main', path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}
const open = (project) => catalog.get({ repository: 'main', project });

test('widgets are read in their old and new forms, from a .qgz too', () => {
  const xml = formXml({
    list: {
      widget: 'ValueMap',
      config: { map: [{ Good: 'G' }, { '<NULL>': '{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}' }] },
    },
    flat: { widget: 'ValueMap', config: { map: { Bad: 'B' } } },
    open: { widget: 'Range', config: { Min: -2147483648, Max: 1.7976931348623157e308 } },
    floor: { widget: 'Range', config: { Min: 0, Max: 2147483647 } },
    many: {
      widget: 'ValueRelation',
      config: { Layer: 'x', Key: 'k', Value: 'v', AllowMulti: true, FilterExpression: 'k > 1' },
    },
  });
  write('zipped.qgz', zipSync({ 'zipped.qgs': Buffer.from(qgs([{ name: 'trees', xml }])) }));
  expect(
    open('zipped')
      .layers.get('trees')
      .form.fields.map(({ widget }) => widget),
  ).toEqual([
    {
      kind: 'valueMap',
      entries: [
        { label: 'Good', key: 'G' },
        { label: '<NULL>', key: null },
      ],
    },
    { kind: 'valueMap', entries: [{ label: 'Bad', key: 'B' }] },
    { kind: 'range' },
    { kind: 'range', min: 0 },
    {
      kind: 'valueRelation',
      layerId: 'x',
      layerName: '',
      keyField: 'k',
      labelField: 'v',
      filter: 'k > 1',
      allowsSeveral: true,
    },
  ]);
});

test('a drag-and-drop form gives the order, and leaves fields out', () => {
  const layout = `<editorlayout>tablayout</editorlayout><attributeEditorForm><attributeEditorContainer>
    <attributeEditorField name="c"/></attributeEditorContainer><attributeEditorField name="a"/></attributeEditorForm>`;
  write('tabs.qgs', qgs([{ name: 'trees', xml: formXml({ a: {}, b: {}, c: {} }) + layout }]));
  const { fields } = open('tabs').layers.get('trees').form;
  expect(fields.map(({ name, isOnForm }) => [name, isOnForm])).toEqual([
    ['c', true],
    ['a', true],
    ['b', false],
  ]);
});

test.each([
  ['3', (name, content) => `<${name}>${content}</${name}>`],
  ['4', (name, content) => `<properties name="${name}">${content}</properties>`],
])('variables and units are read as QGIS %s saves them', (version, property) => {
  const variables =
    property('variableNames', '<value>town</value>') + property('variableValues', '<value>Laon</value>');
  const properties = [
    property('Variables', variables),
    property('Measure', property('Ellipsoid', 'EPSG:7019')),
    property('Measurement', property('AreaUnits', 'ha')),
  ];
  write(`v${version}.qgs`, qgs([], { projectXml: `<properties>${properties.join('')}</properties>` }));
  expect(open(`v${version}`)).toMatchObject({
    variables: { town: 'Laon' },
    measurement: { ellipsoid: 'EPSG:7019', areaUnit: 'ha' },
  });
});

function embedding(source) {
  const group = `<layer-tree-group name="Park"><customproperties><Option type="Map">
    <Option name="embedded" value="1"/><Option name="embedded_project" value="${source}"/></Option></customproperties></layer-tree-group>`;
  return `<qgis><layer-tree-group><layer-tree-layer id="visits"/>${group}</layer-tree-group>
    <projectlayers><maplayer embedded="1" id="visits" project="${source}"/></projectlayers></qgis>`;
}

function base(alias) {
  return qgs([{ name: 'trees', xml: formXml({ code: { alias } }) }, 'visits', 'unused'], {
    tree: '<layer-tree-group name="Park"><layer-tree-layer id="trees"/></layer-tree-group>',
    projectXml: relationsXml(['seen', 'visits', 'tree', 'trees', 'id'], ['other', 'unused', 'tree', 'trees', 'id']),
  });
}

test('embedded layers and groups load with their forms and relations, and follow their file', async () => {
  write('../common/base.qgs', base('Number'));
  write('child.qgs', embedding('../common/base.qgs'));
  const project = open('child');
  expect(project.drawingOrder).toEqual(['visits', 'trees']);
  expect(project.relations.map(({ id }) => id)).toEqual(['seen']);
  expect(project.diagnostics).toEqual([]);
  write('../common/base.qgs', base('Tree number'));
  await setImmediate();
  expect(open('child').layers.get('trees').form.fields[0].alias).toBe('Tree number');
});

test.each(['./missing.qgs', '../../outside.qgs', './lost.qgs'])(
  'what is embedded from %s is left out, with a warning',
  async (source) => {
    write('../../outside.qgs', base(''));
    write('lost.qgs', embedding(source));
    await setImmediate();
    const { layers, diagnostics } = open('lost');
    expect(layers.size).toBe(0);
    expect(diagnostics[0]).toMatchObject({ severity: 'warning', code: 'embedded_missing' });
  },
);
