// A job as OGC API - Processes shows it. Subscribers get the same documents.

import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import type { Link } from '../actions/result.ts';
import { FAILURES, type FailureBody } from '../common/failure.ts';
import type { Reader } from '../messages/language.ts';
import { render } from '../messages/render.ts';
import { readAnnex } from './annex.ts';
import { type JobFile, listFiles, readFile } from './files.ts';
import { failureOf, isFinished, type Job, type StoredOutput, wordingOf } from './job.ts';
import { renderedResult, renderedSize } from './stored-result.ts';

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
  reader: Reader;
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

export type WantedOutput = Exclude<StoredOutput, { annex: string }> & { name: string; asReference?: boolean };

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

export function jobMessage({ job, reader }: JobView): string {
  return render(wordingOf(job), reader);
}

export function exceptionDocument({ code, title, detail }: FailureBody, instance?: string): Record<string, unknown> {
  const type = STANDARD_EXCEPTIONS[code] ? EXCEPTIONS + STANDARD_EXCEPTIONS[code] : `urn:qgs-actions:${code}`;
  return { type, title, status: FAILURES[code], detail, instance, code, message: detail };
}

export function jobException({ job, reader }: JobView, instance?: string): Record<string, unknown> {
  return exceptionDocument(failureOf(job).toBody({ withCause: false, reader }), instance);
}

export async function statusDocument(engine: Engine, view: JobView): Promise<StatusDocument> {
  const { job } = view;
  async function link(rel: string, path: string, type = 'application/json'): Promise<Link> {
    return { rel, type, href: await jobLink(engine, view, `/jobs/${job.id}${path}`) };
  }
  const links = [await link('self', ''), await link('log', '/logs', 'text/plain')];
  if (job.outputs) links.push(await link(`${OGC_RELATIONS}results`, '/results'), await link('files', '/files'));
  else if (isFinished(job)) links.push(await link(`${OGC_RELATIONS}exceptions`, '/results'));
  return {
    type: 'process',
    // Both the standard's spelling and that of qjazz.
    jobID: job.id,
    jobId: job.id,
    processID: job.process_id,
    processId: job.process_id,
    status: job.status,
    progress: job.progress,
    message: jobMessage(view),
    map: job.request.map,
    tag: job.request.form.tag,
    created: job.created,
    started: job.started ?? undefined,
    updated: job.updated,
    finished: job.finished ?? undefined,
    expire: job.expires ?? undefined,
    exception: job.failure ? jobException(view) : undefined,
    links,
  };
}

/** The outputs that were asked for. */
export async function wantedOutputs({ databases }: Engine, job: Job): Promise<WantedOutput[]> {
  const asked = job.request.form.outputs;
  const wanted: WantedOutput[] = [];
  for (const [name, stored] of Object.entries(job.outputs ?? {})) {
    if (asked && !Object.hasOwn(asked, name)) continue;
    const output =
      'annex' in stored
        ? { title: stored.title, value: await readAnnex(databases.default, job, stored.annex) }
        : stored;
    wanted.push({ ...output, name, asReference: asked?.[name]?.asReference });
  }
  return wanted;
}

export function outputFileNames({ outputs }: Job): string[] {
  return Object.values(outputs ?? {}).flatMap((output) => ('file' in output ? [output.file] : []));
}

function isWorded({ outputs }: Job, name: string): boolean {
  return Object.values(outputs ?? {}).some((output) => output.isWorded && 'file' in output && output.file === name);
}

/** An action's result comes in the reader's language. */
export function outputFile({ databases }: Engine, { job, reader }: JobView, name: string): AsyncGenerator<Buffer> {
  const stored = readFile(databases.default, job.id, 'output', name);
  return isWorded(job, name) ? renderedResult(stored, reader) : stored;
}

/** Each with the size that `outputFile` gives it. */
export async function outputFiles({ databases }: Engine, { job, reader }: JobView): Promise<JobFile[]> {
  const files = job.outputs ? await listFiles(databases.default, job.id) : [];
  for (const file of files.filter(({ name }) => isWorded(job, name))) {
    file.size = await renderedSize(readFile(databases.default, job.id, 'output', file.name), file.size, reader);
  }
  return files;
}

async function* outputJson(engine: Engine, view: JobView, output: WantedOutput): AsyncGenerator<Buffer | string> {
  if ('value' in output) {
    yield JSON.stringify(output.value ?? null);
  } else if ('file' in output && output.isJson && !output.asReference) {
    yield '{"value":';
    yield* outputFile(engine, view, output.file);
    yield `,"mediaType":${JSON.stringify(output.mediaType)}}`;
  } else {
    const href = 'href' in output ? output.href : await fileLink(engine, view, output.file);
    yield JSON.stringify({ href, type: output.mediaType });
  }
}

/** JSON, in pieces, so that a large output is never parsed or held whole. */
export async function* resultsDocument(engine: Engine, view: JobView): AsyncGenerator<Buffer | string> {
  const outputs = await wantedOutputs(engine, view.job);
  yield '{';
  for (const [index, output] of outputs.entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(output.name)}:`;
    yield* outputJson(engine, view, output);
  }
  yield '}';
}
