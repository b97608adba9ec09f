// Random imports, outside edits and undos, on generated tables. For a longer search:
// QGS_ACTIONS_TEST_RUNS=2000 QGS_ACTIONS_TEST_SEED=7 npx vitest run test/interleavings.test.ts
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { broken } from './support/client.ts';
import { csvOf, FIELDS, IMPORT_KINDS, schemaSql, shapes, steps } from './support/generated-tables.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';
import { scene, serveAsGuest } from './support/undoing.ts';

const RUNS = Number(process.env.QGS_ACTIONS_TEST_RUNS ?? (postgresUrl ? 30 : 10));
const SEED = Number(process.env.QGS_ACTIONS_TEST_SEED ?? 1);

const site = useSite();
/** Row security does not hold for the owner, and the embedded database has no other role. */
let guest;
beforeAll(async () => {
  if (postgresUrl) guest = await serveAsGuest(site);
});
afterAll(() => guest?.dropRole());

const countsOf = ({ body: { report } }) => [
  report.inserted,
  report.updated,
  report.unchanged,
  report.invalid,
  report.missing,
  report.deleted,
];

/** A row without what triggers and the importer keep up, and without the added column while it has its default. */
function content(row) {
  if (!row) return undefined;
  const { updated_at, import_metadata, extra = 0, ...values } = row;
  return { ...values, extra };
}

/** One generated table, and what has been done to it. */
class Story {
  /** The imports that stand, each with the rows before and after it, and the codes that it changed. */
  standing = [];
  edits = 100;

  constructor(items, shape, seen) {
    this.items = items;
    this.shape = shape;
    this.seen = seen;
  }

  async state() {
    const rows = await this.items.values('to_jsonb(t.*)', 'items t');
    const notes = await this.items.values('item', 'notes');
    return { rows: Object.fromEntries(rows.map((row) => [row.code, row])), notes };
  }

  async import({ on: wanted, kind, rows, partial: mayBePartial }) {
    const isSynchronising = !!IMPORT_KINDS[kind].missing_rows;
    const partial = mayBePartial && !isSynchronising;
    // A view with triggers refuses to delete missing rows.
    const on = kind === 'delete' && this.shape.view === 'triggers' ? 'items' : wanted;
    const send = (fields) => this.items.upload(`${kind}_${on}`, csvOf(rows), { partial, ...fields });
    const before = await this.state();
    const validation = await send({ validate_only: true });
    expect(validation.status, validation.text).toBe(200);
    expect(await this.state(), 'a validation changes nothing').toEqual(before);

    const answer = await send();
    const after = await this.state();
    expect(answer.status, answer.text).toBe(validation.body.report.status === 'rejected' ? 422 : 200);
    expect([countsOf(answer), broken(answer)], 'validation and import agree').toEqual([
      countsOf(validation),
      broken(validation),
    ]);
    const { report } = answer.body;
    this.seen.add(report.status);
    if (report.status === 'rejected') {
      expect(after, 'a refusal changes nothing').toEqual(before);
      return;
    }
    this.expectStored(rows, report, before, after);
    const codes = Object.keys({ ...before.rows, ...after.rows });
    const changed = codes.filter((code) => !isDeepStrictEqual(content(before.rows[code]), content(after.rows[code])));
    expect(changed.length).toBe(report.inserted + report.updated + report.missing);
    const lacking = Object.values(after.rows).filter(({ code }) => !rows.some((row) => row.code[0] === code));
    if (kind === 'delete') expect(lacking).toEqual([]);
    else if (kind === 'set') expect(lacking.filter(({ size }) => size !== 7)).toEqual([]);
    else expect(lacking).toMatchObject(lacking.map(({ code }) => before.rows[code]));
    this.standing.push({ id: report.import_id, before: before.rows, after: after.rows, changed, isTouched: false });
  }

  expectStored(rows, report, before, after) {
    const idsOf = (wanted) => report.violations.filter(({ severity }) => severity === wanted).flatMap(({ ids }) => ids);
    const leftOut = [...idsOf('error'), ...report.duplicates.ids];
    for (const row of rows) {
      const [code] = row.code;
      const meant = Object.fromEntries(FIELDS.map((field) => [field, row[field][1]]));
      if (leftOut.includes(code)) expect(content(after.rows[code])).toEqual(content(before.rows[code]));
      else if (!idsOf('warning').includes(code)) expect(after.rows[code], 'a value is the file’s').toMatchObject(meant);
    }
    expect(after.notes, 'an import spares the rows that refer').toEqual(before.notes);
  }

