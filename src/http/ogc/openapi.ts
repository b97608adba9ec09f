import { z } from 'zod';
import { FAILURES } from '../../common/failure.ts';
import { VERSION } from '../../common/package-path.ts';
import { decisionSchema, patchSchema } from '../../drafts/requests.ts';
import { EXPORT_MEDIA_TYPES, SHEET_FORMATS } from '../../exports/formats.ts';
import { JOB_STATUSES } from '../../jobs/job.ts';
import { fileOptionsSchema } from '../../projects/action-schema.ts';
import { actionCallSchema } from '../lizmap/call.ts';
import { executeSchema } from './execute-request.ts';

export const OPENAPI_TYPE = 'application/vnd.oai.openapi+json;version=3.0';

const SHEET_TYPES = SHEET_FORMATS.map((format) => EXPORT_MEDIA_TYPES[format]);

const text = z.string();
const link = z.object({ rel: text, href: text, type: text.optional(), title: text.optional() });
const errors = z.object({
  title: text,
  detail: text,
  code: z.enum(Object.keys(FAILURES)),
  settings: z.array(text).optional().describe('The reading settings that would settle it'),
  choices: z.record(text, z.array(text)).optional().describe('By setting, the likely values'),
  request_id: text.optional(),
});

const SCHEMAS = {
  ActionCall: actionCallSchema,
  ActionUpload: actionCallSchema.extend({ file: text.meta({ format: 'binary' }), ...fileOptionsSchema.shape }),
  ActionResult: z.object({
    type: z.literal('FeatureCollection'),
    features: z.array(z.looseObject({})),
    bbox: z.array(z.number()).optional(),
    numberMatched: z.int(),
    numberReturned: z.int(),
    messages: z.array(z.object({ level: z.enum(['success', 'info', 'warning', 'error']), text })),
    callbacks: z.array(z.object({ method: z.enum(['zoom', 'select', 'redraw']), layerId: text.optional() })),
    report: z
      .looseObject({ status: z.enum(['imported', 'partial', 'valid', 'rejected', 'pending']), rows: z.int() })
      .optional(),
    links: z.array(link),
    errors: errors.optional(),
  }),
  DraftPatch: patchSchema,
  DraftDecision: decisionSchema,
  Errors: z.object({ errors }),
  Execute: executeSchema,
  Status: z.looseObject({
    type: z.literal('process'),
    jobID: text,
    processID: text,
    status: z.enum(JOB_STATUSES),
    progress: z.int(),
    links: z.array(link),
  }),
  Exception: z.looseObject({ type: text, title: text, status: z.int(), detail: text }),
};

type SchemaName = keyof typeof SCHEMAS;

interface Operation {
  summary: string;
  /** Names of query parameters; `!` marks a required one. */
  query?: string;
  body?: Record<string, SchemaName>;
  /** Status -> a schema, a media type, or the media types among which `format` chooses. Default: 200 with a JSON object. */
  answers?: Record<number, SchemaName | `${string}/${string}` | string[]>;
}

const PROJECT = 'repository! project!';
const CALL_FIELDS = Object.keys(actionCallSchema.shape).map((name) => (name === 'name' ? 'name!' : name));
const UPLOAD = { 'multipart/form-data': 'ActionUpload' } as const;
const RUN = { 200: 'ActionResult', 201: 'Status', 202: 'ActionResult', 422: 'ActionResult' } as const;

const DRAFT = '/index.php/action/drafts/{draftID}';
const DECISION = { 'application/json': 'DraftDecision' } as const;
const ROW_FILTERS = 'change check rule problems';

