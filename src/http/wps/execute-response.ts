import { text } from 'node:stream/consumers';
import { fileLink, type JobView, jobLink, outputFile, wantedOutputs } from '../../jobs/documents.ts';
import { failureOf, type Job, type StoredInput } from '../../jobs/job.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { processElement } from './descriptions.ts';
import { exceptionOf } from './exceptions.ts';
import { type Content, element, identification, ows, WPS_ROOT, wps, type Xml, xmlDocument } from './xml.ts';

export const WPS_PATH = '/ows/';

export function statusLocation(runtime: Runtime, view: JobView): Promise<string> {
  return jobLink(runtime, view, WPS_PATH, { service: 'WPS', request: 'GetResults', uuid: view.job.id });
}

/** A rejected import's report is a file of the job, which the second text leads to. */
export async function failureTexts(runtime: Runtime, view: JobView): Promise<string[]> {
  const report = view.job.outputs?.result;
  return [
    view.job.message,
    ...(report && 'file' in report ? [`The report: ${await fileLink(runtime, view, report.file)}`] : []),
  ];
}

async function statusElement(runtime: Runtime, view: JobView): Promise<Xml> {
  const { status, progress, message } = view.job;
  if (status === 'accepted') return wps('ProcessAccepted', message || 'Queued');
  if (status === 'running') return element('wps:ProcessStarted', { percentCompleted: progress }, message || 'Running');
  if (status === 'successful') return wps('ProcessSucceeded', message);
  return wps(
    'ProcessFailed',
    element(
      'ows:ExceptionReport',
      { version: '1.0.0' },
      exceptionOf(failureOf(view.job), ...(await failureTexts(runtime, view))),
    ),
  );
}

function literalData(value: unknown): Xml {
  const dataType =
    typeof value === 'number'
      ? Number.isInteger(value)
        ? 'integer'
        : 'float'
      : typeof value === 'boolean'
        ? 'boolean'
        : 'string';
  return wps(
    'Data',
    element('wps:LiteralData', { dataType }, typeof value === 'object' ? JSON.stringify(value) : String(value)),
  );
}

function lineageOf(job: Job): Content {
  const echo = (input: StoredInput): Xml =>
    'href' in input
      ? element('wps:Reference', { 'xlink:href': input.href })
      : 'value' in input
        ? literalData(input.value)
        : wps('Data', wps('ComplexData'));
  const inputs = Object.entries(job.request.inputs).flatMap(([name, values]) =>
    values.map((input) => wps('Input', ows('Identifier', name), echo(input))),
  );
  const outputs = Object.keys(job.request.form.outputs ?? job.outputs ?? {}).map((name) =>
    wps('Output', ows('Identifier', name)),
  );
  return [inputs.length > 0 && wps('DataInputs', inputs), outputs.length > 0 && wps('OutputDefinitions', outputs)];
}

async function outputElements(runtime: Runtime, view: JobView): Promise<Xml[]> {
  const elements = wantedOutputs(view.job).map(async ([name, output]) => {
    let data: Xml;
    if ('value' in output) data = literalData(output.value);
    else if ('file' in output && output.isJson && !output.asReference) {
      data = wps(
        'Data',
        element(
          'wps:ComplexData',
          { mimeType: output.mediaType },
          await text(outputFile(runtime, view.job, output.file)),
        ),
      );
    } else {
      const href = 'href' in output ? output.href : await fileLink(runtime, view, output.file);
      data = element('wps:Reference', { href, mimeType: output.mediaType });
    }
    return wps('Output', identification(name, output), data);
  });
  return Promise.all(elements);
}

export async function executeResponse(runtime: Runtime, view: JobView): Promise<string> {
  const { job, caller } = view;
  const outputs = job.status === 'successful' ? await outputElements(runtime, view) : [];
  const serviceInstance = await runtime.access.link(caller, WPS_PATH, {
    service: job.service,
    query: { service: 'WPS', request: 'GetCapabilities' },
  });
  return xmlDocument(
    'wps:ExecuteResponse',
    { ...WPS_ROOT, serviceInstance, statusLocation: await statusLocation(runtime, view) },
    processElement(job.process_id, job.request),
    element('wps:Status', { creationTime: job.updated.toISOString() }, await statusElement(runtime, view)),
    job.request.form.lineage && lineageOf(job),
    outputs.length > 0 && wps('ProcessOutputs', outputs),
  );
}
