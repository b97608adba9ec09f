import { previewFile, requireUploadRight } from '../../actions/file-help.ts';
import { editsPath, importEdits, listHistory, rejectedRows, undo } from '../../actions/history.ts';
import { rejectedPath, undoPath } from '../../actions/import-action.ts';
import { actionLane } from '../../actions/lane.ts';
import type { ActionCall } from '../../actions/request.ts';
import { resolveAction } from '../../actions/resolve.ts';
import { type ActionResult, resultJson } from '../../actions/result.ts';
import { runAction } from '../../actions/run-action.ts';
import { Failure } from '../../common/failure.ts';
import type { UploadPlace } from '../../jobs/uploads.ts';
import { phrase } from '../../messages/phrase.ts';
import { checkJsonParts } from '../../processes/sizes.ts';
import { processIdOf } from '../../projects/process-id.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { Upload } from '../../tabular/upload.ts';
import { type Fields, readFields } from '../body.ts';
import { type App, type AppContext, projectNameOf, whileWanted } from '../context.ts';
import { sendRejectedRows } from '../download.ts';
import { refuseForeign } from '../guards.ts';
import { accepted, preferencesOf, submitJob } from '../job-requests.ts';
import { readerOf } from '../reader.ts';
import { actionCallOf } from './call.ts';
import { addChangesRoute } from './changes-route.ts';
import { resultAsHtml, showsHtml } from './html-client.ts';

export const ACTION_PATHS = {
  service: '/index.php/action/service',
  preview: '/index.php/action/preview',
  template: '/index.php/action/template',
  export: '/index.php/action/export',
  imports: '/index.php/action/imports',
};

interface ReceivedCall {
  call: ActionCall;
  file?: Upload;
  uploadPlace: UploadPlace;
}

/** Reads the call and its file, which lasts until `answer` has ended. */
export function withCall(
  runtime: Runtime,
  c: AppContext,
  answer: (received: ReceivedCall) => Promise<Response>,
): Promise<Response> {
  return runtime.uploads.during(async (uploadPlace) => {
    async function beforeFile(fields: Fields): Promise<void> {
      await requireUploadRight(runtime, c.var.caller, projectNameOf(fields));
      uploadPlace.take();
    }
    const { fields, file } = await readFields(c, runtime.settings.limits, beforeFile);
    try {
      for (const value of Object.values(fields)) checkJsonParts(value, runtime.settings.limits);
      return await answer({ call: actionCallOf(fields), file, uploadPlace });
    } finally {
      await file?.close();
    }
  });
}

async function startJob(runtime: Runtime, c: AppContext, { call, file, uploadPlace }: ReceivedCall): Promise<Response> {
  const { project, action } = await resolveAction(runtime, c.var.caller, call);
  const view = await submitJob(runtime, c, {
    processId: processIdOf(project, action.name),
    inputs: new Map(),
    action: { call, file },
    form: { protocol: 'action', isAsync: true, isRaw: true },
    uploadPlace,
  });
  return accepted(runtime, c, view);
}

export function resultResponse(c: AppContext, result: ActionResult): Response {
  if (result.errors) return c.json({ ...result, errors: { ...result.errors, request_id: c.var.requestId } }, 422);
  const status = result.report?.status === 'pending' ? 202 : 200;
  return c.body(resultJson(result), status, { 'Content-Type': 'application/json' });
}

async function runNow(runtime: Runtime, c: AppContext, { call, file, uploadPlace }: ReceivedCall): Promise<Response> {
  const caller = c.get('caller');
  const lane = file && actionLane(runtime, await resolveAction(runtime, caller, call));
  if (lane) uploadPlace.joinLane(lane);
  const reader = readerOf(c);
  const run = (signal: AbortSignal) =>
    runAction(runtime, Object.assign(call, { file, caller, reader, signal, passesJsonOn: true }));
  // A click is left to finish: scripts that run one on hover drop theirs all the time, and a cancel costs a connection.
  const plain = await (file ? whileWanted(runtime, c, run) : run(runtime.stopping));
  const result = showsHtml(runtime, c) ? resultAsHtml(plain) : plain;
  return resultResponse(c, result);
}

export function addActionRoutes(app: App, runtime: Runtime): void {
  app.on(['GET', 'POST'], ACTION_PATHS.service, (c) => {
    refuseForeign(runtime.settings.server, c);
    if (c.req.method === 'HEAD') throw new Failure('method_not_allowed', phrase('http.headRefused'));
    const answer = preferencesOf(c).has('respond-async') ? startJob : runNow;
    return withCall(runtime, c, (received) => answer(runtime, c, received));
  });

  app.post(ACTION_PATHS.preview, (c) =>
    withCall(runtime, c, async ({ call, file }) => {
      if (!file) throw new Failure('file_required', phrase('http.previewNeedsFile'));
      const preview = await whileWanted(runtime, c, (signal) =>
        previewFile(runtime, c.var.caller, call, file, call.fileOptions ?? {}, readerOf(c), signal),
      );
      return c.json(preview);
    }),
  );

  app.get(ACTION_PATHS.imports, async (c) => {
    const query = c.req.query();
    const only = {
      layerId: query.layerId || undefined,
      featureId: query.featureId || undefined,
      actionLayerId: query.actionLayerId || undefined,
    };
    const layerId = only;
    return c.json(await listHistory(runtime, c.var.caller, projectNameOf(query), layerId, readerOf(c)));
  });

  app.get(editsPath(':id'), async (c) => {
    const name = projectNameOf(c.req.query());
    return c.json({ edits: await importEdits(runtime, c.var.caller, name, c.req.param('id') as string) });
  });

  app.post(undoPath(':id'), async (c) => {
    const name = projectNameOf(c.req.query());
    return c.json(
      await whileWanted(runtime, c, (signal) =>
        undo(runtime, c.var.caller, name, c.req.param('id') as string, signal, readerOf(c)),
      ),
    );
  });

  addChangesRoute(app, runtime);

  app.get(rejectedPath(':id'), (c) =>
    sendRejectedRows(c, runtime.settings.limits, () =>
      rejectedRows(runtime, c.var.caller, projectNameOf(c.req.query()), c.req.param('id') as string),
    ),
  );
}
