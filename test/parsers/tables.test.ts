import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/common/failure.ts';
import { inEnglish } from '../../src/messages/render.ts';
import { parseSettings } from '../../src/settings/load.ts';
import { csvRecords } from '../../src/tabular/csv/records.ts';
import { openTable } from '../../src/tabular/open.ts';
import { cleanCell } from '../../src/tabular/table.ts';
import { Upload } from '../../src/tabular/upload.ts';
import { workbook } from '../support/workbook.ts';

const { limits } = parseSettings({});

async function read(content, options = {}) {
  const upload = await Upload.spool('file', [Buffer.from(content)], limits);
  try {
    const table = await openTable(upload, { expectedHeaders: ['name', 'size'], limits, ...options });
    const rows = [];
    for await (const batch of table.rows()) rows.push(...batch);
    return { ...table, rows, cells: rows.map(({ cells }) => cells) };
  } finally {
    await upload.close();
  }
}

const problemsOf = ({ cellProblems }) =>
  Object.fromEntries(Object.entries(cellProblems).map(([at, problem]) => [at, inEnglish(problem)]));

const cell = fc
  .array(
    fc.constantFrom(
      'a',
      'café',
      'Zoë ',
      '1',
      '0',
      ' ',
      ',',
      ';',
      '\t',
      '|',
      '"',
      '""',
      '\n',
      '\r\n',
      '\\',
      "'",
      '€ ',
      '=',
      '<',
    ),
    { maxLength: 6 },
  )
  .map((pieces) => pieces.join('').trim() || null);
const anyTable = fc.integer({ min: 1, max: 5 }).chain((width) =>
  fc.record({
    headers: fc.constant(['name', 'size', 'a, b', 'other', 'last'].slice(0, width)),
    rows: fc.array(
      fc.array(cell, { minLength: width, maxLength: width }).filter((cells) => cells.some(Boolean)),
      { minLength: 1, maxLength: 8 },
    ),
  }),
);
const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  ends: fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\r\n', '\n']),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  ...Object.fromEntries(
    ['addBOM', 'quoteAll', 'title', 'blanks', 'trailing', 'sep', 'finalEnd'].map((flag) => [flag, fc.boolean()]),
  ),
});

