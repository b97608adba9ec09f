import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Owner } from '../../access/owners.ts';
import type { Database, Transaction } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Project } from '../../projects/project.ts';

export interface RejectedOwner extends Owner {
  project: Project;
  action: string;
}

/** Keeps a file of rejected rows in the database, so that any server can hand it out. Gives its id. */
export async function saveRejectedRows(
  transaction: Transaction,
  parts: AsyncIterable<string>,
  { project, action, login, login_source }: RejectedOwner,
  keepSeconds: number,
): Promise<string> {
  const table = await transaction.ownTable('rejected_rows');
  await transaction.query(sqlFile('history/delete-expired-parts', { table }));
  const id = randomUUID();
  let number = 0;
  for await (const text of parts) {
    const data = await promisify(gzip)(text, { level: 1 });
    const values = [id, number++, project.repository, project.name, action, login, login_source, keepSeconds, data];
    await transaction.query(sqlFile('history/save-rejected-rows', { table }), values);
  }
  return id;
}

export async function findRejectedRows(
  { withoutRole: database }: Database,
  project: Project,
  id: string,
): Promise<(Owner & { action: string; read(): AsyncGenerator<Buffer> }) | undefined> {
  if (!(await tableExists(database, 'qgs_actions', 'rejected_rows'))) return undefined;
  const { rows } = await database.query<Owner & { part: number; action: string }>(
    sqlFile('history/find-rejected-rows'),
    [id, project.repository, project.name],
  );
  async function* read(): AsyncGenerator<Buffer> {
    for (const { part } of rows) {
      const found = await database.query<{ data: Buffer }>(
        'SELECT data FROM qgs_actions.rejected_rows WHERE id = $1 AND part = $2',
        [id, part],
      );
      yield await promisify(gunzip)(found.rows[0]?.data as Buffer);
    }
  }
  return rows[0] && { ...rows[0], read };
}