const OPERATIONS: Record<string, Operation> = {
  'get /': { summary: 'The landing page', query: 'f' },
  'get /conformance': { summary: 'Conformance classes' },
  'get /api': { summary: 'This document', answers: { 200: OPENAPI_TYPE } },
  'get /services': { summary: 'The providers of processes' },
  'get /processes': { summary: 'List processes', query: 'service map limit page' },
  'get /processes/{processID}': { summary: 'Describe a process', query: 'map' },
  'post /processes/{processID}/execution': {
    summary: 'Run a process; with Prefer: respond-async, as a job',
    query: 'map timeout expire tag',
    body: { 'application/json': 'Execute' },
    answers: { 200: '*/*', 201: 'Status' },
  },
  'get /jobs': {
    summary: 'List your jobs',
    query: 'limit page status processID type datetime minDuration maxDuration service',
  },
  'get /jobs/{jobID}': { summary: "A job's status", query: 'secret key details', answers: { 200: 'Status' } },
  'delete /jobs/{jobID}': { summary: 'Stop a job, or erase one that has ended', answers: { 200: 'Status' } },
  'get /jobs/{jobID}/results': { summary: "A job's results", query: 'secret', answers: { 200: '*/*' } },
  'get /jobs/{jobID}/logs': { summary: "A job's log", query: 'secret', answers: { 200: 'text/plain' } },
  'get /jobs/{jobID}/files': { summary: "List a job's files", query: 'secret' },
  'get /jobs/{jobID}/files/{name}': { summary: "One of a job's files", query: 'secret', answers: { 200: '*/*' } },
  'get /index.php/action/service': {
    summary: 'Run an action',
    query: `${PROJECT} ${CALL_FIELDS.join(' ')}`,
    answers: RUN,
  },
  'post /index.php/action/service': {
    summary: 'Run an action; with Prefer: respond-async, as a job',
    query: PROJECT,
    body: { 'application/json': 'ActionCall', ...UPLOAD },
    answers: RUN,
  },
  'post /index.php/action/preview': {
    summary: 'What is detected in a file, and its first rows',
    query: PROJECT,
    body: UPLOAD,
  },
  'get /index.php/action/choices': {
    summary: "Search the keys and labels that an import's field allows",
    query: `${PROJECT} name! layerId field! search limit`,
  },
  'get /index.php/action/template': {
    summary: 'A blank file for an import',
    query: `${PROJECT} name! layerId format`,
    answers: { 200: SHEET_TYPES },
  },
  'get /index.php/action/export': {
    summary: "An import's layer, as a file that the import takes back",
    query: `${PROJECT} name! layerId featureId format`,
    answers: { 200: Object.values(EXPORT_MEDIA_TYPES) },
  },
  'get /index.php/action/imports': {
    summary: "A project's imports and rejected runs",
    query: `${PROJECT} layerId featureId actionLayerId`,
  },
  'get /index.php/action/imports/{importID}/edits': { summary: "The edits made to an import's file", query: PROJECT },
  'post /index.php/action/imports/{importID}/undo': { summary: 'Undo an import', query: PROJECT },
  'get /index.php/action/changes/{changesID}': {
    summary: 'Download the changes of an update, as CSV or JSON',
    query: `${PROJECT} format limit`,
  },
  'get /index.php/action/rejected/{rowsID}': {
    summary: 'Rejected rows, with their reasons',
    query: `${PROJECT} format`,
    answers: { 200: SHEET_TYPES },
  },
  'post /index.php/action/drafts': {
    summary: 'Keep a file as a draft, and check it',
    query: PROJECT,
    body: UPLOAD,
    answers: { 201: 'application/json' },
  },
  'get /index.php/action/drafts': {
    summary: 'Your drafts, and those that wait for your approval',
    query: `${PROJECT} name layerId featureId`,
  },
  [`get ${DRAFT}`]: { summary: 'A draft, with its report', query: PROJECT },
  [`patch ${DRAFT}`]: {
    summary: 'Edit a draft, and check it again',
    query: PROJECT,
    body: { 'application/json': 'DraftPatch' },
  },
  [`delete ${DRAFT}`]: { summary: 'Delete a draft', query: PROJECT },
  [`get ${DRAFT}/rows`]: {
    summary: "A window of a draft's rows",
    query: `${PROJECT} ${ROW_FILTERS} offset limit line`,
  },
  [`get ${DRAFT}/positions`]: { summary: "The positions of a draft's rows", query: `${PROJECT} ${ROW_FILTERS}` },
  [`get ${DRAFT}/preview`]: { summary: "What is detected in a draft's file, and its first rows", query: PROJECT },
  [`get ${DRAFT}/rejected`]: {
    summary: "A draft's rejected rows",
    query: `${PROJECT} format`,
    answers: { 200: SHEET_TYPES },
  },
  [`get ${DRAFT}/changes`]: { summary: "A draft's changes, as CSV or JSON", query: `${PROJECT} format limit` },
  [`post ${DRAFT}/import`]: {
    summary: 'Import a draft, or send it for approval',
    query: PROJECT,
    body: DECISION,
    answers: { 200: 'ActionResult', 202: 'ActionResult', 422: 'ActionResult' },
  },
  [`post ${DRAFT}/approve`]: {
    summary: 'Approve and import a pending draft',
    query: PROJECT,
    body: DECISION,
    answers: { 200: 'ActionResult', 422: 'ActionResult' },
  },
  [`post ${DRAFT}/reject`]: { summary: 'Give a pending draft back to its sender', query: PROJECT, body: DECISION },
  [`post ${DRAFT}/cancel`]: { summary: "Stop a draft's running import", query: PROJECT },
  'get /health': { summary: 'Answers once the server is ready' },
};

