// The zip around a workbook's sheets, written as a stream.
import { Zip, ZipDeflate } from 'fflate';
import { escaped, MAIN_NAMESPACE, STYLES_XML, XML_START } from './markup.ts';

type Pieces = AsyncIterable<string> | Iterable<string>;

export interface Sheet {
  name: string;
  isHidden?: boolean;
  /** The children of `worksheet`. */
  content: Pieces;
}

const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const SPREADSHEET = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const LONGEST_NAME = 31;

export const XLSX_MEDIA_TYPE = `${SPREADSHEET}.sheet`;

/** The nearest name that Excel allows and that is still free. */
export function sheetName(wanted: string, taken: readonly string[] = []): string {
  const allowed = wanted.replace(/[\\/?*[\]:'\p{Cc}]/gu, ' ').slice(0, LONGEST_NAME);
  const name = allowed.replace(/\p{Surrogate}/u, '').trim() || 'Data';
  const isTaken = [...taken, 'History'].some((other) => other.toLowerCase() === name.toLowerCase());
  return isTaken ? sheetName(`_${name}`, taken) : name;
}

function relationsXml(relations: { type: string; target: string }[]): string {
  const elements = relations.map(
    ({ type, target }, at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${XML_START}<Relationships xmlns="${PACKAGE}/relationships">${elements.join('')}</Relationships>`;
}

function contentTypesXml(sheetPaths: string[]): string {
  const part = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="${SPREADSHEET}.${type}+xml"/>`;
  return [
    `${XML_START}<Types xmlns="${PACKAGE}/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    part('workbook.xml', 'sheet.main'),
    part('styles.xml', 'styles'),
    ...sheetPaths.map((path) => part(path, 'worksheet')),
    '</Types>',
  ].join('');
}

function workbookXml(sheets: readonly Sheet[]): string {
  const elements = sheets.map(({ name, isHidden }, at) => {
    const state = isHidden ? 'hidden' : 'visible';
    return `<sheet name="${escaped(name)}" sheetId="${at + 1}" state="${state}" r:id="rId${at + 1}"/>`;
  });
  const body = `<bookViews><workbookView/></bookViews><sheets>${elements.join('')}</sheets>`;
  return `${XML_START}<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${RELATIONS}">${body}</workbook>`;
}

async function* sheetXml({ content }: Sheet): AsyncGenerator<string> {
  yield `${XML_START}<worksheet xmlns="${MAIN_NAMESPACE}">`;
  yield* content;
  yield '</worksheet>';
}

function partsOf(sheets: readonly Sheet[]): Map<string, Pieces> {
  const paths = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const relations = [
    ...paths.map((target) => ({ type: 'worksheet', target })),
    { type: 'styles', target: 'styles.xml' },
  ];
  const parts = new Map<string, Pieces>([
    ['[Content_Types].xml', [contentTypesXml(paths)]],
    ['_rels/.rels', [relationsXml([{ type: 'officeDocument', target: 'xl/workbook.xml' }])]],
    ['xl/workbook.xml', [workbookXml(sheets)]],
    ['xl/_rels/workbook.xml.rels', [relationsXml(relations)]],
    ['xl/styles.xml', [STYLES_XML]],
  ]);
  for (const [at, sheet] of sheets.entries()) parts.set(`xl/${paths[at]}`, sheetXml(sheet));
  return parts;
}

export async function* packedWorkbook(sheets: readonly Sheet[]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [path, pieces] of partsOf(sheets)) {
    const entry = new ZipDeflate(path, { level: 1 });
    zip.add(entry);
    for await (const piece of pieces) {
      entry.push(Buffer.from(piece));
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready;
}
