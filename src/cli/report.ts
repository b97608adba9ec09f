// An action's result as lines of text.

import type { ActionResult } from '../actions/result.ts';
import { quotedList } from '../common/citing.ts';
import type { Example, Report, Violation } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { changeLines } from './changes.ts';
import { unknownValueLines } from './unknown-values.ts';

const EXAMPLES_SHOWN = 5;
const DUPLICATES_SHOWN = 20;

function exampleLine({ line, column, value, reason }: Example, id: string | undefined): Wording {
  const isNamed = id !== undefined && id !== String(line);
  const row = isNamed ? phrase('cli.lineWithId', { line, id }) : phrase('cli.line', { line });
  const shown = value === null ? phrase('cli.emptyCell') : JSON.stringify(value);
  const place = column ? phrase('cli.cell', { row, column, value: shown }) : row;
  return phrase('cli.indented', { text: reason ? phrase('cli.withReason', { place, reason }) : place });
}

function violationLines({ severity, label, code, count, examples, ids }: Violation): Wording[] {
  const heading = phrase(`cli.${severity}`, { text: `${label} [${code}]` });
  const concernsRows = ids.length > 0;
  if (!concernsRows || examples.length === 0) return ['', heading];
  // A row may have several examples. Then the ids cannot be told apart.
  const hasOneIdEach = ids.length === examples.length;
  const lines = examples
    .slice(0, EXAMPLES_SHOWN)
    .map((example, at) => exampleLine(example, hasOneIdEach ? ids[at] : undefined));
  if (count > EXAMPLES_SHOWN) {
    lines.push(phrase('cli.indented', { text: phrase('cli.andMore', { count: count - EXAMPLES_SHOWN }) }));
  }
  return ['', phrase('cli.withRowCount', { heading, count }), ...lines];
}

function duplicateLines({ duplicates: { count, ids }, id_field, invalid }: Report): Wording[] {
  if (count === 0) return [];
  const shown: Wording[] = ids
    .slice(0, DUPLICATES_SHOWN)
    .map((id) => (id_field ? id : phrase('imports.line', { line: id })));
  if (count > DUPLICATES_SHOWN) shown.push('…');
  return [
    '',
    phrase(invalid > 0 ? 'cli.error' : 'cli.warning', { text: phrase('cli.duplicates', { count, ids: shown }) }),
  ];
}

function readingLines(detected: Report['detected']): Wording[] {
  const { format, encoding, delimiter, sheet, header_line, conventions = {} } = detected;
  const isOfStoredRows = String(format) === 'table';
  if (isOfStoredRows) return [];
  const facts: Wording[] = [format];
  if (encoding) facts.push(encoding);
  if (delimiter) facts.push(phrase('cli.delimiter', { delimiter: JSON.stringify(delimiter) }));
  if (sheet) facts.push(phrase('cli.sheet', { sheet }));
  if (detected.source_layer) facts.push(phrase('cli.sourceLayer', { layer: detected.source_layer }));
  if (header_line) facts.push(phrase('cli.headerLine', { line: header_line }));
  for (const [header, { date_format }] of Object.entries(conventions)) {
    if (date_format) facts.push(phrase('cli.dateFormat', { header, format: date_format }));
    else facts.push(phrase('cli.decimalCommas', { header }));
  }
  return ['', phrase('cli.readAs', { facts })];
}

function columnLines({ absent_fields: absent, unused_columns: unused }: Report): Wording[] {
  const lines: Wording[] = [];
  if (absent) lines.push(phrase('form.absentFields', { fields: quotedList(absent) }));
  if (unused) lines.push(phrase('form.unusedColumns', { columns: quotedList(unused) }));
  return lines;
}

export function resultLines({
  messages,
  report,
  numberMatched,
}: Pick<ActionResult, 'messages' | 'report' | 'numberMatched'>): Wording[] {
  if (!report) return [...messages.map(({ text }) => text), phrase('cli.features', { count: numberMatched })];
  // The summary of a file whose header is wrong would say all that the list says again.
  const isRejectedWhole = report.status === 'rejected' && report.invalid === 0 && report.violations.length > 0;
  const lines = [
    isRejectedWhole ? phrase('cli.nothingImported') : (messages[0]?.text ?? ''),
    ...report.violations.flatMap(violationLines),
    ...unknownValueLines(report),
    ...duplicateLines(report),
    ...changeLines(report),
    ...readingLines(report.detected),
    ...columnLines(report),
  ];
  if (report.import_id) lines.push(phrase('cli.importId', { id: report.import_id }));
  return [...lines, ...messages.filter(({ level }) => level === 'info').map(({ text }) => text)];
}
