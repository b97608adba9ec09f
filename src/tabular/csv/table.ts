import { setting } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { decodedText, type Encoding } from '../encoding.ts';
import { isVersionHeader } from '../export/row-version.ts';
import { findHeader, firstRows, HEADER_SEARCH_ROWS, type HeaderChoice, headersOf, rowsBelow } from '../headers.ts';
import { type Batches, type OpenedFile, type ReadOptions, type Row, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { withQuotesDoubled } from './quotes.ts';
import { csvRecords } from './records.ts';
import { isRejectionHeader } from './rejections.ts';
import { commonShortWidth } from './short-rows.ts';
import { withSplitNumbersMarked } from './split-numbers.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const DELIMITER_NAMES: Record<string, string> = { tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|' };
/** No text holds a NUL, so with this delimiter each line is one cell. */
const ONE_COLUMN = '\0';
const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t|]*(?=[\r\n])/i;
const BARE_SEPARATORS = /^([,;|])\1*$/m;
const SAMPLE_LENGTH = 2 ** 18;

interface Trial {
  delimiter: string;
  header?: HeaderChoice;
  /** The first rows below it. */
  below?: Row[];
  error?: unknown;
  /** Compared in order, the greater the better. */
  merits: number[];
}

/** The sign that a setting names. */
export function delimiterOf(text: string): string {
  const delimiter = Object.hasOwn(DELIMITER_NAMES, text) ? (DELIMITER_NAMES[text] as string) : text;
  if (/^[^"\r\n\0\w]$/.test(delimiter)) return delimiter;
  throw unreadable(
    phrase('files.badDelimiter', { text: excerpt(text), setting: setting('delimiter', [',', ';', 'tab', '|']) }),
  );
}

async function tryDelimiter(sample: string, delimiter: string, options: ReadOptions): Promise<Trial> {
  try {
    // Line by line at first, so that an error further down does not hide the header.
    const pieces = sample.match(/[^\r\n]*[\r\n]+|[^\r\n]+/g) ?? [];
    const records = csvRecords(pieces, { delimiter, limits: options.limits, isSample: true });
    const rows = await firstRows(records, HEADER_SEARCH_ROWS);
    const header = findHeader(rows, options);
    if (!header) return { delimiter, merits: [-1] };
    const width = header.row.cells.length;
    const below = rows.filter((row) => row.line > header.row.line);
    const regularity = below.filter((row) => row.cells.length === width).length / Math.max(below.length, 1);
    return {
      delimiter,
      header,
      below,
      merits: [header.matches, Math.min(width, 2), Math.round(regularity * 4), width],
    };
  } catch (error) {
    return { delimiter, error, merits: [-1] };
  }
}

function byMerit(one: Trial, other: Trial): number {
  return other.merits.map((merit, at) => merit - (one.merits[at] ?? 0)).find((gap) => gap !== 0) ?? 0;
}

async function sampleOf(pieces: AsyncIterable<string>, longest: number): Promise<string> {
  let sample = '';
  let lineEnds = 0;
  for await (const piece of pieces) {
    sample += piece;
    lineEnds += piece.split(/[\r\n]+/, 3).length - 1;
    if (sample.length > longest || (sample.length >= SAMPLE_LENGTH && lineEnds > 1)) return sample;
  }
  return `${sample}\n`;
}

/** The delimiter, and the header that is found with it. */
async function bestTrial(whole: string, options: ReadOptions): Promise<Trial> {
  const declared = SEP_LINE.exec(whole)?.[1];
  const sample = whole.replace(SEP_LINE, '');
  const given = options.delimiter === undefined ? declared : delimiterOf(options.delimiter);

  const candidates = given ? [given] : DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  const trials = await Promise.all(candidates.map((delimiter) => tryDelimiter(sample, delimiter, options)));
  const [best] = trials.sort(byMerit);
  const error = trials.find((trial) => trial.error)?.error;
  if (error && !best?.header?.matches) throw error;
  if (best && (given || (best.header?.row.cells.length ?? 1) > 1)) return best;
  // A header of one cell: its values may hold any sign, unless a row of bare separators shows the file's own.
  const bare = BARE_SEPARATORS.exec(sample.replace(/"[^"]*"/g, '""'))?.[1];
  return tryDelimiter(sample, bare ?? ONE_COLUMN, options);
}

/** We write rejected rows and exports with doubled quotes, whatever the action's own files have. */
async function usesBackslashes(text: AsyncGenerator<string>, options: ReadOptions): Promise<boolean> {
  if (options.escape !== '\\') return false;
  const { value: start = '' } = await text.next();
  const words = (start.split('\n', 1)[0] as string).split(/\W/);
  return !isRejectionHeader(words.slice(0, 5)) && !words.some(isVersionHeader);
}

export async function openCsv(upload: Upload, encoding: Encoding, options: ReadOptions): Promise<OpenedFile> {
  const { limits } = options;
  const decoded = (): AsyncGenerator<string> => decodedText(upload, encoding.name);
  const text = (await usesBackslashes(decoded(), options)) ? () => withQuotesDoubled(decoded()) : decoded;
  const sample = await sampleOf(text(), limits.cell_bytes + SAMPLE_LENGTH);
  const { delimiter, header, below = [] } = await bestTrial(sample, options);
  const acceptsRowsInCell = options.accept?.includes('rows_in_cell');
  const records = (): Batches => csvRecords(text(), { delimiter, limits, acceptsRowsInCell });
  // Reading on names the cause when the sample has not one whole row.
  if (!header) await firstRows(records(), 1);
  const headers = headersOf(header, options);
  const headerLine = (header as HeaderChoice).row.line;
  const commonWidth = await commonShortWidth(records(), below, headers, options);
  return {
    detected: {
      format: 'csv',
      encoding: encoding.name,
      delimiter: delimiter === ONE_COLUMN ? ',' : delimiter,
      header_line: headerLine,
    },
    headers,
    warnings: encoding.warnings,
    rows() {
      const rows = delimiter === ',' ? withSplitNumbersMarked(records(), below, headers.length) : records();
      return rowsBelow(rows, headerLine, headers, { mayBeShort: false, commonWidth });
    },
  };
}
