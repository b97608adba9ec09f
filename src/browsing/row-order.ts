import { suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { columnOf, list, literal, select } from '../database/sql.ts';
import { featureIdSql } from '../layers/feature-id.ts';
import type { Field } from '../layers/fields.ts';
import { hasHiddenKey } from '../layers/hidden-key.ts';
import { FEATURE, rowsOf } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import { shownLabelsOf } from '../lookups/choices.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { ViewedLayer, Viewer } from './viewer.ts';

export interface Sorting {
  field: string;
  isDescending: boolean;
}

/** Other types go by their text, since some have no order. */
const ORDERED_TYPE = /^(int[248]|float[48]|numeric|money|bool|date|time(stamp)?(tz)?|interval|text|varchar|uuid|inet)$/;

/** A column with more distinct keys than this is sorted by its keys. */
const MOST_SORTED_LABELS = 5000;

function sortableSql(column: Column): string {
  const value = columnOf(FEATURE, column);
  return ORDERED_TYPE.test(column.baseType) || column.enumLabels ? value : `${value}::text`;
}

/** Labels may lie in another database, so they are sorted here, and the query gets each key's rank. */
async function labelRankSql({ work }: Viewer, viewed: ViewedLayer, field: Field): Promise<string | undefined> {
  const lookup = viewed.lookups.get(field.name);
  if (!lookup) return undefined;
  const text = `${columnOf(FEATURE, field.column)}::text`;
  const query = select({
    columns: [`DISTINCT ${text} AS key`],
    from: `${rowsOf(viewed.data, viewed.limit)} ${FEATURE}`,
    where: `${text} IS NOT NULL`,
    limit: MOST_SORTED_LABELS + 1,
  });
  const keys = (await viewed.data.database.query<{ key: string }>(query, [], work)).rows.map(({ key }) => key);
  if (keys.length > MOST_SORTED_LABELS) return undefined;
  const labels = await shownLabelsOf(lookup, keys, work);
  const shown = (key: string): string => labels.get(key)?.join() ?? key;
  const { compare } = new Intl.Collator('en', { numeric: true });
  keys.sort((one, other) => compare(shown(one), shown(other)));
  const ranks = Object.fromEntries(keys.map((key, rank) => [key, rank]));
  return `(${literal(JSON.stringify(ranks))}::jsonb ->> ${text})::int`;
}

/** Rows that sort alike must keep their places from one page to the next. */
function tieBreakers({ data, fields }: ViewedLayer): string[] {
  const keys = data.table.featureKeys;
  // The order of a hidden key is hidden too.
  if (hasHiddenKey(data)) return [`md5(${featureIdSql(keys, FEATURE)})`];
  return (keys.length > 0 ? keys : fields.map(({ column }) => column)).map(sortableSql);
}

/** An ORDER BY list over the row `FEATURE`. Only a field that is shown can be sorted by. */
export async function orderSql(viewer: Viewer, viewed: ViewedLayer, sorting: Sorting | undefined): Promise<string> {
  if (!sorting) return list(tieBreakers(viewed));
  const field = viewed.fields.find(({ name }) => name === sorting.field);
  if (!field) {
    const names = viewed.fields.map(({ name }) => name);
    const unknown = phrase('rows.unknownSortField', { field: excerpt(sorting.field) });
    throw new Failure('invalid_request', sentences(unknown, suggestionFor(sorting.field, names)));
  }
  const value = (await labelRankSql(viewer, viewed, field)) ?? sortableSql(field.column);
  return list([`${value} ${sorting.isDescending ? 'DESC' : 'ASC'} NULLS LAST`, ...tieBreakers(viewed)]);
}
