import type { Reader } from '../../messages/language.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Parameter, ProcessDescription, ProcessSummary, ValueSchema } from '../../processes/process.ts';
import { PROCESS_VERSION } from '../ogc/descriptions.ts';
import {
  type Content,
  type Described,
  element,
  identification,
  LANGUAGE_TAGS,
  ows,
  rootAttributes,
  wps,
  type Xml,
  xmlDocument,
} from './xml.ts';

const plain = (name: string, ...content: Content[]): Xml => element(name, null, content);

export function capabilitiesDocument(processes: ProcessSummary[], url: string, reader: Reader): string {
  const endpoint = ['Get', 'Post'].map((method) => element(`ows:${method}`, { 'xlink:href': url }));
  const languages = Object.values(LANGUAGE_TAGS).map((tag) => ows('Language', tag));
  return xmlDocument(
    'wps:Capabilities',
    { ...rootAttributes(reader), updateSequence: '1' },
    ows(
      'ServiceIdentification',
      ows('Title', 'qgs-actions'),
      ows('Abstract', render(phrase('http.about'), reader)),
      ows('ServiceType', 'WPS'),
      ows('ServiceTypeVersion', '1.0.0'),
    ),
    ows('ServiceProvider', ows('ProviderName', 'qgs-actions'), ows('ServiceContact')),
    ows(
      'OperationsMetadata',
      ['GetCapabilities', 'DescribeProcess', 'Execute'].map((name) =>
        element('ows:Operation', { name }, ows('DCP', ows('HTTP', endpoint))),
      ),
    ),
    wps(
      'ProcessOfferings',
      processes.map((process) => processElement(process.id, process, reader)),
    ),
    wps('Languages', wps('Default', ows('Language', LANGUAGE_TAGS.en)), wps('Supported', languages)),
  );
}

export function processElement(id: string, about: Described, reader: Reader): Xml {
  return element('wps:Process', { 'wps:processVersion': PROCESS_VERSION }, identification(id, about, reader));
}

function typeName({ type = 'string', format }: ValueSchema): string {
  if (format === 'date') return 'date';
  if (format === 'date-time') return 'dateTime';
  return type === 'number' ? 'float' : type;
}

function dataType(schema: ValueSchema): Xml {
  const name = typeName(schema);
  return element('ows:DataType', { 'ows:reference': `urn:ogc:def:dataType:OGC:1.1:${name}` }, name);
}

function allowedValues({ enum: values, minimum, maximum }: ValueSchema): Xml {
  if (values)
    return ows(
      'AllowedValues',
      values.map((value) => ows('Value', value)),
    );
  if (minimum === undefined && maximum === undefined) return ows('AnyValue');
  const ends = [
    minimum !== undefined && ows('MinimumValue', minimum),
    maximum !== undefined && ows('MaximumValue', maximum),
  ];
  return ows('AllowedValues', element('ows:Range', { 'ows:rangeClosure': 'closed' }, ends));
}

function formOf({ kind, schema, mediaTypes = [] }: Parameter, isInput: boolean): Xml {
  const suffix = isInput ? 'Data' : 'Output';
  if (kind === 'literal') {
    const fallback = schema.default === undefined ? undefined : plain('DefaultValue', String(schema.default));
    return plain(`Literal${suffix}`, dataType(schema), isInput && [allowedValues(schema), fallback]);
  }
  const choices =
    kind === 'bbox' ? [plain('CRS', 'EPSG:4326')] : mediaTypes.map((type) => plain('Format', plain('MimeType', type)));
  return plain(
    `${kind === 'bbox' ? 'BoundingBox' : 'Complex'}${suffix}`,
    plain('Default', choices[0]),
    plain('Supported', choices),
  );
}

function parameterElements(parameters: Record<string, Parameter>, isInput: boolean, reader: Reader): Xml[] {
  return Object.entries(parameters).map(([name, parameter]) => {
    const { minOccurs, maxOccurs, metadata = {} } = parameter;
    const hints = Object.entries(metadata).map(([key, value]) =>
      element('ows:Metadata', { 'xlink:type': 'simple', 'xlink:title': key, 'xlink:href': value }),
    );
    return element(
      isInput ? 'Input' : 'Output',
      isInput ? { minOccurs, maxOccurs } : null,
      identification(name, parameter, reader),
      hints,
      formOf(parameter, isInput),
    );
  });
}

export function descriptionsDocument(processes: ProcessDescription[], reader: Reader): string {
  const described = processes.map((process) => {
    const inputs = parameterElements(process.inputs, true, reader);
    return element(
      'ProcessDescription',
      { 'wps:processVersion': PROCESS_VERSION, storeSupported: true, statusSupported: true },
      identification(process.id, process, reader),
      inputs.length > 0 && plain('DataInputs', inputs),
      plain('ProcessOutputs', parameterElements(process.outputs, false, reader)),
    );
  });
  return xmlDocument('wps:ProcessDescriptions', rootAttributes(reader), described);
}