const reference = (name: string): object => ({ schema: { $ref: `#/components/schemas/${name}` } });

function answer(description: string, kind: string | string[]): object {
  if (typeof kind === 'string' && kind in SCHEMAS)
    return { description, content: { 'application/json': reference(kind) } };
  return { description, content: Object.fromEntries([kind].flat().map((type) => [type, {}])) };
}

function operationDocument(
  key: string,
  { summary, query = '', body, answers = { 200: 'application/json' } }: Operation,
): object {
  const parameter = (place: string, name: string, required: boolean): object => {
    const schema = name === 'limit' ? { type: 'integer', minimum: 1, maximum: 10_000 } : { type: 'string' };
    return { name, in: place, required, schema };
  };
  const described: Record<string, string> = {
    200: 'Done',
    201: 'The job is queued, or the draft is made',
    202: 'The file waits for approval',
    422: 'The import is rejected',
  };
  return {
    summary,
    operationId: key.replace(/index\.php|\W+(\w?)/g, (_, letter = '') => letter.toUpperCase()),
    parameters: [
      ...[...key.matchAll(/\{(\w+)\}/g)].map(([, name]) => parameter('path', name as string, true)),
      ...query
        .split(' ')
        .filter(Boolean)
        .map((name) => parameter('query', name.replace('!', ''), name.endsWith('!'))),
    ],
    requestBody: body && {
      required: true,
      content: Object.fromEntries(Object.entries(body).map(([type, name]) => [type, reference(name)])),
    },
    responses: {
      ...Object.fromEntries(
        Object.entries(answers).map(([status, kind]) => [status, answer(described[status] as string, kind)]),
      ),
      default: answer('A failure', key.includes('index.php') ? 'Errors' : 'Exception'),
    },
  };
}

export function openApiDocument(serverUrl: string): object {
  const paths: Record<string, object> = {};
  for (const [key, operation] of Object.entries(OPERATIONS)) {
    const [method = '', path = ''] = key.split(' ');
    paths[path] = { ...paths[path], [method]: operationDocument(key, operation) };
  }
  const schemas = Object.entries(SCHEMAS).map(([name, schema]) => [
    name,
    z.toJSONSchema(schema, { target: 'openapi-3.0', io: 'input' }),
  ]);
  return {
    openapi: '3.0.3',
    info: { title: 'qgs-actions', version: VERSION, description: "Lizmap's action routes, and OGC API - Processes" },
    servers: [{ url: serverUrl.replace(/\/(\?.*)?$/, '') }],
    security: [{}, { basic: [] }, { bearer: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(schemas),
      securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}
