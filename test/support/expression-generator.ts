// Generates QGIS expressions and rows. Operands are mostly of the type that their place wants, and sometimes of any.
import fc from 'fast-check';

export const FIELDS = {
  id: 'int4',
  i: 'int4',
  j: 'int8',
  r: 'float8',
  t: 'text',
  u: 'text',
  b: 'bool',
  d: 'date',
  m: 'timestamp',
  h: 'time',
  a: '_text',
};

const TEXTS = [
  '',
  'a',
  'B',
  'abc',
  'Chêne vert',
  ' 7 ',
  '01',
  '12',
  '2.5',
  '-3',
  '1e2',
  'true',
  'a,b,,c',
  'a_%',
  'x\\y',
  "l'eau",
  'ab\n',
  '2024-02-29',
  '2023-02-29',
  '2024-03-04 10:30',
  '09:15',
  '04/03/2024',
];
const quoted = (text) => `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
const orNull = (...values) => fc.option(fc.constantFrom(...values), { freq: 4 });

export const row = fc.record({
  i: orNull(0, 1, 2, -1, -7, 12, 45),
  j: orNull(0, 3, -2, 100, 2024),
  r: orNull(0, 0.1, 2.5, -2.5, 12, -0.4, 1000000, 0.00001),
  t: orNull(...TEXTS),
  u: orNull(...TEXTS),
  b: orNull(true, false),
  d: orNull('2024-02-29', '2024-03-04', '2021-01-03'),
  m: orNull('2024-03-04T00:00:00', '2024-03-04T10:30:00', '2023-12-31T23:59:59'),
  h: orNull('00:00:00', '09:15:00', '18:45:30'),
  a: orNull([], ['a'], ['abc', 'B', '']),
  geom: orNull('POINT(700010 6600010)', 'POINT(700100 6600050)', 'POINT(700150.5 6600020)', 'POINT(701000 6601000)'),
});

const PATTERNS = [
  'b',
  '^a',
  'c$',
  'b$',
  '^\\d+$',
  '[a-c]+',
  '\\w+',
  '\\s',
  '^.{2,3}$',
  '(a|B)',
  '(?i)^b',
  '[^\\d,]',
  '(\\d)\\.(\\d)',
  '\\W',
  'e\\b',
  'x*',
];

/** In a form, `<kind>` stands for an expression of that kind. */
const LEAVES = {
  number: ['i', '"j"', 'r', '"R"', '0', '1', '2', '3', '7', '0.1', '2.5', '.5', '1e2', '$x', '$y', '$id', 'pi()'],
  small: ['i', '0', '1', '2', '3', '-1', '-2', '5', '1.6', 'NULL'],
  text: ['t', 'u', '"t"', '"u"', 't', 'u', '@town', "'a\\d'", ...TEXTS.map(quoted)],
  test: ['b', 'true', 'FALSE', 'NULL'],
  date: ['d', 'm', "to_date('2024-03-04')", "'2024-03-04'"],
  time: ['h', 'm'],
  interval: ["to_interval('1 day')", "to_interval('2 months 3 hours')", "to_interval('-1.5 years')"],
  array: ['a', "array('a', 'B')", 'array(1, 2, i)'],
  shape: [
    '$geometry',
    "geom_from_wkt('POLYGON((700000 6600000,700100 6600000,700100 6600100,700000 6600000))')",
    "geom_from_wkt('LINESTRING(700000 6600000,700030 6600030,700200 6600030)')",
  ],
  pattern: PATTERNS.map(quoted),
  like: ['a%', '%', '_', '%\\_%', '%\\%', 'x\\y', 'ch%', '%E%', 'a__'].map(quoted),
  compare: ['=', '<>', '!=', '<', '<=', '>', '>=', 'IS', 'IS NOT'],
  operator: ['+', '-', '*', '/', '//', '%'],
};

const choices = (kind) => [
  `CASE WHEN <test> THEN <${kind}> ELSE <${kind}> END`,
  `CASE WHEN <test> THEN <${kind}> WHEN <test> THEN <${kind}> END`,
  `if(<test>, <${kind}>, <${kind}>)`,
  `coalesce(<${kind}>, <${kind}>)`,
];
const calls = (names, operands) => names.split(' ').map((name) => `${name}(${operands})`);

const FORMS = {
  number: [
    ...choices('number'),
    '<number> <operator> <number>',
    '<number> <operator> <number> <operator> <number>',
    '(<number> <operator> <number>)',
    '-<number>',
    '(-i ^ 2)',
    '(abs(<small>) ^ 0.5)',
    'sqrt(abs(<number>))',
    'round(<number>, <small>)',
    'nullif(<number>, <number>)',
    'clamp(<number>, <number>, <number>)',
    'strpos(<text>, <text>)',
    'regexp_match(<text>, <pattern>)',
    'array_length(<array>)',
    'distance(<shape>, <shape>)',
    ...calls('abs floor ceil round to_int to_real ln log10', '<number>'),
    ...calls('min max', '<number>, <number>'),
    ...calls('length to_int to_real', '<text>'),
    ...calls('year month week day day_of_week', '<date>'),
    ...calls('hour minute second', '<time>'),
    ...calls('day year hour', '<interval>'),
    ...calls('num_points', '<shape>'),
  ],
  text: [
    ...choices('text'),
    '<text> || <text>',
    '(<text> + <text>)',
    'concat(<text>, <any>)',
    'to_string(<any>)',
    'nullif(<text>, <text>)',
    'substr(<text>, <small>)',
    'substr(<text>, <small>, <small>)',
    "replace(<text>, 'a', <text>)",
    'regexp_substr(<text>, <pattern>)',
    "regexp_replace(<text>, <pattern>, '<\\\\1&>')",
    "format_date(<date>, 'dd/MM/yyyy H:mm d-M-yy ''at'' ss')",
    "array_to_string(<array>, '-')",
    '<array>[<small>]',
    ...calls('array_first array_last', '<array>'),
    ...calls('upper lower trim', '<text>'),
    ...calls('left right', '<text>, <small>'),
    ...calls('lpad rpad', "<text>, <small>, '0'"),
  ],
  test: [
    ...choices('test'),
    '<test> AND <test>',
    '<test> OR <test>',
    '<test> OR NOT <test> AND <test>',
    '(NOT <test>)',
    '<number> <compare> <number>',
    '(<number> <compare> <text>)',
    '<text> <compare> <text>',
    '(<date> <compare> <date>)',
    '(<interval> < <interval>)',
    '(<any> <compare> <any>)',
    '<any> IS NULL',
    '(<any> IS NOT NULL)',
    '<number> IN (<number>, <any>)',
    '<text> NOT IN (<text>, <text>)',
    '<text> LIKE <like>',
    '<text> NOT ILIKE <like>',
    '(<text> LIKE <text>)',
    '(<text> ~ <pattern>)',
    'array_contains(<array>, <text>)',
    'array_all(<array>, <array>)',
    ...calls('intersects disjoint within contains touches crosses overlaps', '<shape>, <shape>'),
    ...calls('is_valid is_empty is_empty_or_null', '<shape>'),
  ],
  date: [
    ...choices('date'),
    ...calls('to_date to_datetime', '<text>'),
    ...calls('to_date to_datetime', '<date>'),
    "to_date(<text>, 'dd/MM/yyyy')",
    '(<date> + <interval>)',
    "(<date> - '2 weeks')",
    '(d + h)',
    'make_date(2024, <small>, <number>)',
  ],
  time: ['to_time(<text>)', 'to_time(m)', 'make_time(<small>, <small>, 30)'],
  interval: ['age(<date>, <date>)', '(<date> - <date>)', '(h - to_time(m))'],
  array: ['string_to_array(<text>)', 'array(<text>, <text>)'],
  shape: [...calls('start_point end_point', '<shape>'), 'make_point(700010, 6600000 + <small>)'],
};

const KINDS_OF_VALUES = ['number', 'text', 'test', 'date'];

function filled(form, depth) {
  const pieces = form.split(/<([a-z]+)>/).map((piece, at) => (at % 2 ? operand(piece, depth) : fc.constant(piece)));
  return fc.tuple(...pieces).map((parts) => parts.join(''));
}

function ofKind(kind, depth) {
  if (kind === 'any') return fc.constantFrom(...KINDS_OF_VALUES).chain((chosen) => ofKind(chosen, depth));
  if (depth <= 0 || !FORMS[kind]) return fc.constantFrom(...LEAVES[kind]);
  return fc.constantFrom(...FORMS[kind]).chain((form) => filled(form, depth - 1));
}

function operand(kind, depth) {
  const stranger = { weight: KINDS_OF_VALUES.includes(kind) ? 1 : 0, arbitrary: ofKind('any', depth) };
  return fc.oneof({ weight: 5, arbitrary: ofKind(kind, 0) }, { weight: 6, arbitrary: ofKind(kind, depth) }, stranger);
}

export const expression = fc.integer({ min: 1, max: 3 }).chain((depth) => ofKind('any', depth));
