import { randomUUID } from 'node:crypto';
import type { Caller } from '../access/identity.ts';
import { ownerOf } from '../access/owners.ts';
import { Failure } from '../common/failure.ts';
import type { Transaction } from '../database/database.ts';
import { importFile } from '../imports/import-file.ts';
import { changesMissingRows } from '../imports/missing/missing-settings.ts';
import type { ImportOutcome } from '../imports/report/report.ts';
import { messagesOf } from '../imports/report/summary.ts';
import { SettingsFailure } from '../imports/settings/settings-failure.ts';
import { validateStored } from '../imports/validate-stored.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { ENGLISH_READER } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Project } from '../projects/project.ts';
import type { Upload } from '../tabular/upload.ts';
import { changesLink } from './changes.ts';
import { callAfterImport } from './editor-function.ts';
import type { Engine } from './engine.ts';
import { rejectedRowsLinks } from './export.ts';
import { functionPlace } from './function-place.ts';
import { clickedKey } from './history-query.ts';
import { clickedFeature, openTarget } from './import-target.ts';
import type { Parameters } from './parameters.ts';
import { type ActionRequest, progressListenerOf } from './request.ts';
import type { Resolved } from './resolve.ts';
import type { Link, Message, Outcome } from './result.ts';

export const undoPath = (id: string): string => `/index.php/action/imports/${id}/undo`;
export const rejectedPath = (id: string): string => `/index.php/action/rejected/${id}`;

export async function undoLink(
  { access }: Engine,
  caller: Caller,
  project: Project,
  id: string,
): Promise<Link<Wording>> {
  const href = await access.projectLink(caller, project, undoPath(id));
  return { rel: 'undo', href, method: 'POST', title: phrase('imports.undoLink') };
}

interface Call {
  engine: Engine;
  resolved: Resolved;
  request: ActionRequest;
  parameters: Parameters;
}

interface Done {
  target: LayerData;
  outcome: ImportOutcome;
  /** What the editor's function has said after the write. */
  functionMessages: Message<Wording>[];
}

function isWrite({ resolved, request }: Call): boolean {
  return resolved.action.type === 'import' && !request.validateOnly;
}

function workOptionsOf({ engine, request }: Call) {
  const { limits } = engine.settings;
  return {
    signal: request.signal,
    progress: progressListenerOf(request),
    timeoutMs: request.timeoutMs ?? limits.import_seconds * 1000,
    mostFeatures: request.needsNoFeatures || request.draft?.isBrief ? 0 : limits.features,
    answerBytes: limits.answer_bytes,
    nesting: limits.nesting,
  };
}

async function checkStoredRows(call: Call): Promise<Done> {
  const { engine, resolved, request } = call;
  const { target, settings } = await openTarget(engine, resolved, true, request);
  const parent = await clickedFeature(engine, resolved, request);
  await engine.databases.ensureInstalled(target.database, { optional: true });
  const isTied = !!settings.parent || !!settings.within_feature;
  if (parent && !isTied && target.layer !== resolved.layer) {
    throw new SettingsFailure(resolved.action, [], phrase('importSettings.nothingTies'));
  }
  const outcome = await validateStored({
    ...workOptionsOf(call),
    target,
    settings,
    visible: engine.access.rowLimit(request.caller, target.layer, 'read'),
    parent: isTied ? parent : undefined,
    featureId: parent && !isTied ? request.featureId : undefined,
  });
  return { target, outcome, functionMessages: [] };
}

async function takeFile(call: Call, upload: Upload): Promise<Done> {
  const { engine, resolved, request, parameters } = call;
  const { project, action, layer } = resolved;
  const { limits } = engine.settings;
  const { draft } = request;
  const writes = isWrite(call) && !draft?.isHeld;
  const parent = await clickedFeature(engine, resolved, request);
  const { target, settings } = await openTarget(engine, resolved, false, request);
  // A validation can do without our tables, though it then keeps no rejected rows.
  const hasOwnTables = await engine.databases.ensureInstalled(target.database, { optional: !writes });
  if (request.partial && !settings.allow_partial) {
    const isSynchronising = changesMissingRows(settings.missingPolicy);
    throw new Failure('invalid_request', phrase(isSynchronising ? 'missing.noPartial' : 'imports.noPartial'));
  }

  const id = request.importId ?? randomUUID();
  let functionMessages: Message<Wording>[] = [];
  const callFunction = async (transaction: Transaction): Promise<void> => {
    const { schemas } = functionPlace(engine, target.layer);
    const options = { answerBytes: engine.settings.limits.answer_bytes, schemas };
    functionMessages = await callAfterImport(transaction, action, { ...parameters, import_id: id }, options);
  };
  const outcome = await importFile({
    ...workOptionsOf(call),
    id,
    project,
    action: action.name,
    actionLayerId: layer?.id,
    featureKey: clickedKey(resolved, request),
    draft: draft?.record,
    reviewer: draft,
    ...ownerOf(request.caller.identity),
    target,
    settings,
    upload,
    writes,
    parent,
    limits,
    requested: request.fileOptions ?? {},
    partial: request.partial ?? false,
    reader: request.reader ?? ENGLISH_READER,
    visible: engine.access.rowLimit(request.caller, target.layer, 'read'),
    editable: engine.access.rowLimit(request.caller, target.layer, 'change'),
    keepRejectedSeconds: hasOwnTables && !draft?.isBrief ? limits.rejected_rows_seconds : undefined,
    afterWrite: action.function && callFunction,
  });
  return { target, outcome, functionMessages };
}

async function linksOf({ engine, resolved, request }: Call, outcome: ImportOutcome): Promise<Link<Wording>[]> {
  const links: Link<Wording>[] = [];
  if (outcome.rejectedId) {
    const href = await engine.access.projectLink(request.caller, resolved.project, rejectedPath(outcome.rejectedId));
    links.push(...rejectedRowsLinks(href, outcome.report.detected));
  }
  if (outcome.canUndo)
    links.push(await undoLink(engine, request.caller, resolved.project, outcome.report.import_id as string));
  if (outcome.changesId) links.push(await changesLink(engine, request.caller, resolved.project, outcome.changesId));
  return links;
}

/** Runs an `import` or a `validate` action. */
export async function runImportAction(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  parameters: Parameters,
): Promise<Outcome> {
  const call: Call = { engine, resolved, request, parameters };
  const { target, outcome, functionMessages } = request.file
    ? await takeFile(call, request.file)
    : await checkStoredRows(call);
  const { report, features, numberMatched, bbox } = outcome;
  return {
    features,
    numberMatched,
    bbox,
    report,
    messages: [...messagesOf(outcome, target.layer.title, isWrite(call)), ...functionMessages],
    links: await linksOf(call, outcome),
    writtenLayerId: report.import_id && target.layer.id,
    isRejected: isWrite(call) && report.status === 'rejected',
    hasMessageInFeature: !target.table.columns.some(({ name }) => name === 'message'),
  };
}
