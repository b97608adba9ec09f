import { randomUUID } from 'node:crypto';
import { Failure } from '../common/failure.ts';
import type { Transaction } from '../database/database.ts';
import { importFile } from '../imports/import-file.ts';
import type { Parent } from '../imports/plan.ts';
import type { ImportOutcome } from '../imports/report.ts';
import { type ResolvedSettings, resolveSettings, SettingsFailure } from '../imports/settings.ts';
import { addMetadataColumn, lacksMetadataColumn } from '../imports/table-setup.ts';
import { validateStored } from '../imports/validate-stored.ts';
import { getFeature } from '../layers/features.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { callSql, functionFailure, readAnswer } from './editor-function.ts';
import type { Engine } from './engine.ts';
import type { Parameters } from './parameters.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, targetLayer } from './resolve.ts';
import type { Link, Message, Outcome } from './result.ts';
import { messagesOf } from './summary.ts';

export const undoPath = (id: string): string => `/index.php/action/imports/${id}/undo`;
export const rejectedPath = (id: string): string => `/index.php/action/rejected/${id}`;

const isWrite = ({ action }: Resolved, request: ActionRequest): boolean =>
  action.type === 'import' && !request.validateOnly;

export async function openTarget(
  engine: Engine,
  resolved: Resolved,
  ofStoredRows = false,
): Promise<{ target: LayerData; settings: ResolvedSettings }> {
  const target = await engine.layers.open(targetLayer(resolved), { fresh: true });
  return { target, settings: await resolveSettings(resolved.project, resolved.action, target, ofStoredRows) };
}

async function clickedFeature(
  engine: Engine,
  { action, layer }: Resolved,
  request: ActionRequest,
): Promise<Parent | undefined> {
  if (action.scope !== 'feature' || !layer) return undefined;
  const limit = engine.access.rowLimit(request.caller, layer, 'read');
  const { feature, shape } = await getFeature(await engine.layers.open(layer), limit, request.featureId as string, {
    signal: request.signal,
  });
  return { id: String(feature.id), shape };
}

async function linksOf(
  { access }: Engine,
  { project }: Resolved,
  { caller }: ActionRequest,
  outcome: ImportOutcome,
): Promise<Link[]> {
  const links: Link[] = [];
  if (outcome.rejectedId) {
    const href = await access.projectLink(caller, project, rejectedPath(outcome.rejectedId));
    links.push({ rel: 'rejected-rows', href, type: 'text/csv', title: 'The rejected rows, with their reasons' });
  }
  if (outcome.canUndo) {
    const href = await access.projectLink(caller, project, undoPath(outcome.report.import_id as string));
    links.push({ rel: 'undo', href, method: 'POST', title: 'Undo this import' });
  }
  return links;
}

async function check(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  afterWrite: (transaction: Transaction, id: string) => Promise<void>,
) {
  const { project, action, layer } = resolved;
  const { caller, file, signal, progress = () => {} } = request;
  const { limits } = engine.settings;
  const writes = isWrite(resolved, request);
  const parent = await clickedFeature(engine, resolved, request);
  let { target, settings } = await openTarget(engine, resolved, !file);
  // A validation can do without our tables, though it then keeps no rejected rows.
  const canKeep = await engine.databases.ensureInstalled(target.database, { optional: !writes });
  const common = {
    signal,
    progress,
    timeoutMs: request.timeoutMs ?? limits.import_seconds * 1000,
    mostFeatures: limits.features,
  };

  if (!file) {
    const isTied = !!settings.parent || !!settings.within_feature;
    if (parent && !isTied && target.layer !== layer) {
      throw new SettingsFailure(
        action,
        [],
        'Nothing ties rows to the feature: set "parent_field" or "within_feature".',
      );
    }
    const visible = engine.access.rowLimit(caller, target.layer, 'read');
    const selection = isTied ? { parent } : { featureId: parent?.id };
    return {
      target,
      outcome: await validateStored({ ...common, ...selection, target, settings, visible, nesting: limits.nesting }),
    };
  }
  if (request.partial && !settings.allow_partial) {
    throw new Failure('invalid_request', 'This action imports all rows or none. Its editor can set "allow_partial".');
  }
  if (writes && lacksMetadataColumn(target.table)) {
    await addMetadataColumn(target);
    ({ target, settings } = await openTarget(engine, resolved));
  }
  const id = request.importId ?? randomUUID();
  const outcome = await importFile({
    ...common,
    ...{ id, project, action: action.name, actionLayerId: layer?.id, login: caller.identity.login },
    ...{ target, settings, upload: file, writes, parent, limits },
    requested: request.fileOptions ?? {},
    partial: request.partial ?? false,
    editable: engine.access.rowLimit(caller, target.layer, 'change'),
    keepRejectedSeconds: canKeep ? limits.rejected_rows_seconds : undefined,
    afterWrite: action.function && ((transaction) => afterWrite(transaction, id)),
  });
  return { target, outcome };
}

/** Runs an `import` or a `validate` action. */
export async function runImportAction(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  parameters: Parameters,
): Promise<Outcome> {
  const { action } = resolved;
  const writes = isWrite(resolved, request);
  let functionMessages: Message[] = [];
  const { target, outcome } = await check(engine, resolved, request, async (transaction, id) => {
    const { rows } = await transaction
      .query<{ answer: string | null }>(`SELECT ${callSql(action, '$1::text::json')} AS answer`, [
        JSON.stringify({ ...parameters, import_id: id }),
      ])
      .catch((error: unknown) => Promise.reject(functionFailure(action, error)));
    // It may have nothing to say, and need not return GeoJSON then.
    const answer = rows[0]?.answer ?? '';
    if (answer.startsWith('{')) functionMessages = readAnswer(action, answer, Infinity).messages;
  });

  const { report, features, numberMatched, bbox } = outcome;
  const messages = [...messagesOf(report, target.layer.title, writes), ...functionMessages];
  const summary = (messages[0] as Message).text;
  const [first] = features;
  if (first && !target.table.columns.some(({ name }) => name === 'message'))
    first.properties = { ...first.properties, message: summary };
  const isRejected = writes && report.status === 'rejected';
  return {
    ...{ features, numberMatched, bbox, messages, report },
    links: await linksOf(engine, resolved, request, outcome),
    writtenLayerId: report.import_id && target.layer.id,
    errors: isRejected ? new Failure('import_rejected', summary).toBody({ withCause: false }) : undefined,
  };
}
