// What the action route, OGC API and WPS share in making and reading jobs.

import { Readable } from 'node:stream';
import { queryValue } from '../access/policy.ts';
import { Failure } from '../common/failure.ts';
import { commaList } from '../common/text.ts';
import { type JobView, jobLink, statusDocument } from '../jobs/documents.ts';
import type { Asker } from '../jobs/jobs.ts';
import type { Submission } from '../jobs/submission.ts';
import { phrase } from '../messages/phrase.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { AppContext } from './context.ts';
import { readerOf } from './reader.ts';

export function preferencesOf(c: AppContext): Map<string, string> {
  const items = commaList(c.req.header('prefer')?.replaceAll(';', ',') ?? '').map((item) =>
    item.toLowerCase().split('='),
  );
  return new Map(items.map(([name = '', value = '']) => [name.trim(), value.replaceAll('"', '').trim()]));
}

export function positiveInteger(name: string, text: string | undefined, least = 1): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,12}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Failure('invalid_request', phrase('http.notWholeNumber', { name, least }));
}

export function askerOf(c: AppContext): Asker {
  return {
    caller: c.var.caller,
    reader: readerOf(c),
    realm: c.req.header('x-job-realm') || undefined,
    secret: queryValue(c.req.query(), 'secret'),
  };
}

export function openJob(
  runtime: Runtime,
  c: AppContext,
  need: JobView['access'],
  id = c.req.param('id') ?? '',
): Promise<JobView> {
  return runtime.jobs.open(askerOf(c), id, need);
}

/** `TIMEOUT` and `EXPIRE` count in any request's query, beside what its protocol has for them. */
export async function submitJob(
  runtime: Runtime,
  c: AppContext,
  submission: Omit<Submission, 'caller' | 'reader'>,
): Promise<JobView> {
  const query = c.req.query();
  const preferences = preferencesOf(c);
  const { caller, reader, realm } = askerOf(c);
  const view = await runtime.jobs.submit({
    ...submission,
    caller,
    reader,
    realm,
    requestId: c.var.requestId,
    timeoutSeconds: submission.timeoutSeconds ?? positiveInteger('TIMEOUT', queryValue(query, 'timeout')),
    expireSeconds:
      submission.expireSeconds ?? positiveInteger('EXPIRE', queryValue(query, 'expire') ?? preferences.get('x-expire')),
    delaySeconds: positiveInteger('delay', preferences.get('delay'), 0),
    priority: Math.min(positiveInteger('priority', preferences.get('priority'), 0) ?? 0, 9),
  });
  c.header('X-Job-Id', view.job.id);
  c.header('X-Job-Realm', view.job.realm);
  return view;
}

export function reportApplied(c: AppContext, isAsync: boolean): void {
  const applied = [...preferencesOf(c).keys()].filter((name) =>
    ['wait', 'x-expire', 'delay', isAsync && 'respond-async'].includes(name),
  );
  if (applied.length > 0) c.header('Preference-Applied', applied.join(', '));
}

export async function accepted(runtime: Runtime, c: AppContext, view: JobView): Promise<Response> {
  reportApplied(c, true);
  return c.json(await statusDocument(runtime, view), 201, {
    Location: await jobLink(runtime, view, `/jobs/${view.job.id}`),
  });
}

export function streamOf(chunks: AsyncIterable<Uint8Array | string> | Uint8Array[]): ReadableStream {
  return Readable.toWeb(Readable.from(chunks, { objectMode: false })) as ReadableStream;
}
