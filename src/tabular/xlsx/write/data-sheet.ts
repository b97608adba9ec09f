import type { Guards } from '../../export/guards.ts';
import { isLongNumber, isRegular, type Output, type OutputRow, type OutputType } from '../../export/output.ts';
import { isVersionHeader } from '../../export/row-version.ts';
import type { DecimalSign } from '../../values/numbers.ts';
import { continuationHeaders, piecesOf } from './long-cells.ts';
import { booleanCell, columnLetters, columnsXml, numberCell, STYLE, textCell, textRow } from './markup.ts';

export interface CellSpelling {
  /** Absent for texts that are written just as they are. */
  readonly guards?: Guards;
  /** For a number that has to be written as a text. */
  readonly decimal?: DecimalSign;
}

const STYLES: Record<OutputType, number> = {
  text: STYLE.text,
  integer: STYLE.integer,
  float: STYLE.general,
  decimal: STYLE.general,
  coordinate: STYLE.general,
  boolean: STYLE.general,
  date: STYLE.date,
  timestamp: STYLE.timestamp,
};

const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const WIDTH = { least: 12, most: 40, ofTimestamp: 20 };
const FROZEN_HEADER =
  '<sheetViews><sheetView tabSelected="1" workbookViewId="0">' +
  '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** Undefined for a moment that spreadsheets lack, count differently, or would round. */
function serialOf(moment: string): number | undefined {
  if (moment < '1900-03' || moment >= '9990' || moment.includes('.')) return undefined;
  const [day, time = '00:00:00'] = moment.split(' ');
  return (Date.parse(`${day}T${time}Z`) - DAY_ZERO) / DAY_MS;
}

/** Undefined for a value that only a text holds exactly. */
function typedCell(reference: string, type: OutputType, value: string): string | undefined {
  if (type === 'text' || !isRegular(type, value) || isLongNumber(type, value)) return undefined;
  if (type === 'boolean') return booleanCell(reference, value === 'true');
  const number = type === 'date' || type === 'timestamp' ? serialOf(value) : value;
  return number === undefined ? undefined : numberCell(reference, number, STYLES[type]);
}

/** The sheet's columns are the output's, then those in which long texts go on. */
function layOut({ columns, surveys }: Output) {
  const headers = columns.map(({ header }) => header);
  const layout = columns.map(({ header, type, choices = [] }, at) => {
    const longest = surveys[at]?.longest ?? 0;
    const continuesAt = headers.length;
    headers.push(...continuationHeaders(header, longest));
    const least = type === 'timestamp' ? WIDTH.ofTimestamp : WIDTH.least;
    const needed = Math.max(header.length, longest, ...choices.map((choice) => choice.length)) + 3;
    const width = Math.min(Math.max(least, needed), WIDTH.most);
    const textStyle = isVersionHeader(header) ? STYLE.faint : STYLE.text;
    return { type, letters: columnLetters(at), continuesAt, width, style: STYLES[type], textStyle };
  });
  return { headers, layout };
}

/** `after` are the elements that follow the rows. */
export async function* dataSheet(output: Output, spelling: CellSpelling, after = ''): AsyncGenerator<string> {
  const { guards, decimal = '.' } = spelling;
  const { headers, layout } = layOut(output);

  function rowXml(row: OutputRow, line: number): string {
    let cells = '';
    let continued = '';
    for (const [at, { type, letters, continuesAt, textStyle }] of layout.entries()) {
      const value = row[at] ?? null;
      if (value === null) continue;
      const typed = guards?.isMissingValue(value) ? undefined : typedCell(letters + line, type, value);
      if (typed) {
        cells += typed;
        continue;
      }
      const text = type === 'decimal' ? value.replace('.', decimal) : value;
      const [first = '', ...rest] = piecesOf(guards?.forWorkbook(text) ?? text);
      cells += textCell(letters + line, first, textStyle);
      continued += rest.map((piece, place) => textCell(columnLetters(continuesAt + place) + line, piece)).join('');
    }
    return `<row r="${line}">${cells}${continued}</row>`;
  }

  yield `${FROZEN_HEADER}${columnsXml(layout)}<sheetData>${textRow(1, headers, STYLE.header)}`;
  let line = 1;
  for await (const batch of output.rows()) yield batch.map((row) => rowXml(row, ++line)).join('');
  yield `</sheetData>${after}`;
}
