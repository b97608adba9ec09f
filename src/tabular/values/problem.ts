import { setting } from '../../common/citing.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';

/** Why a cell cannot be read. The same few objects are always returned, so that they can be counted by identity. */
export interface CellProblem {
  /** Such as `invalid_number` or `ambiguous_date`. */
  code: string;
  /** A whole sentence about the value, which does not name the column. It names the setting that settles a doubt. */
  reason: Phrase;
}

/** Text that PostgreSQL is certain to cast, and to read the same under any DateStyle, or else the problem. */
export type Reading = string | CellProblem;

/** `isNumeric`: the file itself holds the cell as a number. May answer `UNSETTLED` until its file has been surveyed. */
export type CellReader = (cell: string, isNumeric?: boolean) => Reading;

/** The cell can be read only in the light of the rest of its column. */
export const UNSETTLED: CellProblem = { code: 'unsettled', reason: phrase('values.unsettled') };

/** For a cell that is no value of its type at all, and so may be a marker such as `NA`. */
export function orMissing(reason: Phrase): Phrase {
  return phrase('values.orMissing', { reason, setting: setting('missing_values') });
}