function written(
  { headers, rows },
  { delimiter, ends, encoding, addBOM, quoteAll, title, blanks, trailing, sep, finalEnd },
) {
  const quoted = (text) =>
    quoteAll || /["\r\n]|^[,;|]+$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const lineOf = (cells) => cells.map((text) => quoted(text ?? '')).join(delimiter) + (trailing ? delimiter : '');
  const lines = [...(sep ? [`sep=${delimiter}`] : []), ...(title ? ['Survey of 2024', ''] : []), lineOf(headers)];
  for (const row of rows) lines.push(...(blanks ? ['', delimiter] : []), lineOf(row));
  const text = lines
    .map((line, at) => line + (at < lines.length - 1 || finalEnd ? ends[at % ends.length] : ''))
    .join('');
  return iconv.encode(text, encoding, { addBOM });
}

describe('any table reads back equal', () => {
  test('from CSV in any dialect', () =>
    fc.assert(
      fc.asyncProperty(anyTable, dialect, async (table, form) => {
        const { headers, cells } = await read(written(table, form));
        expect({ headers, rows: cells }).toEqual(table);
      }),
      { seed: 1, numRuns: 1500 },
    ));

  test('from a workbook and from GeoJSON', () =>
    fc.assert(
      fc.asyncProperty(anyTable, async ({ headers, rows }) => {
        expect((await read(workbook({ Notes: [['Read me']], Data: [headers, ...rows] }))).cells).toEqual(rows);
        const features = rows.map((row) => ({
          type: 'Feature',
          geometry: null,
          properties: Object.fromEntries(headers.map((name, at) => [name, row[at]])),
        }));
        expect((await read(JSON.stringify({ features, type: 'FeatureCollection' }))).cells).toEqual(
          rows.map((row) => [...row, null]),
        );
      }),
      { seed: 1, numRuns: 150 },
    ));

  test('from GeoJSON points that are mostly alike, with a property and an error that come late', async () => {
    const point = (at, properties) =>
      JSON.stringify({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [at, 0.5] } });
    const nameAt = (at) => (at % 7 ? `é}, {${at}` : `"${at}"`);
    const points = Array.from({ length: 5000 }, (_, at) => point(at, { name: nameAt(at) }));
    const fileOf = (last) => `{"type":"FeatureCollection","features":[${points.join(',\n')},${last}]}`;
    const { headers, rows } = await read(fileOf(point(1, { size: 2 })));
    expect(headers).toEqual(['name', 'size', 'wkt']);
    expect(rows.map(({ line, cells }) => [line, ...cells])).toEqual([
      ...points.map((_, at) => [at + 1, nameAt(at), null, `POINT(${at} 0.5)`]),
      [5001, null, '2', 'POINT(1 0.5)'],
    ]);
    await expect(read(fileOf(`${points[1]} ${points[1]}`))).rejects.toThrow(/5,?001/);
  });

  test('with true line numbers, wherever the file is cut into pieces', async () => {
    const rows = Array.from({ length: 30_000 }, (_, at) => (at % 7 ? `plain,${at}` : `"two\r\nlines, é",${at}`));
    const table = await read(`name,size\r\n${rows.join('\r\n')}`);
    expect(
      table.rows.filter(({ line, cells }, at) => cells[1] !== String(at) || line !== 2 + at + Math.ceil(at / 7)),
    ).toEqual([]);
    expect(table.rows).toHaveLength(30_000);
  });
});

test('text without quotes, which skips csv-parse for speed, is read as csv-parse reads it', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.string({ unit: fc.constantFrom(..."aé1 ,;|\t\\#'\r\n\u00a0\u2028", '\r\n', 'NULL') }), {
        maxLength: 5,
      }),
      fc.constantFrom(',', ';', '\t', '|'),
      async (pieces, delimiter) => {
        const rows = [];
        for await (const batch of csvRecords(pieces, { delimiter, limits })) rows.push(...batch);
        const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true };
        const expected = parse(pieces.join(''), options)
          .map((record, at) => ({ line: at + 1, cells: record.map(cleanCell) }))
          .filter(({ cells }) => cells.some(Boolean));
        expect(rows).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 1000 },
  ));

test('noise is read or refused, and never crashes the reader', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('', 'name,size\n', '{"features":[', 'PK\x03\x04', '\xff\xfe', 'sep='),
      fc.oneof(
        fc.uint8Array(),
        fc.string({ unit: fc.constantFrom(...'a,;"\n\r\t {}[]:\\') }).map((text) => Buffer.from(text)),
      ),
      (start, noise) =>
        read(Buffer.concat([Buffer.from(start, 'latin1'), noise])).then(
          () => true,
          (error) => error instanceof Failure,
        ),
    ),
    { seed: 1, numRuns: 1500 },
  ));

describe('rows', () => {
  const linesWithProblems = ({ rows }) => rows.filter(({ problem }) => problem).map(({ line }) => line);

  test('above a header that fits better are not dropped as titles', async () => {
    const joined = 'name,size,other\na,1,x\nname,size,last\nb,2,y';
    const options = { expectedHeaders: ['name', 'size', 'last'] };
    expect((await read(joined, options)).detected.header_line).toBe(1);
    expect((await read('name,size,Remarks\nname,size,last\nb,2,y', options)).detected.header_line).toBe(2);
  });

  test.each([
    ['name,size,note\na,3,\nb,12,5,\nc,4,x', [3]],
    ['name,size,note,\na,3,,\nb,12,5,,\nc,4,x,', [3]],
    ['name,size,note\na,3,,\nb,12,5,\nc,4,x,', []],
    ['name,size,note\na,3,\nb,12,x,\nc,4,x', []],
    ['name,size,count\na,3,1\nb,12,5,\nc,4,2', []],
    ['name;size;note\na;3;\nb;12;5;\nc;4;x', []],
  ])('shifted by a decimal comma are told from trailing separators: %j', async (file, lines) => {
    expect(linesWithProblems(await read(file))).toEqual(lines);
  });
});

