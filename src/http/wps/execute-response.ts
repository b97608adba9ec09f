import { randomUUID } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import { inputsOf } from '../../jobs/annex.ts';
import {
  fileLink,
  type JobView,
  jobLink,
  jobMessage,
  outputFile,
  type WantedOutput,
  wantedOutputs,
} from '../../jobs/documents.ts';
import { failureOf, type Job, type StoredInput } from '../../jobs/job.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { processElement } from './descriptions.ts';
import { exceptionOf } from './exceptions.ts';
import {
  type Content,
  element,
  escaped,
  identification,
  ows,
  rootAttributes,
  wps,
  type Xml,
  xmlDocument,
} from './xml.ts';

export const WPS_PATH = '/ows/';

export function statusLocation(runtime: Runtime, view: JobView): Promise<string> {
  return jobLink(runtime, view, WPS_PATH, { service: 'WPS', request: 'GetResults', uuid: view.job.id });
}

/** A rejected import's report is a file of the job, which the second text leads to. */
export async function failureTexts(runtime: Runtime, view: JobView): Promise<string[]> {
  const report = view.job.outputs?.result;
  if (!report || !('file' in report)) return [jobMessage(view)];
  const href = await fileLink(runtime, view, report.file);
  return [jobMessage(view), render(phrase('http.wps.report', { href }), view.reader)];
}

async function statusElement(runtime: Runtime, view: JobView): Promise<Xml> {
  const { status, progress } = view.job;
  const message = jobMessage(view) || render(phrase('jobs.status', { status }), view.reader);
  if (status === 'accepted') return wps('ProcessAccepted', message);
  if (status === 'running') return element('wps:ProcessStarted', { percentCompleted: progress }, message);
  if (status === 'successful') return wps('ProcessSucceeded', message);
  const exception = exceptionOf(failureOf(view.job), ...(await failureTexts(runtime, view)));
  return wps('ProcessFailed', element('ows:ExceptionReport', { version: '1.0.0' }, exception));
}

function dataTypeOf(value: unknown): string {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'float';
  return typeof value === 'boolean' ? 'boolean' : 'string';
}

function literalData(value: unknown): Xml {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return wps('Data', element('wps:LiteralData', { dataType: dataTypeOf(value) }, text));
}

function echo(input: StoredInput): Xml {
  if ('href' in input) return element('wps:Reference', { 'xlink:href': input.href });
  return 'value' in input ? literalData(input.value) : wps('Data', wps('ComplexData'));
}

async function lineageOf({ databases }: Runtime, job: Job): Promise<Content> {
  const given = await inputsOf(databases.default, job);
  const inputs = Object.entries(given.inputs).flatMap(([name, values]) =>
    values.map((input) => wps('Input', ows('Identifier', name), echo(input))),
  );
  const outputs = Object.keys(job.request.form.outputs ?? job.outputs ?? {}).map((name) =>
    wps('Output', ows('Identifier', name)),
  );
  return [inputs.length > 0 && wps('DataInputs', inputs), outputs.length > 0 && wps('OutputDefinitions', outputs)];
}

/** The file of an output that stands in the document itself. */
function inlineFile(output: WantedOutput): string | undefined {
  return 'file' in output && output.isJson && !output.asReference ? output.file : undefined;
}

/** `gap` stands where a file's content belongs. */
async function outputData(runtime: Runtime, view: JobView, output: WantedOutput, gap: string): Promise<Xml> {
  if ('value' in output) return literalData(output.value);
  const mimeType = output.mediaType;
  if (inlineFile(output)) return wps('Data', element('wps:ComplexData', { mimeType }, gap));
  const href = 'href' in output ? output.href : await fileLink(runtime, view, output.file);
  return element('wps:Reference', { href, mimeType });
}

/** Files are streamed into their gaps, so that a large one is never held whole. */
async function* filled(pieces: string[], files: AsyncIterable<Buffer>[]): AsyncGenerator<string> {
  for (const [index, piece] of pieces.entries()) {
    yield piece;
    const decoder = new StringDecoder();
    for await (const part of files[index] ?? []) yield escaped(decoder.write(part));
  }
}

export async function executeResponse(runtime: Runtime, view: JobView): Promise<AsyncIterable<string>> {
  const { job, caller, reader } = view;
  const gap = randomUUID();
  const outputs: Xml[] = [];
  const files: AsyncIterable<Buffer>[] = [];
  for (const output of job.status === 'successful' ? await wantedOutputs(runtime, job) : []) {
    const data = await outputData(runtime, view, output, gap);
    outputs.push(wps('Output', identification(output.name, output, reader), data));
    const file = inlineFile(output);
    if (file) files.push(outputFile(runtime, view, file));
  }
  const serviceInstance = await runtime.access.link(caller, WPS_PATH, {
    service: job.service,
    query: { service: 'WPS', request: 'GetCapabilities' },
  });
  const document = xmlDocument(
    'wps:ExecuteResponse',
    { ...rootAttributes(reader), serviceInstance, statusLocation: await statusLocation(runtime, view) },
    processElement(job.process_id, job.request, reader),
    element('wps:Status', { creationTime: job.updated.toISOString() }, await statusElement(runtime, view)),
    job.request.form.lineage && (await lineageOf(runtime, job)),
    outputs.length > 0 && wps('ProcessOutputs', outputs),
  );
  return filled(document.split(gap), files);
}
