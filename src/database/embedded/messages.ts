import type { FailureCode } from '../../common/failure.ts';

export type Statement =
  | { kind: 'query'; sql: string; values: (string | null)[] }
  | { kind: 'script'; sql: string }
  | { kind: 'copy'; target: string; data: Uint8Array };

export type Outcome =
  | { kind: 'rows'; fields: { name: string; oid: number }[]; rows: (string | null)[][]; rowCount: number }
  | {
      kind: 'error';
      message: string;
      sqlState: string;
      detail?: string;
      hint?: string;
      constraint?: string;
      column?: string;
    }
  | { kind: 'failure'; code: FailureCode; detail: string; cause?: string };

/** The one session of the embedded database, for as long as its holder keeps it. */
export interface Lease {
  run(statement: Statement): Promise<Outcome>;
  interrupt(): void;
  release(): void;
}

/** Written by the child just before it kills itself. */
export const LOST_ERROR_MARK = 'qgs-actions: lost error';
