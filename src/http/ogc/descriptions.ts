import type { Access } from '../../access/access.ts';
import type { Caller } from '../../access/identity.ts';
import { OGC_RELATIONS } from '../../jobs/documents.ts';
import type { Reader } from '../../messages/language.ts';
import { render } from '../../messages/render.ts';
import type { Parameter, ProcessDescription, ProcessSummary } from '../../processes/process.ts';

export const PROCESS_VERSION = '1.0.0';

const TYPE_HINTS = { literal: 'literalData', json: 'complexData', file: 'complexData', bbox: 'boundingboxData' };

function processPath(id: string): string {
  return `/processes/${encodeURIComponent(id).replaceAll('%3A', ':')}`;
}

function schemaOf({ kind, schema, mediaTypes = [] }: Parameter): object {
  if (kind === 'literal') return schema;
  if (kind === 'bbox') {
    const properties = {
      bbox: { type: 'array', items: { type: 'number' }, minItems: 4, maxItems: 4 },
      crs: { type: 'string' },
    };
    return { type: 'object', format: 'ogc-bbox', required: ['bbox'], properties };
  }
  const choices = mediaTypes.map((contentMediaType) => ({
    type: kind === 'json' && contentMediaType.includes('json') ? (schema.type ?? 'object') : 'string',
    contentMediaType,
    contentEncoding: /^text|json|wkt|wms/.test(contentMediaType) ? undefined : 'base64',
  }));
  return choices.length === 1 ? (choices[0] as object) : { oneOf: choices };
}

function parameterDocuments(parameters: Record<string, Parameter>, areInputs: boolean, reader: Reader): object {
  const entries = Object.entries(parameters).map(([name, parameter]) => {
    const { title, description, minOccurs, maxOccurs, kind, metadata = {} } = parameter;
    const hints = Object.entries(metadata).map(([key, value]) => ({ title: key, href: value, role: key, value }));
    const document = {
      title: render(title, reader),
      description: description && render(description, reader),
      metadata: hints,
      schema: schemaOf(parameter),
      typeHint: TYPE_HINTS[kind],
    };
    return [name, areInputs ? { ...document, minOccurs, maxOccurs } : document];
  });
  return Object.fromEntries(entries);
}

export async function summaryDocument(
  access: Access,
  caller: Caller,
  process: ProcessSummary,
  map?: string,
): Promise<object> {
  const { id, title, description, keywords = [], service } = process;
  const link = (path: string): Promise<string> =>
    access.link(caller, path, { service, project: map, query: map ? { map } : {} });
  return {
    id,
    version: PROCESS_VERSION,
    title,
    description,
    keywords,
    metadata: [],
    jobControlOptions: ['sync-execute', 'async-execute', 'dismiss'],
    outputTransmission: ['value', 'reference'],
    links: [
      { rel: 'self', type: 'application/json', title, href: await link(processPath(id)) },
      { rel: `${OGC_RELATIONS}execute`, type: 'application/json', href: await link(`${processPath(id)}/execution`) },
    ],
  };
}

export async function descriptionDocument(
  access: Access,
  caller: Caller,
  reader: Reader,
  process: ProcessDescription,
  map?: string,
): Promise<object> {
  const summary = await summaryDocument(access, caller, process, map);
  return {
    ...summary,
    inputs: parameterDocuments(process.inputs, true, reader),
    outputs: parameterDocuments(process.outputs, false, reader),
  };
}