  /** Whether somebody else's work stands on the rows of this import. */
  isBuiltOn(done, { rows, notes }) {
    const later = this.standing.slice(this.standing.indexOf(done) + 1).flatMap(({ changed }) => changed);
    const others = Object.values(rows).filter(({ code }) => !done.changed.includes(code));
    const referred = [...notes, ...(this.shape.up ? others.map(({ up }) => up) : [])];
    return done.changed.some((code) => {
      const [now, left] = [content(rows[code]), content(done.after[code])];
      const isInserted = !done.before[code];
      // A restored row keeps what was entered in a column that the import did not know.
      if (now && left && !isInserted && !('extra' in done.after[code])) now.extra = 0;
      return later.includes(code) || !isDeepStrictEqual(now, left) || (isInserted && referred.includes(code));
    });
  }

  async undo({ back }) {
    const done = this.standing.at(-1 - back) ?? this.standing[0];
    if (!done) return;
    const before = await this.state();
    const { status, text } = await this.items.undo(done.id);
    const after = await this.state();
    if (status === 200) {
      expect(this.isBuiltOn(done, before), 'an undo removes nobody else’s work').toBe(false);
      this.expectReverted(done, before, after);
      this.standing.splice(this.standing.indexOf(done), 1);
      this.seen.add(done.changed.some((code) => !done.after[code]) ? 'brought back' : 'undone');
      return;
    }
    expect(status, text).toBe(409);
    expect(after, 'a refusal changes nothing').toEqual(before);
    const lacksParent = done.changed.some((code) => done.before[code]?.up && !before.rows[done.before[code].up]);
    expect(this.isBuiltOn(done, before) || done.isTouched || lacksParent, `refused without cause: ${text}`).toBe(true);
    this.seen.add('undo refused');
  }

  expectReverted(done, before, after) {
    expect(after.notes, 'an undo spares the rows that refer').toEqual(before.notes);
    for (const code of Object.keys({ ...before.rows, ...after.rows, ...done.before })) {
      const former = content(done.before[code]);
      if (former && before.rows[code]) former.extra = content(before.rows[code]).extra;
      if (done.changed.includes(code)) expect(content(after.rows[code])).toEqual(former);
      else expect(after.rows[code], 'an undo spares other rows').toEqual(before.rows[code]);
    }
  }

  async edit({ code, column }) {
    if (column === 'extra') await this.items.run('ALTER TABLE items ADD IF NOT EXISTS extra int DEFAULT 0');
    await this.items.run(`UPDATE items SET ${column} = ${++this.edits} WHERE code = '${code}'`);
    for (const done of this.standing) done.isTouched ||= done.changed.includes(code);
  }

  remove({ code }) {
    return this.items.run(`DELETE FROM notes WHERE item = '${code}';
      DELETE FROM items WHERE code = '${code}' AND NOT EXISTS (SELECT FROM items WHERE up = '${code}')`);
  }

  refer({ code }) {
    return this.items.run(`INSERT INTO notes SELECT code FROM items WHERE code = '${code}'`);
  }
}

function actionsOf(shape) {
  const key = ['code', 'none'].includes(shape.key) ? 'code' : 'id';
  const kinds = Object.entries(IMPORT_KINDS);
  return Object.fromEntries(
    ['items', 'shown'].flatMap((on) => kinds.map(([kind, settings]) => [`${kind}_${on}`, { ...settings, on, key }])),
  );
}

test('imports, edits and undos in any order lose nothing and store nothing wrong', {
  timeout: RUNS * 20_000,
}, async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(shapes, steps, async (drawn, happenings) => {
      // A role that does not own the table cannot add the column.
      const server = guest && drawn.hidesNotes ? guest : site;
      const shape = { ...drawn, hasMetadata: drawn.hasMetadata || server === guest };
      const items = await scene(site, schemaSql(shape), actionsOf(shape), { server });
      const story = new Story(items, shape, seen);
      for (const happening of happenings) await story[happening.step](happening);
      while (story.standing.length > 0) {
        const last = story.standing.at(-1);
        await story.undo({ back: 0 });
        if (story.standing.includes(last)) break;
      }
      await items.run('DROP SCHEMA $s CASCADE');
    }),
    { seed: SEED, numRuns: RUNS, endOnFailure: !process.env.QGS_ACTIONS_TEST_RUNS },
  );
  expect([...seen].sort()).toEqual(['brought back', 'imported', 'partial', 'rejected', 'undo refused', 'undone']);
});
