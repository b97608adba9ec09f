import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { Failure } from '../../common/failure.ts';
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
  const parts = wantedOutputs(view.job).map(async (output): Promise<Part> => {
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

export async function resultsAnswer(runtime: Runtime, c: AppContext, view: JobView): Promise<Response> {
  const { job } = view;
  if (!isFinished(job)) throw new Failure('result_not_ready', phrase('jobs.notReady', { status: job.status }));
  if (job.status === 'successful' && job.request.form.isRaw) return rawAnswer(runtime, c, view);
  if (job.status === 'successful') return c.body(streamOf(resultsDocument(runtime, view)), 200, JSON_TYPE);
  const report = job.outputs?.result;
  if (!job.failure || !report || !('file' in report)) throw failureOf(job);
  // A rejected import: the answer that the action route would give, and for OGC API the exception in the same object.
  const result = outputFile(runtime, view, report.file);
  const { status } = failureOf(job);
  if (job.request.form.protocol === 'action') return c.body(streamOf(result), status, JSON_TYPE);
  return c.json({ ...((await json(result)) as object), ...jobException(view, c.req.path) }, status);
}
