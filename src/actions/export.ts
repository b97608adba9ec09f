// The files that an import hands out: its layer, and a blank template.

import { Failure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { exportLayer } from '../exports/export-layer.ts';
import { exportFields } from '../exports/fields.ts';
import { type Download, EXPORT_MEDIA_TYPES, type ExportFormat, type SheetFormat } from '../exports/formats.ts';
import { blankFile } from '../exports/template.ts';
import { changesMissingRows } from '../imports/missing/missing-settings.ts';
import type { Report } from '../imports/report/report.ts';
import { ENGLISH_READER } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Engine } from './engine.ts';
import { clickedFeature, openTarget } from './import-target.ts';
import type { ActionAddress, ActionRequest } from './request.ts';
import { resolveAction } from './resolve.ts';
import type { Link } from './result.ts';

export type FileRequest = ActionAddress & Pick<ActionRequest, 'caller' | 'reader' | 'signal'>;

async function exportRows(engine: Engine, request: FileRequest, format: ExportFormat): Promise<Download> {
  const { caller, name, signal, reader = ENGLISH_READER } = request;
  const { limits } = engine.settings;
  const resolved = await resolveAction(engine, caller, request);
  const { type, scope } = resolved.action;
  if (type !== 'import') throw new Failure('invalid_request', phrase('export.notAnImport', { action: name }));
  if (scope === 'feature' && request.featureId === undefined) {
    throw new Failure('invalid_request', phrase('export.needsFeature', { action: name }));
  }
  const parent = await clickedFeature(engine, resolved, request);
  const { target, settings } = await openTarget(engine, resolved, false, request);
  // A file that deletes the rows it lacks stands for just those that its sender may change.
  const purpose = changesMissingRows(settings.missingPolicy) ? 'change' : 'read';
  const rowLimit = engine.access.rowLimit(caller, target.layer, purpose);
  const source = { target, settings, rowLimit, signal, timeoutMs: limits.import_seconds * 1000 };
  return exportLayer({ ...source, fields: await exportFields(source), parent, format, reader, limits });
}

/** Whoever may run an import may have the rows of its layer that they see. */
export function exportTarget(engine: Engine, request: FileRequest, format: ExportFormat): Promise<Download> {
  return exportRows(engine, request, format).catch((error: unknown) => Promise.reject(databaseFailure(error)));
}

export async function templateFile(engine: Engine, request: FileRequest, format: SheetFormat): Promise<Download> {
  const { caller, name, signal, reader = ENGLISH_READER } = request;
  const resolved = await resolveAction(engine, caller, request);
  if (resolved.action.type === 'sql')
    throw new Failure('invalid_request', phrase('actions.takesNoFile', { action: name }));
  const { target, settings } = await openTarget(engine, resolved, false, request);
  const timeoutMs = engine.settings.limits.action_seconds * 1000;
  return blankFile({ target, settings, signal, timeoutMs }, name, format, reader);
}

/** `href` gives them as CSV. Whoever sent a workbook is offered one too. */
export function rejectedRowsLinks(href: string, detected: Report['detected']): Link<Wording>[] {
  const csv = { rel: 'rejected-rows', href, type: 'text/csv', title: phrase('imports.rejectedRowsLink') };
  if (detected.sheet === undefined) return [csv];
  const title = phrase('export.rejectedWorkbookLink');
  return [csv, { rel: 'rejected-workbook', href: `${href}&format=xlsx`, type: EXPORT_MEDIA_TYPES.xlsx, title }];
}
