// The status API of py-qgis-wps, which Lizmap's WPS module calls.

import type { MiddlewareHandler } from 'hono';
import { Failure } from '../../common/failure.ts';
import { type JobView, jobLink, jobMessage, outputFileNames } from '../../jobs/documents.ts';
import { isFinished, type JobStatus } from '../../jobs/job.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { App, AppEnv } from '../context.ts';
import { askerOf, openJob } from '../job-requests.ts';
import { inputsDocument } from '../ogc/job-routes.ts';
import { statusLocation } from './execute-response.ts';
import { LANGUAGE_TAGS } from './xml.ts';

const MOST_LISTED = 1000;
const STATUSES: Record<JobStatus, string> = {
  accepted: 'ACCEPTED_STATUS',
  running: 'STARTED_STATUS',
  successful: 'DONE_STATUS',
  failed: 'ERROR_STATUS',
  dismissed: 'DISMISS_STATUS',
};

const asStatusApi: MiddlewareHandler<AppEnv> = (c, next) => {
  c.set('renderFailure', ({ code, status }, detail) =>
    c.json({ error: detail, code, request_id: c.var.requestId }, status),
  );
  return next();
};

async function recordOf(runtime: Runtime, view: JobView): Promise<object> {
  const { job } = view;
  const { form, map } = job.request;
  return {
    uuid: job.id,
    identifier: job.process_id,
    version: '1.0.0',
    conformance: form.protocol === 'wps' ? 'ows:wps' : 'ogc:api',

    execute_async: form.isAsync,
    status: STATUSES[job.status],
    percent_done: job.progress,
    message: jobMessage(view),
    map: map ?? null,
    // A realm opens every job in it, which is more than one job's secret may give.
    realm: view.access === 'owner' ? job.realm : null,
    timeout: job.timeout_seconds,
    expiration: job.expire_seconds,
    pinned: false,
    time_start: job.created,
    job_start: job.started,
    time_end: job.finished,
    expire_at: job.expires,
    timestamp: job.updated.getTime() / 1000,
    output_files: outputFileNames(job),
    status_url: await (form.protocol === 'wps'
      ? statusLocation(runtime, view)
      : jobLink(runtime, view, `/jobs/${job.id}`)),
    store_url: await jobLink(runtime, view, `/jobs/${job.id}/files/`),
    request: await jobLink(runtime, view, `/status/${job.id}`, { key: 'request' }),
  };
}

async function requestOf(runtime: Runtime, view: JobView): Promise<object> {
  const { job } = view;
  return {
    operation: 'execute',
    version: '1.0.0',
    language: LANGUAGE_TAGS[job.request.reader?.language ?? 'en'],
    identifiers: [job.process_id],
    identifier: job.process_id,
    timeout: job.timeout_seconds,
    inputs: await inputsDocument(runtime, view),
    outputs: job.request.form.outputs ?? {},
    execute_async: job.request.form.isAsync,
  };
}

export function addStatusRoutes(app: App, runtime: Runtime): void {
  for (const path of ['/status', '/ows/status']) {
    app.get(path, asStatusApi, async (c) => {
      const views = await runtime.jobs.list(askerOf(c), { limit: MOST_LISTED, offset: 0 });
      return c.json({ status: await Promise.all(views.map((view) => recordOf(runtime, view))) });
    });

    app.get(`${path}/:id`, asStatusApi, async (c) => {
      if (c.req.query('key') === 'request') {
        return c.json({ request: await requestOf(runtime, await openJob(runtime, c, 'secret')) });
      }
      return c.json({ status: await recordOf(runtime, await openJob(runtime, c, 'id')) });
    });

    app.delete(path, asStatusApi, () => {
      throw new Failure('invalid_request', phrase('http.wps.noJobId'));
    });

    app.delete(`${path}/:id`, asStatusApi, async (c) => {
      const view = await openJob(runtime, c, 'owner');
      if (!isFinished(view.job)) throw new Failure('conflict', phrase('http.wps.notEnded', { id: view.job.id }));
      await runtime.jobs.dismiss(view);
      return c.body(null, 200);
    });
  }
}
