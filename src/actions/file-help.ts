import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { type Preview, previewOf } from '../imports/file-help.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import type { FileOptions } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Upload } from '../tabular/upload.ts';
import type { Engine } from './engine.ts';
import { openTarget } from './import-target.ts';
import type { ActionAddress } from './request.ts';
import { openProject, permittedActions, resolveAction } from './resolve.ts';

async function settingsOf(engine: Engine, caller: Caller, address: ActionAddress): Promise<ResolvedSettings> {
  const resolved = await resolveAction(engine, caller, address);
  if (resolved.action.type === 'sql')
    throw new Failure('invalid_request', phrase('actions.takesNoFile', { action: address.name }));
  return (await openTarget(engine, resolved)).settings;
}

export async function previewFile(
  engine: Engine,
  caller: Caller,
  address: ActionAddress,
  file: Upload,
  options: FileOptions,
  reader: Reader = ENGLISH_READER,
  signal?: AbortSignal,
): Promise<Preview> {
  return previewOf(file, await settingsOf(engine, caller, address), options, engine.settings.limits, reader, signal);
}

/** An upload may arrive before the action's name, and must not be stored for somebody who can use none. */
export async function requireUploadRight(engine: Engine, caller: Caller, name: ProjectName): Promise<void> {
  const actions = await permittedActions(engine, caller, await openProject(engine, caller, name));
  if (!actions.some(({ type }) => type !== 'sql')) throw denial(caller, 'send files to this project');
}
