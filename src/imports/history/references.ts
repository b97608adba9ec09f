import { anyOf, columnOf, exists, identifier, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { hasKeySql } from './row-identity.ts';
import { previousTextSql, refuseIfAny, type UndoWork, WRITTEN } from './undo-work.ts';

interface Reference {
  schema: string;
  name: string;
  isSelf: boolean;
  pairs: { theirs: string; ours: string }[];
}

function referredKeysSql(work: UndoWork, { schema, name, isSelf, pairs }: Reference): string {
  const { table, keys, previous } = work;
  const changes = pairs
    .filter(({ ours }) => previous.includes(ours))
    .map(({ ours }) => `${columnOf('t', ours)}::text IS DISTINCT FROM ${previousTextSql(work, ours)}`);
  const isOwn = exists({ from: `${WRITTEN} own`, where: hasKeySql(keys, 'r', 'own.key') });
  const isReferredTo = exists({
    from: `${identifier(schema, name)} r`,
    where: [
      ...pairs.map(({ theirs, ours }) => `${columnOf('r', theirs)} = ${columnOf('t', ours)}`),
      isSelf && `NOT ${isOwn}`,
    ],
  });
  return select({
    columns: ['u.key'],
    from: `${WRITTEN} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')}`,
    where: [anyOf('u.previous IS NULL', ...changes), isReferredTo],
  });
}

/** Even a foreign key that cascades refuses, since an undo must not reach other people's rows. */
export async function refuseReferenced(work: UndoWork): Promise<void> {
  const { transaction, table } = work;
  const { rows } = await transaction.query<Reference>(sqlFile('history/references'), [table.oid ?? 0]);
  for (const reference of rows) {
    await refuseIfAny(transaction, referredKeysSql(work, reference), (found) =>
      phrase('history.rowsReferredTo', { ...found, table: reference.name }),
    );
  }
}
