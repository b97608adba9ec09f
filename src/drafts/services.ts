import type { Accounts } from '../access/accounts.ts';
import type { Engine } from '../actions/engine.ts';
import type { Draft } from './draft.ts';
import type { Workspaces } from './workspaces.ts';

/** An import of a draft that this process runs. */
export interface RunningImport {
  /** The embedded database cannot be asked while it imports, so the record is kept here. */
  draft: Draft;
  stopper: AbortController;
  /** In milliseconds since 1970. */
  startedAt: number;
}

export interface DraftServices extends Engine {
  accounts: Accounts;
  workspaces: Workspaces;
  /** By draft id. */
  runningImports: Map<string, RunningImport>;
}

/** When the oldest running import began. */
export function importingSince({ runningImports }: DraftServices): number | undefined {
  return runningImports.values().next().value?.startedAt;
}
