import type { FailureCode } from '../../common/failure.ts';
import type { Wording } from '../../messages/phrase.ts';
import type { SqlErrorFields } from '../sql-error.ts';

export type Statement =
  | { kind: 'query'; sql: string; values: (string | null)[] }
  | { kind: 'script'; sql: string }
  | { kind: 'copy'; target: string; data: Uint8Array };

export type Outcome =
  | { kind: 'rows'; fields: { name: string; oid: number }[]; rows: (string | null)[][]; rowCount: number }
  | ({ kind: 'error'; message: string } & SqlErrorFields)
  | { kind: 'failure'; code: FailureCode; detail: Wording; cause?: string };

/** The one session of the embedded database, for as long as its holder keeps it. */
export interface Lease {
  run(statement: Statement): Promise<Outcome>;
  interrupt(): void;
  release(): void;
}

/** Written by the child just before it kills itself. */
export const LOST_ERROR_MARK = 'qgs-actions: lost error';
