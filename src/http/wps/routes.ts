import { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import type { JobView } from '../../jobs/documents.ts';
import { failureOf } from '../../jobs/job.ts';
import type { UploadPlace } from '../../jobs/uploads.ts';
import { languageOfTag } from '../../messages/language.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { ProcessDescription } from '../../processes/process.ts';
import { checkXmlParts } from '../../processes/sizes.ts';
import { decodeText } from '../../projects/source-file.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { countLargeBody, readBytes } from '../body.ts';
import { type App, type AppContext, whileWanted } from '../context.ts';
import { refuseForeign } from '../guards.ts';
import { openJob, positiveInteger, streamOf, submitJob } from '../job-requests.ts';
import { rawAnswer } from '../ogc/results.ts';
import { readerOf, setLanguage } from '../reader.ts';
import { capabilitiesDocument, descriptionsDocument } from './descriptions.ts';
import { exceptionOf, statusOf, WpsFailure } from './exceptions.ts';
import { executeResponse, failureTexts, WPS_PATH } from './execute-response.ts';
import { parseKvpRequest, parseXmlRequest, type WpsRequest } from './requests.ts';
import { LANGUAGE_TAGS, xmlDocument } from './xml.ts';

const XML = { 'Content-Type': 'text/xml;charset=utf-8' };
const OPERATIONS = ['GetCapabilities', 'DescribeProcess', 'Execute', 'GetResults'];

function exceptionReport(c: AppContext, failure: Failure, ...texts: string[]): Response {
  const requestId = render(phrase('http.wps.requestId', { id: c.var.requestId }), readerOf(c));
  const exception = exceptionOf(failure, ...texts, requestId);
  return c.body(xmlDocument('ows:ExceptionReport', { version: '1.0.0' }, exception), statusOf(failure), XML);
}

function missingParameter(name: string, expected: Wording): WpsFailure {
  return new WpsFailure('MissingParameterValue', name, phrase('http.wps.missing', { name, expected }));
}

function wrongParameter(name: string, expected: Wording): WpsFailure {
  return new WpsFailure('InvalidParameterValue', name, phrase('http.wps.wrong', { name, expected }));
}

function identifiersOf({ version, language, identifiers }: WpsRequest): string[] {
  if (!version) throw missingParameter('version', '1.0.0');
  if (version !== '1.0.0') throw wrongParameter('version', '1.0.0');
  if (language && !languageOfTag(language)) {
    throw wrongParameter('language', phrase('http.wps.oneOf', { values: Object.values(LANGUAGE_TAGS) }));
  }
  if (!identifiers[0]) throw missingParameter('identifier', phrase('http.wps.processId'));
  return identifiers;
}

async function readRequest(runtime: Runtime, c: AppContext, uploadPlace: UploadPlace): Promise<WpsRequest> {
  let request: WpsRequest;
  if (c.req.method === 'POST') {
    countLargeBody(c, uploadPlace);
    const body = await readBytes(c, runtime.settings.limits);
    checkXmlParts(body, runtime.settings.limits);
    request = parseXmlRequest(decodeText(body));
  } else {
    request = parseKvpRequest(new URL(c.req.url).search.slice(1));
  }
  setLanguage(c, request.language);
  const { service = 'WPS', operation } = request;
  if (service === '') throw missingParameter('service', 'WPS');
  if (service.toUpperCase() !== 'WPS') throw wrongParameter('service', 'WPS');
  if (operation === '') throw missingParameter('request', phrase('http.wps.oneOf', { values: OPERATIONS }));
  return request;
}

async function capabilities({ access, registry }: Runtime, c: AppContext, request: WpsRequest): Promise<string> {
  const { acceptVersions } = request;
  if (acceptVersions.length > 0 && !acceptVersions.includes('1.0.0')) {
    throw new WpsFailure('VersionNegotiationFailed', 'AcceptVersions', phrase('http.wps.onlyVersion'));
  }
  const { caller } = c.var;
  const { service, map } = await access.subjectOf(caller);
  const url = await access.link(caller, WPS_PATH, { service, project: map, query: map ? { MAP: map } : {} });
  return capabilitiesDocument(await registry.list(caller), url, readerOf(c));
}

async function descriptions({ registry }: Runtime, c: AppContext, request: WpsRequest): Promise<string> {
  const { caller } = c.var;
  const asked = identifiersOf(request);
  const ids = asked[0]?.toLowerCase() === 'all' ? (await registry.list(caller)).map(({ id }) => id) : new Set(asked);
  const found: ProcessDescription[] = [];
  for (const id of ids) found.push((await registry.find(caller, id)).description);
  return descriptionsDocument(found, readerOf(c));
}

async function jobAnswer(runtime: Runtime, c: AppContext, view: JobView): Promise<Response> {
  return c.body(streamOf(await executeResponse(runtime, view)), 200, XML);
}

function submit(runtime: Runtime, c: AppContext, request: WpsRequest, uploadPlace: UploadPlace): Promise<JobView> {
  refuseForeign(runtime.settings.server, c);
  if (c.req.method === 'HEAD') throw new Failure('method_not_allowed', phrase('http.wps.headRefused'));
  return submitJob(runtime, c, {
    processId: identifiersOf(request).join(),
    inputs: request.inputs,
    form: request.form,
    timeoutSeconds: positiveInteger('TIMEOUT', request.timeout),
    expireSeconds: positiveInteger('EXPIRE', request.expire),
    uploadPlace,
  });
}

async function executeAnswer(runtime: Runtime, c: AppContext, submitted: JobView): Promise<Response> {
  const { isAsync, isRaw } = submitted.job.request.form;
  const view = isAsync
    ? submitted
    : await whileWanted(runtime, c, (signal) => runtime.jobs.waitForEnd(submitted, signal));
  const { status } = view.job;
  if (status === 'failed' || status === 'dismissed') {
    return exceptionReport(c, failureOf(view.job), ...(await failureTexts(runtime, view)));
  }
  return isRaw && status === 'successful' ? rawAnswer(runtime, c, view) : jobAnswer(runtime, c, view);
}

/** An Execute gives its job, so that its client waits for the end without holding a place for uploads. */
async function handle(runtime: Runtime, c: AppContext, uploadPlace: UploadPlace): Promise<Response | JobView> {
  const request = await readRequest(runtime, c, uploadPlace);
  switch (request.operation) {
    case 'getcapabilities':
      return c.body(await capabilities(runtime, c, request), 200, XML);
    case 'describeprocess':
      return c.body(await descriptions(runtime, c, request), 200, XML);
    case 'execute':
      return submit(runtime, c, request, uploadPlace);
    case 'getresults':
      if (!request.uuid) throw missingParameter('uuid', phrase('http.wps.jobId'));
      return jobAnswer(runtime, c, await openJob(runtime, c, 'id', request.uuid));
    default: {
      const detail = phrase('http.wps.noOperation', { name: excerpt(request.operation) });
      throw new WpsFailure('OperationNotSupported', 'request', detail);
    }
  }
}

export function addWpsRoutes(app: App, runtime: Runtime): void {
  app.on(['GET', 'POST'], '/ows', async (c) => {
    c.set('renderFailure', (failure, detail) => exceptionReport(c, failure, detail));
    const handled = await runtime.uploads.during((uploadPlace) => handle(runtime, c, uploadPlace));
    return 'job' in handled ? executeAnswer(runtime, c, handled) : handled;
  });
}
