// Tables as people have them, and things that happen to them, for test/interleavings.test.ts.
import fc from 'fast-check';
import { trigger } from './undoing.ts';

export const FIELDS = ['code', 'size', 'label', 'amount', 'days', 'up'];

export const shapes = fc.record({
  isPartitioned: fc.boolean(),
  key: fc.constantFrom('serial', 'identity', 'code', 'none'),
  view: fc.constantFrom('plain', 'nested', 'triggers'),
  notesTime: fc.boolean(),
  refusesThirteen: fc.boolean(),
  label: fc.constantFrom('text', 'varchar(5)', 'short', 'shorter'),
  amount: fc.constantFrom('numeric', 'numeric(6,2)', 'float8'),
  up: fc.constantFrom('', 'REFERENCES items (code)', 'REFERENCES items (code) DEFERRABLE INITIALLY DEFERRED'),
  onDelete: fc.constantFrom('CASCADE', 'SET NULL', 'NO ACTION'),
  hidesNotes: fc.boolean(),
  hasMetadata: fc.boolean(),
});

const SHOWN = ['id', ...FIELDS].join(', ');
const NEW_VALUES = FIELDS.map((field) => `NEW.${field}`).join(', ');

const VIEWS = {
  plain: `CREATE VIEW shown AS SELECT ${SHOWN}, upper(code) AS loud FROM items;`,
  nested: `CREATE VIEW first AS SELECT *, now() AS seen FROM items; CREATE VIEW shown AS SELECT ${SHOWN}, note, seen FROM first;`,
  triggers: `CREATE VIEW shown AS SELECT DISTINCT ${SHOWN} FROM items;
    ${trigger('INSTEAD OF INSERT', 'shown', `INSERT INTO items (${FIELDS}) VALUES (${NEW_VALUES}) RETURNING id INTO NEW.id; RETURN NEW`)}
    ${trigger('INSTEAD OF UPDATE', 'shown', `UPDATE items SET (${FIELDS}) = (${NEW_VALUES}) WHERE id = OLD.id; RETURN NEW`)}
    ${trigger('INSTEAD OF DELETE', 'shown', 'DELETE FROM items WHERE id = OLD.id; RETURN OLD')}`,
};

/** The table `items`, its view `shown`, and `notes`, which refers to it by a column that need not be its key. */
export function schemaSql(shape) {
  const idKey = shape.isPartitioned ? ', PRIMARY KEY (id, code)' : ', PRIMARY KEY (id)';
  const primaryKey = { serial: idKey, identity: idKey, code: ', PRIMARY KEY (code)', none: '' }[shape.key];
  return [
    "CREATE DOMAIN short AS varchar(5) CHECK (VALUE <> 'bad'); CREATE DOMAIN shorter AS short;",
    `CREATE TABLE items (id ${shape.key === 'identity' ? 'int GENERATED ALWAYS AS IDENTITY' : 'serial'},
       code text NOT NULL UNIQUE, size int CHECK (size >= 0), label ${shape.label}, amount ${shape.amount}, days date[],
       up text ${shape.up}, note text, updated_at timestamptz ${shape.hasMetadata ? ', import_metadata jsonb' : ''}
       ${primaryKey}) ${shape.isPartitioned ? 'PARTITION BY LIST (code)' : ''};`,
    shape.isPartitioned &&
      "CREATE TABLE early PARTITION OF items FOR VALUES IN ('a', 'b', 'c'); CREATE TABLE late PARTITION OF items DEFAULT;",
    `CREATE TABLE notes (item text REFERENCES items (code) ON DELETE ${shape.onDelete});`,
    shape.hidesNotes && 'ALTER TABLE notes ENABLE ROW LEVEL SECURITY;',
    shape.notesTime && trigger('BEFORE INSERT OR UPDATE', 'items', 'NEW.updated_at = clock_timestamp(); RETURN NEW'),
    shape.refusesThirteen &&
      trigger('AFTER INSERT OR UPDATE', 'items', "IF NEW.size = 13 THEN RAISE 'unlucky'; END IF; RETURN NULL"),
    VIEWS[shape.view],
    "INSERT INTO items (code, size) VALUES ('a', 0), ('d', 0);",
    'GRANT USAGE ON SCHEMA $s TO PUBLIC; GRANT ALL ON ALL TABLES IN SCHEMA $s TO PUBLIC;',
    'GRANT ALL ON ALL SEQUENCES IN SCHEMA $s TO PUBLIC;',
  ]
    .filter(Boolean)
    .join('\n');
}

const codes = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f');
const EMPTY = ['', null];

/** A cell is its text, and the value that it means. Few values, so that imports often end on the same one. */
function cells(usual, rare) {
  return fc.oneof(
    { weight: 14, arbitrary: fc.constantFrom(EMPTY, ...usual) },
    { weight: 1, arbitrary: fc.constantFrom(...rare) },
  );
}

const fileRows = fc.record({
  code: codes.map((code) => [code, code]),
  size: cells(
    [['1', 1]],
    [
      ['13', 13],
      ['-1', -1],
      ['many', 'many'],
    ],
  ),
  label: cells(
    [['é"{', 'é"{']],
    [
      ['too long', 'too long'],
      ['bad', 'bad'],
    ],
  ),
  amount: cells(
    [['12.5', 12.5]],
    [
      ['0.004', 0.004],
      ['4e-3', 0.004],
      ['123456.5', 123456.5],
    ],
  ),
  days: cells(
    [['{2024-04-03}', ['2024-04-03']]],
    [
      ['{03/04/2024}', ['2024-04-03']],
      ['{soon}', ['soon']],
    ],
  ),
  up: cells(
    [EMPTY, EMPTY, EMPTY, ['a', 'a']],
    [
      ['b', 'b'],
      ['z', 'z'],
    ],
  ),
});

export function csvOf(rows) {
  const quoted = ([text]) => `"${text.replaceAll('"', '""')}"`;
  return [FIELDS, ...rows.map((row) => FIELDS.map((field) => quoted(row[field])))].join('\n');
}

const NAMED = { target_fields: FIELDS, unique_id_field: 'code', date_format: 'DD/MM/YYYY', allow_partial: true };
const MATCHED = { ...NAMED, duplicate_check_fields: ['code'] };

export const IMPORT_KINDS = {
  insert: MATCHED,
  update: { ...NAMED, import_type: 'update' },
  upsert: { ...MATCHED, import_type: 'upsert' },
  delete: { ...MATCHED, import_type: 'upsert', missing_rows: 'delete', max_missing: 0.7 },
  set: { ...MATCHED, import_type: 'upsert', missing_rows: { set: { size: 7 } }, max_missing: 1 },
};

const step = (kind, parts) => fc.record({ step: fc.constant(kind), ...parts });

const imports = step('import', {
  on: fc.constantFrom('items', 'shown'),
  kind: fc.constantFrom('upsert', 'upsert', 'delete', ...Object.keys(IMPORT_KINDS)),
  rows: fc.uniqueArray(fileRows, { minLength: 1, maxLength: 4, selector: ({ code }) => code[0] }),
  partial: fc.boolean(),
});

export const steps = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: imports },
    { weight: 4, arbitrary: step('undo', { back: fc.nat(2) }) },
    { weight: 2, arbitrary: step('edit', { code: codes, column: fc.constantFrom('size', 'note', 'extra') }) },
    { weight: 1, arbitrary: step('remove', { code: codes }) },
    { weight: 2, arbitrary: step('refer', { code: codes }) },
  ),
  { minLength: 5, maxLength: 10 },
);
