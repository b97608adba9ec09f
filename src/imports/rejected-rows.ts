import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { batchesOf } from '../database/cursor.ts';
import type { Database, Transaction } from '../database/database.ts';
import { tableExists } from '../database/install.ts';
import type { Project } from '../projects/project.ts';
import { rejectionCells, rejectionHeaders } from '../tabular/csv/rejections.ts';
import { delimiterOf } from '../tabular/csv/table.ts';
import { BYTE_ORDER_MARK, csvLine } from '../tabular/csv/write.ts';
import type { Fault } from './checks.ts';
import { blockingSql } from './findings.ts';
import type { Plan } from './plan.ts';

export interface RejectedOwner {
  project: Project;
  action: string;
  login: string;
}

const PART_LENGTH = 2 ** 20;

/** Each rejected line with all its reasons, in order. */
async function* reasonsByLine(
  transaction: Transaction,
  plan: Plan,
): AsyncGenerator<{ line: number; reason: string }, void> {
  const sql = `SELECT line, fault, note FROM ${blockingSql(plan)} f ORDER BY line, fault`;
  let current: { line: number; reason: string } | undefined;
  for await (const batch of batchesOf<{ line: number; fault: number; note: string | null }>(
    transaction,
    sql,
    [],
    10_000,
  )) {
    for (const { line, fault, note } of batch) {
      const { check, reason } = plan.faults.all[fault] as Fault;
      const detail = note ?? reason;
      const text = detail ? `${check.label} (${detail})` : check.label;
      if (current?.line === line) current.reason += `; ${text}`;
      else {
        if (current) yield current;
        current = { line, reason: text };
      }
    }
  }
  if (current) yield current;
}

/** Keeps the rejected rows as a CSV in the database, so that any server can hand it out. Gives its id. */
export async function saveRejectedRows(
  transaction: Transaction,
  plan: Plan,
  owner: RejectedOwner,
  keepSeconds: number,
): Promise<string> {
  const { table, settings } = plan.input;
  const delimiter = delimiterOf(settings.delimiter ?? table.detected.delimiter ?? ',');
  const id = randomUUID();
  let part = 0;
  let text = BYTE_ORDER_MARK + csvLine(rejectionHeaders(table), delimiter);
  const flush = async (): Promise<void> => {
    await transaction.query(
      `INSERT INTO qgs_actions.rejected_rows VALUES ($1, $2, $3, $4, $5, $6, now() + make_interval(secs => $7), $8)`,
      [
        id,
        part++,
        owner.project.repository,
        owner.project.name,
        owner.action,
        owner.login,
        keepSeconds,
        await promisify(gzip)(text, { level: 1 }),
      ],
    );
    text = '';
  };
  await transaction.query(
    `DELETE FROM qgs_actions.rejected_rows WHERE (id, part) IN (
       SELECT id, part FROM qgs_actions.rejected_rows WHERE expires_at < now() FOR UPDATE SKIP LOCKED)`,
  );
  const reasons = reasonsByLine(transaction, plan);
  let next = (await reasons.next()).value;
  for await (const batch of table.rows()) {
    for (const row of batch) {
      if (!next || row.line !== next.line) continue;
      text += csvLine(
        rejectionCells(table, row.line, next.reason, plan.readers.conventions.selfEvident(row)),
        delimiter,
      );
      next = (await reasons.next()).value;
    }
    if (!next) break;
    if (text.length > PART_LENGTH) await flush();
  }
  await flush();
  return id;
}

export async function findRejectedRows(
  database: Database,
  project: Project,
  id: string,
): Promise<{ action: string; login: string; read(): AsyncGenerator<Buffer> } | undefined> {
  if (!(await tableExists(database, 'qgs_actions', 'rejected_rows'))) return undefined;
  const { rows } = await database.query<{ part: number; action: string; login: string }>(
    `SELECT part, action, login FROM qgs_actions.rejected_rows
     WHERE id = $1 AND repository = $2 AND project = $3 AND expires_at > now() ORDER BY part`,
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
