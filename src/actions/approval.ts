import type { Caller } from '../access/identity.ts';
import type { Action } from '../projects/action.ts';

/** Only the operator's command line writes directly. */
export function needsApproval(action: Action, caller: Caller): boolean {
  return action.type === 'import' && !!action.import?.approval_groups && !caller.isOperator;
}
