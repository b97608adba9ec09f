// Choosing among the sheets of a workbook, whatever its format.

import { quotedList, setting } from '../common/citing.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { type HeaderChoice, headerKey, headersOf } from './headers.ts';
import { type ReadOptions, unreadable } from './table.ts';

interface NamedSheet {
  name: string;
  hidden: boolean;
}

/** What the first rows of a sheet show. */
export interface SheetStart<T> {
  sheet: T;
  header: HeaderChoice;
  hasData: boolean;
}

export function candidateSheets<T extends NamedSheet>(sheets: T[], wanted: ReadOptions['sheet']): T[] {
  if (wanted === undefined) return sheets.filter(({ hidden }) => !hidden);
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => typeof wanted === 'string' && headerKey(name) === headerKey(wanted)) ??
    sheets[Number(wanted) - 1];
  if (sheet) return [sheet];
  const names = sheets.map(({ name }) => name);
  throw unreadable(
    phrase('workbook.noSuchSheet', {
      name: excerpt(String(wanted)),
      sheets: quotedList(names),
      setting: setting('sheet', names),
    }),
  );
}

/** The sheet with the most of the expected headers. */
export function bestSheet<T extends NamedSheet>(
  starts: SheetStart<T>[],
  options: ReadOptions,
): SheetStart<T> & { headers: string[] } {
  const [first] = starts.toSorted(
    (one, other) => other.header.matches - one.header.matches || Number(other.hasData) - Number(one.hasData),
  );
  const headers = headersOf(first?.header, options);
  const best = first as SheetStart<T>;
  const rivals = starts.filter(({ header, hasData }) => hasData && header.matches === best.header.matches);
  if (rivals.length > 1 && best.header.matches > 0) {
    const names = rivals.map(({ sheet }) => sheet.name);
    throw unreadable(phrase('workbook.severalSheets', { sheets: quotedList(names), setting: setting('sheet', names) }));
  }
  return { ...best, headers };
}
