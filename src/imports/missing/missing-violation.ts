import { excerpt } from '../../common/text.ts';
import type { Transaction } from '../../database/database.ts';
import { columnOf, list, select } from '../../database/sql.ts';
import { featureIdSql } from '../../layers/feature-id.ts';
import { shownId } from '../../layers/hidden-key.ts';
import { shownColumns } from '../../layers/layer-data.ts';
import type { Wording } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { hasKeySql } from '../history/row-identity.ts';
import type { Plan } from '../plan/plan.ts';
import { LONGEST_LIST, type Violation } from '../report/report.ts';
import { STORED } from '../work-tables.ts';

export interface NamedMissing {
  count: number;
  ids: string[];
}

/** `keys` is a table or a subquery with the column `key`. Rows are named by the user's own id, else as on the map. */
export async function nameMissingRows(transaction: Transaction, plan: Plan, keys: string): Promise<NamedMissing> {
  const { target, settings } = plan;
  const { sql, rowKeys, featureKeys } = target.table;
  const idColumn = shownColumns(target).find(({ name }) => name === settings.unique_id_field);
  const { rows } = await transaction.query<{ id: string | null; featureId: string; count: number }>(
    select({
      columns: {
        id: idColumn ? `${columnOf(STORED, idColumn)}::text` : 'NULL::text',
        featureId: featureIdSql(featureKeys, STORED),
        count: '(count(*) OVER ())::int',
      },
      from: `${keys} AS named JOIN ${sql} AS ${STORED} ON ${hasKeySql(rowKeys, STORED, 'named.key')}`,
      orderBy: list(rowKeys.map((key) => columnOf(STORED, key))),
      limit: LONGEST_LIST,
    }),
  );
  const ids = rows.map(({ id, featureId }) => excerpt(id ?? shownId(target, featureId ?? '')));
  return { count: rows[0]?.count ?? 0, ids };
}

/** It concerns stored rows, so it has no examples from the file. */
export function missingViolation(code: string, label: Wording, named: NamedMissing): Violation<Wording> {
  return { ...builtIn('constraint', code, label), ...named, examples: [] };
}
