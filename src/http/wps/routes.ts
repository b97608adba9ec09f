import { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import { failureOf } from '../../jobs/job.ts';
import type { ProcessDescription } from '../../processes/process.ts';
import { decodeText } from '../../projects/source-file.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { readBytes } from '../body.ts';
import { type App, type AppContext, whileWanted } from '../context.ts';
import { refuseForeign } from '../guards.ts';
import { openJob, positiveInteger, submitJob } from '../job-requests.ts';
import { rawAnswer } from '../ogc/results.ts';
import { capabilitiesDocument, descriptionsDocument } from './descriptions.ts';
import { exceptionOf, statusOf, WpsFailure } from './exceptions.ts';
import { executeResponse, failureTexts, WPS_PATH } from './execute-response.ts';
import { parseKvpRequest, parseXmlRequest, type WpsRequest } from './requests.ts';
import { xmlDocument } from './xml.ts';

const XML = { 'Content-Type': 'text/xml;charset=utf-8' };

function exceptionReport(c: AppContext, failure: Failure, ...texts: string[]): Response {
  const exception = exceptionOf(failure, ...texts, `Request id: ${c.var.requestId}`);
  return c.body(xmlDocument('ows:ExceptionReport', { version: '1.0.0' }, exception), statusOf(failure), XML);
}

function checkValue(name: string, value: string | undefined, expected: RegExp, shown: string): void {
  if (value === '') throw new WpsFailure('MissingParameterValue', name, `"${name}" is missing. Set it to ${shown}.`);
  if (value !== undefined && !expected.test(value))
    throw new WpsFailure('InvalidParameterValue', name, `"${name}" must be ${shown}.`);
}

function identifiersOf({ version = '', language, identifiers }: WpsRequest): string[] {
  checkValue('version', version, /^1\.0\.0$/, '1.0.0');
  checkValue('language', language || undefined, /^en\b/i, 'en-US');
  checkValue('identifier', identifiers[0] ?? '', /./, "a process's id");
  return identifiers;
}

async function capabilities(
  { access, registry }: Runtime,
  c: AppContext,
  { acceptVersions }: WpsRequest,
): Promise<string> {
  if (acceptVersions.length > 0 && !acceptVersions.includes('1.0.0')) {
    throw new WpsFailure('VersionNegotiationFailed', 'AcceptVersions', 'Only version 1.0.0 is served.');
  }
  const { caller } = c.var;
  const { service, map } = await access.subjectOf(caller);
  return capabilitiesDocument(
    await registry.list(caller),
    await access.link(caller, WPS_PATH, { service, project: map, query: map ? { MAP: map } : {} }),
  );
}

async function descriptions({ registry }: Runtime, c: AppContext, request: WpsRequest): Promise<string> {
  const { caller } = c.var;
  const asked = identifiersOf(request);
  const ids = asked[0]?.toLowerCase() === 'all' ? (await registry.list(caller)).map(({ id }) => id) : new Set(asked);
  const found: ProcessDescription[] = [];
  for (const id of ids) found.push((await registry.find(caller, id)).description);
  return descriptionsDocument(found);
}

async function execute(runtime: Runtime, c: AppContext, request: WpsRequest): Promise<Response> {
  refuseForeign(runtime.settings.server, c);
  if (c.req.method === 'HEAD') throw new Failure('method_not_allowed', 'Execute with POST or GET.');
  const { inputs, form } = request;
  const submitted = await submitJob(runtime, c, {
    ...{ processId: identifiersOf(request).join(), inputs, form },
    timeoutSeconds: positiveInteger('TIMEOUT', request.timeout),
    expireSeconds: positiveInteger('EXPIRE', request.expire),
  });
  const view = form.isAsync
    ? submitted
    : await whileWanted(runtime, c, (signal) => runtime.jobs.waitForEnd(submitted, signal));
  const { status } = view.job;
  if (status === 'failed' || status === 'dismissed')
    return exceptionReport(c, failureOf(view.job), ...(await failureTexts(runtime, view)));
  return form.isRaw && status === 'successful'
    ? rawAnswer(runtime, c, view)
    : c.body(await executeResponse(runtime, view), 200, XML);
}

export function addWpsRoutes(app: App, runtime: Runtime): void {
  app.on(['GET', 'POST'], '/ows', async (c) => {
    c.set('renderFailure', (failure, detail) => exceptionReport(c, failure, detail));
    const request =
      c.req.method === 'POST'
        ? parseXmlRequest(decodeText(await readBytes(c, runtime.settings.limits)))
        : parseKvpRequest(new URL(c.req.url).search.slice(1));
    checkValue('service', request.service, /^wps$/i, 'WPS');
    checkValue('request', request.operation, /./, 'GetCapabilities, DescribeProcess, Execute or GetResults');
    switch (request.operation) {
      case 'getcapabilities':
        return c.body(await capabilities(runtime, c, request), 200, XML);
      case 'describeprocess':
        return c.body(await descriptions(runtime, c, request), 200, XML);
      case 'execute':
        return execute(runtime, c, request);
      case 'getresults':
        checkValue('uuid', request.uuid ?? '', /./, "a job's id");
        return c.body(await executeResponse(runtime, await openJob(runtime, c, 'id', request.uuid)), 200, XML);
      default:
        throw new WpsFailure(
          'OperationNotSupported',
          'request',
          `There is no operation "${excerpt(request.operation)}".`,
        );
    }
  });
}
