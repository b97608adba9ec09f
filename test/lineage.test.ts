import { expect, test } from 'vitest';
import { describeLineage } from '../src/layers/lineage.ts';
import { useSite } from './support/site.ts';

const site = useSite();

async function lineageOf(relation) {
  const [oid] = await site.column('SELECT $1::regclass::oid', [relation]);
  const { tables, columns, isDirect } = await describeLineage(site.database, oid);
  const described = [...columns].map(([name, { origin, isInsertable, isUpdatable }]) => [
    name,
    [origin && `${origin.table.name}.${origin.column}`, isInsertable && 'insert', isUpdatable && 'update']
      .filter(Boolean)
      .join(' '),
  ]);
  return { tables: tables.map(({ name }) => name), isDirect, columns: Object.fromEntries(described) };
}

test('a view’s columns are traced to their tables, and known to be writable or not', async () => {
  await site.script(`
    CREATE TABLE kinds (id int PRIMARY KEY, label text);
    CREATE TABLE plants (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone int, "a {b" text, kind int,
      twice int GENERATED ALWAYS AS (kind * 2) STORED);
    ALTER TABLE plants DROP gone;
    CREATE VIEW inner_view AS
      SELECT twice, "a {b" AS ":resno 1", (SELECT label FROM kinds WHERE id = kind) AS label, id FROM plants;
    CREATE VIEW outer_view AS SELECT id AS fid, ":resno 1" AS name, label, twice FROM inner_view;
    CREATE VIEW joined AS SELECT p.id, k.label, 1 AS one FROM plants p JOIN kinds k ON k.id = p.kind;
    CREATE FUNCTION take() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER take INSTEAD OF INSERT ON joined FOR EACH ROW EXECUTE FUNCTION take()`);
  expect(await lineageOf('outer_view')).toEqual({
    tables: ['kinds', 'plants'],
    isDirect: true,
    columns: { fid: 'plants.id insert', name: 'plants.a {b insert update', label: '', twice: 'plants.twice' },
  });
  expect(await lineageOf('joined')).toEqual({
    tables: ['kinds', 'plants'],
    isDirect: false,
    columns: { id: 'plants.id insert', label: 'kinds.label insert', one: 'insert' },
  });
  expect(await lineageOf('kinds')).toEqual({
    tables: ['kinds'],
    isDirect: true,
    columns: { id: 'kinds.id insert update', label: 'kinds.label insert update' },
  });
});
