import { Failure } from '../../../common/failure.ts';
import { phrase } from '../../../messages/phrase.ts';
import type { Output } from '../../export/output.ts';
import { type CellSpelling, dataSheet } from './data-sheet.ts';
import { columnLetters, columnsXml, STYLE, textRow } from './markup.ts';
import { packedWorkbook, type Sheet, sheetName } from './package.ts';

/** A sheet of words beside the data, in two columns. */
export interface Guide {
  name: string;
  sections: { title: string; rows: [subject: string, text: string][] }[];
}

const LAST_LINE = 1_048_576;
const LISTS = 'lists';
const GUIDE_WIDTHS = [36, 100];
const FIT_TO_PAGE = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';

function* guideSheet({ sections }: Guide): Generator<string> {
  yield `${FIT_TO_PAGE}${columnsXml(GUIDE_WIDTHS.map((width) => ({ width, style: STYLE.wrapped })))}<sheetData>`;
  let line = 0;
  for (const { title, rows } of sections) {
    yield textRow(++line, [title, ' '], STYLE.header);
    for (const row of rows) yield textRow(++line, row, STYLE.wrapped);
    line++;
  }
  yield '</sheetData><pageSetup orientation="landscape" fitToHeight="0"/>';
}

/** Each list stands in the same column as on the data sheet. */
function* listSheet(lists: (readonly string[])[]): Generator<string> {
  yield '<sheetData>';
  const height = Math.max(...lists.map((list) => list.length));
  for (let at = 0; at < height; at++) {
    const texts = lists.map((list) => list[at]);
    yield textRow(at + 1, texts, STYLE.text);
  }
  yield '</sheetData>';
}

/** Another value only brings a warning, since the import also takes keys and synonyms. */
function validationsXml(lists: (readonly string[])[]): string {
  const elements = lists.flatMap(({ length }, at) => {
    if (length === 0) return [];
    const column = columnLetters(at);
    const attributes = 'type="list" errorStyle="warning" allowBlank="1" showErrorMessage="1"';
    const source = `<formula1>${LISTS}!$${column}$1:$${column}$${length}</formula1>`;
    return `<dataValidation ${attributes} sqref="${column}2:${column}${LAST_LINE}">${source}</dataValidation>`;
  });
  return elements.length > 0
    ? `<dataValidations count="${elements.length}">${elements.join('')}</dataValidations>`
    : '';
}

export function workbookChunks(output: Output, spelling: CellSpelling, guide?: Guide): AsyncGenerator<Uint8Array> {
  if (output.count >= LAST_LINE) {
    throw new Failure(
      'limit_exceeded',
      phrase('export.tooManyForWorkbook', { count: output.count, most: LAST_LINE - 1 }),
    );
  }
  const lists = output.columns.map(({ choices = [] }) =>
    choices.map((choice) => spelling.guards?.forWorkbook(choice) ?? choice),
  );
  const validations = validationsXml(lists);
  const name = sheetName(output.name, [LISTS]);
  const sheets: Sheet[] = [{ name, content: dataSheet(output, spelling, validations) }];
  if (guide) sheets.push({ name: sheetName(guide.name, [name, LISTS]), content: guideSheet(guide) });
  if (validations) sheets.push({ name: LISTS, isHidden: true, content: listSheet(lists) });
  return packedWorkbook(sheets);
}
