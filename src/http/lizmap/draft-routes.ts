import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { fileOptionsOf } from '../../actions/file-options.ts';
import { Failure } from '../../common/failure.ts';
import { isObject } from '../../common/json.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import { createDraft, deleteDraft, patchDraft } from '../../drafts/change-draft.ts';
import { ensureChecked } from '../../drafts/check.ts';
import { draftDocument, listDrafts, outcomeFor } from '../../drafts/documents.ts';
import { draftChanges, draftPreview, draftRejectedRows } from '../../drafts/downloads.ts';
import { approveDraft, cancelImport, importDraft, rejectDraft } from '../../drafts/import-draft.ts';
import { draftPositions } from '../../drafts/positions.ts';
import { decisionSchema, patchSchema, rowQuerySchema } from '../../drafts/requests.ts';
import { type Visit, visitDraft } from '../../drafts/rights.ts';
import { draftRows } from '../../drafts/rows.ts';
import type { DraftDecision, DraftDocument, DraftPatch, RowQuery } from '../../drafts/shapes.ts';
import { DRAFTS_PATH, draftPath } from '../../drafts/submit.ts';
import { phrase } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import { fileOptionsSchema } from '../../projects/action-schema.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type Fields, parseJsonObject, readFields, readText } from '../body.ts';
import { type App, type AppContext, projectNameOf, whileWanted } from '../context.ts';
import { sendRejectedRows } from '../download.ts';
import { preferencesOf } from '../job-requests.ts';
import { readerOf } from '../reader.ts';
import { changesResponse } from './changes-route.ts';
import { resultResponse, withCall } from './routes.ts';

const DRAFT = draftPath(':id');
/** How long a request that prefers `respond-async` waits for its work. */
const PATIENCE_MS = 800;

function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  return parseOrFail(schema, input, (explanation) => new Failure('invalid_request', explanation));
}

function prefersAsync(c: AppContext): boolean {
  return preferencesOf(c).has('respond-async');
}

async function waitFor(c: AppContext, work: Promise<unknown>): Promise<void> {
  await (prefersAsync(c) ? Promise.race([work, sleep(PATIENCE_MS, undefined, { ref: false })]) : work);
}

/** An empty value in a query is an absent one. */
function givenQuery(c: AppContext): Record<string, string> {
  return Object.fromEntries(Object.entries(c.req.query()).filter(([, value]) => value !== ''));
}

function rowQueryOf(c: AppContext): RowQuery {
  return parse(rowQuerySchema, givenQuery(c));
}

/** They are read as a call's are, but a name that is no setting is a mistake here. */
function settingsOf(given: Fields): FileOptions {
  const unknown = Object.entries(given).filter(([name]) => !Object.hasOwn(fileOptionsSchema.shape, name));
  parse(fileOptionsSchema, Object.fromEntries(unknown));
  if (given.columns && !isObject(given.columns)) parse(fileOptionsSchema, { columns: given.columns });
  return fileOptionsOf(given, given.columns as object | undefined) ?? {};
}

async function patchOf(runtime: Runtime, c: AppContext): Promise<DraftPatch> {
  const text = await readText(c, runtime.settings.limits);
  const { settings, ...patch } = parse(patchSchema, parseJsonObject(text || '{}'));
  return { ...patch, settings: settings && settingsOf(settings) };
}

async function decisionOf(runtime: Runtime, c: AppContext): Promise<DraftDecision> {
  const refuseFile = (): Promise<void> => Promise.reject(new Failure('invalid_request', phrase('drafts.takesNoFile')));
  return parse(decisionSchema, (await readFields(c, runtime.settings.limits, refuseFile)).fields);
}

async function checkedDocument(c: AppContext, visit: Visit): Promise<DraftDocument> {
  const { services, draft } = visit;
  if (draft.status !== 'importing' && draft.status !== 'imported') await waitFor(c, ensureChecked(services, draft.id));
  return draftDocument(visit, readerOf(c));
}

export function addDraftRoutes(app: App, runtime: Runtime): void {
  const { drafts } = runtime;
  const visitOf = (c: AppContext, purpose?: 'delete'): Promise<Visit> =>
    visitDraft(drafts, c.var.caller, { ...projectNameOf(c.req.query()), id: c.req.param('id') as string }, purpose);

  app.post(DRAFTS_PATH, (c) =>
    withCall(runtime, c, async ({ call, file }) => {
      const { caller } = c.var;
      const id = await whileWanted(runtime, c, (signal) => createDraft(drafts, { ...call, caller, file, signal }));
      const document = await checkedDocument(c, await visitDraft(drafts, caller, { ...call, id }));
      return c.json(document, 201, { Location: document.links[0]?.href as string });
    }),
  );

  app.get(DRAFTS_PATH, async (c) => {
    const { name, layerId, featureId } = givenQuery(c);
    return c.json(await listDrafts(drafts, c.var.caller, projectNameOf(c.req.query()), { name, layerId, featureId }));
  });

  app.get(DRAFT, async (c) => c.json(await checkedDocument(c, await visitOf(c))));

  app.patch(DRAFT, async (c) => {
    const visit = await visitOf(c);
    await patchDraft(visit, await patchOf(runtime, c));
    return c.json(await checkedDocument(c, visit));
  });

  app.delete(DRAFT, async (c) => {
    const visit = await visitOf(c, 'delete');
    await deleteDraft(visit);
    return c.json({ id: visit.draft.id, status: 'deleted' });
  });

  app.get(`${DRAFT}/rows`, async (c) => c.json(await draftRows(await visitOf(c), rowQueryOf(c), readerOf(c))));

  app.get(`${DRAFT}/positions`, async (c) => c.json(await draftPositions(await visitOf(c), rowQueryOf(c))));

  app.get(`${DRAFT}/preview`, async (c) => c.json(await draftPreview(await visitOf(c), readerOf(c))));

  app.get(`${DRAFT}/rejected`, (c) =>
    sendRejectedRows(c, runtime.settings.limits, async () => draftRejectedRows(await visitOf(c), readerOf(c))),
  );

  app.get(`${DRAFT}/changes`, (c) => changesResponse(c, async () => draftChanges(await visitOf(c))));

  for (const [name, start] of Object.entries({ import: importDraft, approve: approveDraft })) {
    app.post(`${DRAFT}/${name}`, async (c) => {
      const visit = await visitOf(c);
      const reader = readerOf(c);
      const { ended } = await start(visit, await decisionOf(runtime, c), reader);
      if (!prefersAsync(c)) return resultResponse(c, outcomeFor(visit, await ended, reader));
      // The document tells of a failure.
      await waitFor(c, Promise.allSettled([ended]));
      return c.json(await draftDocument(visit, reader));
    });
  }

  app.post(`${DRAFT}/reject`, async (c) => {
    const visit = await visitOf(c);
    await rejectDraft(visit, await decisionOf(runtime, c));
    return c.json(await checkedDocument(c, visit));
  });

  app.post(`${DRAFT}/cancel`, async (c) => {
    const visit = await visitOf(c);
    await cancelImport(visit);
    return c.json(await draftDocument(visit, readerOf(c)));
  });
}
