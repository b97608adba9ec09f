import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { columnsFromFile } from '../imports/settings/columns.ts';
import { type ChoiceQuery, type Choices, choicesOf } from '../lookups/choices.ts';
import { lookupsOf } from '../lookups/find-lookups.ts';
import { phrase } from '../messages/phrase.ts';
import type { Engine } from './engine.ts';
import { openTarget } from './import-target.ts';
import type { ActionAddress } from './request.ts';
import { resolveAction } from './resolve.ts';

/** What the caller may choose from, for one field of an import. */
export async function fieldChoices(
  engine: Engine,
  caller: Caller,
  address: ActionAddress,
  field: string,
  query: ChoiceQuery,
): Promise<Choices> {
  const resolved = await resolveAction(engine, caller, address);
  if (resolved.action.type === 'sql') {
    throw new Failure('invalid_request', phrase('actions.takesNoFile', { action: address.name }));
  }
  const { target, settings } = await openTarget(engine, resolved, false, { caller });
  const isRead = columnsFromFile(settings).some(({ name }) => name === field);
  const lookup = (await lookupsOf(target, settings, isRead ? [field] : [])).get(field);
  if (!lookup?.list) throw new Failure('invalid_request', phrase('lookups.noList', { field: excerpt(field) }));
  return choicesOf(lookup, { timeoutMs: engine.settings.limits.action_seconds * 1000, ...query });
}