describe('quotes', () => {
  test('inside a cell stay literal', async () => {
    expect((await read('name,size\n5" pipe,1\n"Big" oak,2\n "a,b" ,3\n7",4')).cells.map(([name]) => name)).toEqual([
      '5" pipe',
      '"Big" oak',
      'a,b',
      '7"',
    ]);
  });

  test.each(['a,1\n"open,2\nb,3', 'a,1\n"open,2\nb,3\n"c",4'])(
    'that would swallow rows are refused with their line',
    async (rows) => {
      await expect(read(`name,size\n${rows}`)).rejects.toThrow('opened on line 3');
    },
  );
});

describe('encodings', () => {
  const file = (text, encoding) => iconv.encode(`name\n${text}`, encoding);

  test('the first accent may come very late', async () => {
    const { detected, cells } = await read(file(`${'plain\n'.repeat(400_000)}Œuvre à 5 €`, 'windows-1252'));
    expect([detected.encoding, cells.at(-1)]).toEqual(['windows-1252', ['Œuvre à 5 €']]);
  });

  test.each(['Größe 3 m²', 'São João', '¿Dónde? Peña', 'Blåbær på Røros', 'créée l’été', '«ÉTÉ» n°5', 'sœur Noël'])(
    '%s is read as Windows-1252',
    async (text) => {
      expect((await read(file(text, 'windows-1252'))).cells).toEqual([[text]]);
    },
  );

  test.each([
    ['Москва', 'windows-1251'],
    ['Łódź, ulica Długa', 'windows-1250'],
    ['Příliš žluťoučký kůň', 'windows-1250'],
    ['Αθήνα', 'windows-1253'],
    ['Forêt de chênes élevés', 'cp850'],
    ['Forêt de chênes élevés', 'macintosh'],
    ['東京都新宿区', 'shift_jis'],
  ])('%s in %s is asked about, and then read', async (text, encoding) => {
    await expect(read(file(text, encoding))).rejects.toThrow(/Line 2 .*"encoding"/);
    expect((await read(file(text, encoding), { encoding })).cells).toEqual([[text]]);
  });

  test.each(['utf-8', 'utf-16'])('the mark of %s outranks the setting', async (encoding) => {
    const marked = iconv.encode('name\ncafé', encoding, { addBOM: true });
    expect((await read(marked, { encoding: 'windows-1252' })).cells).toEqual([['café']]);
  });

  test('a mix, or a setting that the file contradicts, is refused', async () => {
    await expect(read(Buffer.concat([file('café\n', 'utf-8'), iconv.encode('thé', 'latin1')]))).rejects.toThrow(
      'Line 3 is not UTF-8',
    );
    await expect(read(file('café', 'utf-8'), { encoding: 'windows-1252' })).rejects.toThrow('would garble');
  });
});

