import { blankTemplate, previewFile, requireUploadRight } from '../../actions/file-help.ts';
import { listImports, rejectedRows, undo } from '../../actions/history.ts';
import { rejectedPath, undoPath } from '../../actions/import-action.ts';
import type { ActionCall } from '../../actions/request.ts';
import { resolveAction } from '../../actions/resolve.ts';
import { resultJson } from '../../actions/result.ts';
import { runAction } from '../../actions/run-action.ts';
import { Failure } from '../../common/failure.ts';
import { processIdOf } from '../../projects/process-id.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { Upload } from '../../tabular/upload.ts';
import { type Fields, readFields } from '../body.ts';
import { type App, type AppContext, attachment, projectNameOf, whileWanted } from '../context.ts';
import { refuseForeign } from '../guards.ts';
import { accepted, preferencesOf, streamOf, submitJob } from '../job-requests.ts';
import { actionCallOf } from './fields.ts';

export const ACTION_PATHS = {
  service: '/index.php/action/service',
  preview: '/index.php/action/preview',
  template: '/index.php/action/template',
  imports: '/index.php/action/imports',
};

const csvHeaders = (name: string) => ({
  'Content-Type': 'text/csv; charset=utf-8',
  'Content-Disposition': attachment(name),
});

async function startJob(runtime: Runtime, c: AppContext, call: ActionCall, file?: Upload): Promise<Response> {
  const { project, action } = await resolveAction(runtime, c.var.caller, call);
  const form = { protocol: 'action', isAsync: true, isRaw: true } as const;
  const view = await submitJob(runtime, c, {
    processId: processIdOf(project, action.name),
    inputs: new Map(),
    action: { call, file },
    form,
  });
  return accepted(runtime, c, view);
}

export function addActionRoutes(app: App, runtime: Runtime): void {
  const { limits, server } = runtime.settings;
  let uploads = 0;

  async function withCall(
    c: AppContext,
    work: (call: ActionCall, file?: Upload) => Promise<Response>,
  ): Promise<Response> {
    let isCounted = false;
    const beforeFile = async (fields: Fields): Promise<void> => {
      await requireUploadRight(runtime, c.var.caller, projectNameOf(fields));
      if (uploads >= limits.uploads)
        throw new Failure('overloaded', 'Too many files are being sent. Try again in a moment.');
      uploads++;
      isCounted = true;
    };
    let file: Upload | undefined;
    try {
      const body = await readFields(c, limits, beforeFile);
      file = body.file;
      return await work(actionCallOf(body.fields), file);
    } finally {
      if (isCounted) uploads--;
      await file?.close();
    }
  }

  app.on(['GET', 'POST'], ACTION_PATHS.service, (c) => {
    refuseForeign(server, c);
    if (c.req.method === 'HEAD') throw new Failure('method_not_allowed', 'Run an action with POST or GET.');
    return withCall(c, async (call, file) => {
      if (preferencesOf(c).has('respond-async')) return startJob(runtime, c, call, file);
      const run = (signal: AbortSignal) =>
        runAction(runtime, Object.assign(call, { file, caller: c.get('caller'), signal }));
      // A click is left to finish: scripts that run one on hover drop theirs all the time, and a cancel costs a connection.
      const result = await (file ? whileWanted(runtime, c, run) : run(runtime.stopping));
      return result.errors
        ? c.json({ ...result, errors: { ...result.errors, request_id: c.var.requestId } }, 422)
        : c.body(resultJson(result), 200, { 'Content-Type': 'application/json' });
    });
  });

  app.post(ACTION_PATHS.preview, (c) =>
    withCall(c, async (call, file) => {
      if (!file) throw new Failure('file_required', 'Send the file to look at as "file".');
      return c.json(await previewFile(runtime, c.var.caller, call, file, call.fileOptions ?? {}));
    }),
  );

  app.get(ACTION_PATHS.template, async (c) => {
    const call = actionCallOf(c.req.query());
    return c.body(await blankTemplate(runtime, c.var.caller, call), 200, csvHeaders(`${call.name}.csv`));
  });

  app.get(ACTION_PATHS.imports, async (c) => {
    const query = c.req.query();
    return c.json({
      imports: await listImports(runtime, c.var.caller, projectNameOf(query), query.layerId || undefined),
    });
  });

  app.post(undoPath(':id'), async (c) => {
    const name = projectNameOf(c.req.query());
    return c.json(
      await whileWanted(runtime, c, (signal) => undo(runtime, c.var.caller, name, c.req.param('id') as string, signal)),
    );
  });

  app.get(rejectedPath(':id'), async (c) => {
    const parts = await rejectedRows(runtime, c.var.caller, projectNameOf(c.req.query()), c.req.param('id') as string);
    return c.body(streamOf(parts), 200, csvHeaders('rejected-rows.csv'));
  });
}
