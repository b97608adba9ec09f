// What a report calls a row: its id, or its line where the action has no `unique_id_field`.
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { Plan } from '../plan/plan.ts';
import { textSql } from '../plan/slots.ts';
import { STAGED } from '../work-tables.ts';

/** A staged row's id. Undefined where the action has none, or where it must not be shown. */
export function shownIdSql({ idSlot, versions, settings, target }: Plan): string | undefined {
  // An export's hidden key is staged decrypted.
  const isHidden = versions && target.layer.protection.hiddenFields.includes(settings.unique_id_field ?? '');
  return idSlot && !isHidden ? `left(${textSql(idSlot)}, 200)` : undefined;
}

/** NULL for a row that lacks its id. */
export function rowNameSql(plan: Plan): string {
  return shownIdSql(plan) ?? `${STAGED.line}::text`;
}

export function rowName(name: string | null, line: number): Wording {
  return name ?? phrase('imports.line', { line });
}
