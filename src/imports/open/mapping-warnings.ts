// Mappings under `columns` that are probably not what their author meant.
import { setting, suggestionFor } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase, sentences } from '../../messages/phrase.ts';
import { headerKey } from '../../tabular/headers.ts';
import type { FileWarning } from '../../tabular/table.ts';
import { namesFromFile } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { COORDINATE_NAMES } from './coordinate-names.ts';
import type { GeometryInput } from './geometry-columns.ts';

const SAYS_X_FIRST = /^xy|xy$|(lon|lng|lange).*(lat|breite)/;
const SAYS_Y_FIRST = /^yx|yx$|(lat|breite).*(lon|lng|lange)/;

/** The keys of the action's `columns` that nothing reads. A rule may read a column that is not imported. */
export function unknownKeyWarnings(settings: ResolvedSettings): FileWarning[] {
  const known: string[] = [...namesFromFile(settings), ...COORDINATE_NAMES];
  const isInRule = (name: string): boolean =>
    settings.rules.some(({ condition }) => condition.toLowerCase().includes(name.toLowerCase()));
  const unknown = Object.keys(settings.columns ?? {}).filter((name) => !known.includes(name) && !isInRule(name));
  return unknown.map((name) => ({
    code: 'unknown_column_key',
    reason: sentences(phrase('positions.unknownKey', { name: excerpt(name) }), suggestionFor(name, known)),
  }));
}

/** The header of a pair names one order, and the pair is read in the other. */
export function axisOrderWarnings(headers: readonly string[], input: GeometryInput | undefined): FileWarning[] {
  if (input?.kind !== 'latlon' && input?.kind !== 'lonlat_pair') return [];
  const header = headers[input.index] as string;
  const isLatitudeFirst = input.kind === 'latlon';
  if (!(isLatitudeFirst ? SAYS_X_FIRST : SAYS_Y_FIRST).test(headerKey(header))) return [];
  const key = isLatitudeFirst ? 'positions.saysLongitudeFirst' : 'positions.saysLatitudeFirst';
  const mapping = `${isLatitudeFirst ? 'lonlat' : 'latlon'}=${header}`;
  return [
    { code: 'axis_order', reason: phrase(key, { header: excerpt(header), setting: setting('columns', [mapping]) }) },
  ];
}