describe('workbooks', () => {
  test('give dates, codes and booleans as they are shown, and name a cell that has no value', async () => {
    const row = [
      ['s="1"', '<v>45385</v>'],
      ['s="2"', '<v>1004</v>'],
      ['t="b"', '<v>1</v>'],
      1.1,
      ['t="e"', '<f>1/0</f><v>#DIV/0!</v>'],
    ];
    const { rows } = await read(workbook({ Data: [['name', 'size', 'c', 'd', 'e'], row] }));
    expect(rows[0]).toMatchObject({
      cells: ['2024-04-03', '01004', 'true', '1.1', '#DIV/0!'],
    });
    expect(problemsOf(rows[0])).toEqual({ 4: expect.stringContaining('Cell E2') });
  });

  test('give a merged cell to each row that it covers', async () => {
    const rows = [['Survey'], ['name', 'size'], ['a', 1], [null, 2], [], [null, 3], [null, 4], ['b', 5], ['c']];
    const { cells } = await read(workbook({ Data: rows }, ['A1:B1', 'B8:B9', 'A3:A6']));
    expect(cells.map((row) => row.join())).toEqual(['a,1', 'a,2', 'a,3', ',4', 'b,5', 'c,5']);
    const [first] = (
      await read(
        workbook(
          {
            Data: [
              ['name', 'size'],
              [null, 'cm'],
            ],
          },
          ['A1:A2'],
        ),
      )
    ).rows;
    expect(problemsOf(first)).toEqual({ 0: expect.stringContaining('Cell A1 is merged from the header') });
  });

  test('with two sheets that fit ask which is meant', async () => {
    const both = workbook({ May: [['name'], ['a']], June: [['name'], ['b']] });
    await expect(read(both)).rejects.toThrow('Set "sheet"');
    expect((await read(both, { sheet: 'june' })).cells).toEqual([['b']]);
  });
});

test('a workbook’s plain cells, which are taken whole, give what the XML parser gives', async () => {
  const content = fc.constantFrom(
    '0',
    '1',
    '7',
    '-2.5',
    '007',
    ' 12.50 ',
    '45000.25',
    '1E+21',
    '#N/A',
    'a > b',
    '_x0041_',
    ' ',
  );
  const sheetCell = fc.tuple(
    fc.constantFrom('s="0"', 's="1"', 's="2"', 's="3" t="n"', 't="s"', 't="b"', 't="e"', 't="str"', 't="inlineStr"'),
    fc.tuple(fc.constantFrom('', '\n '), content).map(([space, text]) => `${space}<v>${text}</v>${space}`),
  );
  const outcomeOf = (rows) =>
    read(workbook({ Trees: [['name', 'size'], ...rows] })).then(
      (table) => table.rows,
      (failure) => failure.code,
    );
  const sheet = fc.array(fc.tuple(sheetCell, sheetCell), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(sheet, async (rows) => {
    // Only the XML parser reads attributes in single quotes.
    const quoted = rows.map((cells) => cells.map(([attributes, xml]) => [attributes.replaceAll('"', "'"), xml]));
    expect(await outcomeOf(rows)).toEqual(await outcomeOf(quoted));
  });
  await fc.assert(property, { seed: 18, numRuns: 150 });
});

test('a workbook’s plain strings, which are taken whole, give what the XML parser gives', async () => {
  const text = fc.constantFrom('oak', ' é > b ', '', '_x0041_', 'a &amp; b', 'two\nlines');
  const item = fc
    .tuple(fc.constantFrom('', '\n '), fc.constantFrom('', ' xml:space="preserve"'), text, fc.boolean())
    .map(([space, attribute, content, isRich]) => {
      const run = `<t${attribute}>${content}</t>`;
      return `${space}<si>${space}${isRich ? `<r>${run}</r><r>${run}</r>` : run}${space}</si>`;
    });
  const property = fc.asyncProperty(fc.array(item, { minLength: 1, maxLength: 4 }), async (items) => {
    const sheets = { Trees: [['name'], ...items.map(() => ['replaced'])] };
    const stringsXml = `<si><t>name</t></si>${items.join('')}`;
    const rowsOf = async (xml) => (await read(workbook(sheets, [], { stringsXml: xml }))).rows;
    // From a comment on, the XML parser reads everything.
    expect(await rowsOf(stringsXml)).toEqual(await rowsOf(`<!-- c -->${stringsXml}`));
  });
  await fc.assert(property, { seed: 18, numRuns: 60 });
});
