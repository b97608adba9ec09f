import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { Failure } from '../../common/failure.ts';
import { membersOf } from '../../common/json-spans.ts';
import {
  fileLink,
  type JobView,
  jobException,
  outputFile,
  resultsDocument,
  wantedOutputs,
} from '../../jobs/documents.ts';
import { failureOf, isFinished } from '../../jobs/job.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { AppContext } from '../context.ts';
import { FILE_POLICY } from '../guards.ts';
import { streamOf } from '../job-requests.ts';

const JSON_TYPE = { 'Content-Type': 'application/json' };

interface Part {
  name: string;
  type: string;
  body?: AsyncIterable<Buffer> | Buffer[];
  href?: string;
}

async function partsOf(runtime: Runtime, view: JobView): Promise<Part[]> {
  const outputs = await wantedOutputs(runtime, view.job);
  const parts = outputs.map(async (output): Promise<Part> => {
    const { name } = output;
    if ('value' in output)
      return { name, type: 'text/plain; charset=utf-8', body: [Buffer.from(String(output.value))] };
    const type = output.mediaType;
    if ('href' in output) return { name, type, href: output.href };
    return output.asReference
      ? { name, type, href: await fileLink(runtime, view, output.file) }
      : { name, type, body: outputFile(runtime, view, output.file) };
  });
  return Promise.all(parts);
}

async function* multipart(parts: Part[], boundary: string): AsyncGenerator<Buffer> {
  for (const { name, type, href, body = [] } of parts) {
    const location = href ? `Content-Location: ${href}\r\n` : '';
    yield Buffer.from(
      `--${boundary}\r\nContent-ID: <${encodeURIComponent(name)}>\r\nContent-Type: ${type}\r\n${location}\r\n`,
    );
    yield* body;
    yield Buffer.from('\r\n');
  }
  yield Buffer.from(`--${boundary}--\r\n`);
}

/** One value is the body itself, several are multipart, and references alone are `Link` headers. */
export async function rawAnswer(runtime: Runtime, c: AppContext, view: JobView): Promise<Response> {
  const parts = await partsOf(runtime, view);
  c.header('Content-Security-Policy', FILE_POLICY);
  if (parts.every(({ href }) => href)) {
    for (const { href, type } of parts) c.header('Link', `<${href}>; rel="item"; type="${type}"`, { append: true });
    return c.body(null, 204);
  }
  const [only] = parts;
  if (only?.body && parts.length === 1) return c.body(streamOf(only.body), 200, { 'Content-Type': only.type });
  const boundary = randomUUID();
  return c.body(streamOf(multipart(parts, boundary)), 200, {
    'Content-Type': `multipart/related; boundary=${boundary}`,
  });
}

/** Adds members to the text of a JSON object, or replaces them, without parsing it. */
async function* withMembers(json: AsyncIterable<Buffer>, added: object): AsyncGenerator<Buffer | string> {
  const members = membersOf(await buffer(json));
  yield '{';
  for (const [name, value] of members) {
    if (!Object.hasOwn(added, name)) yield* [`${JSON.stringify(name)}:`, value, ','];
  }
  yield JSON.stringify(added).slice(1);
}

export async function resultsAnswer(runtime: Runtime, c: AppContext, view: JobView): Promise<Response> {
  const { job } = view;
  if (!isFinished(job)) throw new Failure('result_not_ready', phrase('jobs.notReady', { status: job.status }));
  if (job.status === 'successful' && job.request.form.isRaw) return rawAnswer(runtime, c, view);
  if (job.status === 'successful') return c.body(streamOf(resultsDocument(runtime, view)), 200, JSON_TYPE);
  const report = job.outputs?.result;
  if (!job.failure || !report || !('file' in report)) throw failureOf(job);
  // A rejected import: the answer that the action route would give, and for OGC API the exception in the same object.
  const result = outputFile(runtime, view, report.file);
  const body = job.request.form.protocol === 'action' ? result : withMembers(result, jobException(view, c.req.path));
  return c.body(streamOf(body), failureOf(job).status, JSON_TYPE);
}
