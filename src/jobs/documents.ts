// A job as OGC API - Processes shows it. Subscribers get the same documents.
import { buffer } from 'node:stream/consumers';
import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import type { Link } from '../actions/result.ts';
import { FAILURES, type FailureBody } from '../common/failure.ts';
import { readFile } from './files.ts';
import { isFinished, type Job, type StoredOutput } from './job.ts';

export const OGC_RELATIONS = 'http://www.opengis.net/def/rel/ogc/1.0/';
const EXCEPTIONS = 'http://www.opengis.net/def/exceptions/ogcapi-processes-1/1.0/';
const STANDARD_EXCEPTIONS: Record<string, string> = {
  process_not_found: 'no-such-process',
  job_not_found: 'no-such-job',
  result_not_ready: 'result-not-ready',
};

/** A job, and how its reader may see it. */
export interface JobView {
  job: Job;
  caller: Caller;
  /** `id`: by nothing but its id, where the settings allow that. Such a reader is not handed the secret. */
  access: 'owner' | 'secret' | 'id';
}

export interface StatusDocument extends Pick<Job, 'status' | 'progress' | 'message'> {
  type: 'process';
  jobID: string;
  processID: string;
  links: Link[];
  [member: string]: unknown;
}

export function jobLink(
  { access }: Engine,
  view: JobView,
  path: string,
  query: Record<string, string> = {},
): Promise<string> {
  const { job, caller } = view;
  const secret = view.access === 'id' ? undefined : { secret: job.secret };
  return access.link(caller, path, { service: job.service, project: job.request.map, query: { ...query, ...secret } });
}

export function fileLink(engine: Engine, view: JobView, name: string): Promise<string> {
  return jobLink(engine, view, `/jobs/${view.job.id}/files/${name.split('/').map(encodeURIComponent).join('/')}`);
}

export function exceptionDocument({ code, title, detail }: FailureBody, instance?: string): Record<string, unknown> {
  const type = STANDARD_EXCEPTIONS[code] ? EXCEPTIONS + STANDARD_EXCEPTIONS[code] : `urn:qgs-actions:${code}`;
  return { type, title, status: FAILURES[code], detail, instance, code, message: detail };
}

export async function statusDocument(engine: Engine, view: JobView): Promise<StatusDocument> {
  const { job } = view;
  const link = async (rel: string, path: string, type = 'application/json'): Promise<Link> => ({
    rel,
    type,
    href: await jobLink(engine, view, `/jobs/${job.id}${path}`),
  });
  const links = [await link('self', ''), await link('log', '/logs', 'text/plain')];
  if (job.outputs) links.push(await link(`${OGC_RELATIONS}results`, '/results'), await link('files', '/files'));
  else if (isFinished(job)) links.push(await link(`${OGC_RELATIONS}exceptions`, '/results'));
  const times = {
    created: job.created,
    started: job.started,
    updated: job.updated,
    finished: job.finished,
    expire: job.expires,
  };
  return {
    type: 'process',
    // Both the standard's spelling and that of qjazz.
    ...{ jobID: job.id, jobId: job.id, processID: job.process_id, processId: job.process_id },
    ...{
      status: job.status,
      progress: job.progress,
      message: job.message,
      map: job.request.map,
      tag: job.request.form.tag,
    },
    ...Object.fromEntries(Object.entries(times).filter(([, time]) => time)),
    exception: job.failure ? exceptionDocument(job.failure) : undefined,
    links,
  };
}

/** The outputs that were asked for. */
export function wantedOutputs({
  outputs,
  request: { form },
}: Job): [string, StoredOutput & { asReference?: boolean }][] {
  const wanted = Object.entries(outputs ?? {}).filter(([name]) => !form.outputs || Object.hasOwn(form.outputs, name));
  return wanted.map(([name, output]) => [name, { ...output, asReference: form.outputs?.[name]?.asReference }]);
}

export function outputFile({ databases }: Engine, job: Job, name: string): AsyncGenerator<Buffer> {
  return readFile(databases.default, job.id, false, name);
}

export async function resultsDocument(engine: Engine, view: JobView): Promise<Record<string, unknown>> {
  const results: Record<string, unknown> = {};
  for (const [name, output] of wantedOutputs(view.job)) {
    if ('value' in output) results[name] = output.value;
    else if ('href' in output) results[name] = { href: output.href, type: output.mediaType };
    else if (output.isJson && !output.asReference) {
      results[name] = {
        value: JSON.parse((await buffer(outputFile(engine, view.job, output.file))).toString()),
        mediaType: output.mediaType,
      };
    } else results[name] = { href: await fileLink(engine, view, output.file), type: output.mediaType };
  }
  return results;
}
