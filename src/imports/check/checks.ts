import { excerpt } from '../../common/text.ts';
import { type Phrase, phrase, type Wording } from '../../messages/phrase.ts';
import type { AnyRule } from '../../projects/action.ts';
import type { Violation } from '../report/report.ts';

/** Something that rows must satisfy. Those that some rows break become the report's violations. */
export type Check = Readonly<Omit<Violation<Wording>, 'count' | 'ids' | 'examples'>>;

/** The cell that an example cites. */
export interface Subject {
  readonly column: string | null;
  /** Over a staged row. */
  readonly valueSql: string;
}

export const NO_SUBJECT: Subject = { column: null, valueSql: 'NULL' };

export function checkOfRule({ criteria_type, code, label, description, severity }: AnyRule): Check {
  return { criteria_type, code, label: label || code, description, severity };
}

export function builtIn(
  family: Check['criteria_type'],
  code: string,
  label: Wording,
  severity: Check['severity'] = 'error',
): Check {
  return { criteria_type: family, code, label, severity };
}

/** Rows that the table already has. The report lists them apart from its violations. */
export const DUPLICATE: Check = builtIn('constraint', 'duplicate', phrase('checks.duplicate'));

/** Puts a column's header before a sentence about its value. */
export function cellLabel(header: string, reason: Wording): Phrase {
  return phrase('checks.inColumn', { header: excerpt(header), reason });
}
