import { parseJsonExactly } from '../../common/json.ts';
import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { rowsWithinBytes } from '../../layers/within-bytes.ts';
import { type Change, LONGEST_LIST } from '../report/report.ts';
import { CHANGES } from '../work-tables.ts';

type ChangeRow = Pick<Change, 'kind' | 'line' | 'moved_m'> & { id: string | null; fields: string };

/** The report's share of the answer. The download has all the changes. */
const MOST_BYTES = 2 ** 21;

function changeOf({ kind, line, id, fields, moved_m }: ChangeRow): Change {
  return {
    kind,
    line,
    id: parseJsonExactly(id ?? 'null') as Change['id'],
    fields: parseJsonExactly(fields) as Change['fields'],
    moved_m,
  };
}

/** Updated rows in the file's order, and then the rows that the file lacks. */
export async function firstChanges(transaction: Transaction, answerBytes: number): Promise<Change[]> {
  const first = select({ columns: ['*'], from: CHANGES.from, orderBy: 'line, length(id), id', limit: LONGEST_LIST });
  const query = {
    columns: { kind: 'kind', line: 'line', id: 'id', fields: 'fields', moved_m: 'moved_m' },
    from: `(${first}) AS first`,
    mostBytes: Math.min(MOST_BYTES, answerBytes / 4),
  };
  return (await rowsWithinBytes(transaction, query, changeOf)).rows;
}
