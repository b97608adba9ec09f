import { commaList } from '../../common/text.ts';
import { all, first, parseXml, textAt, type XmlElement, XmlError } from '../../common/xml.ts';
import type { AnswerForm } from '../../jobs/job.ts';
import { phrase } from '../../messages/phrase.ts';
import type { GivenInput, GivenInputs } from '../../processes/inputs.ts';
import { WpsFailure } from './exceptions.ts';

/** A request of either encoding. Its values are still text. */
export interface WpsRequest {
  /** In lower case. */
  operation: string;
  service?: string;
  version?: string;
  language?: string;
  acceptVersions: string[];
  identifiers: string[];
  uuid?: string;
  inputs: GivenInputs;
  form: AnswerForm;
  timeout?: string;
  expire?: string;
}

/** An `@` starts an attribute only before one of these names, so that an e-mail address stays a value. */
const ATTRIBUTE_NAMES = [
  'mimeType',
  'Format',
  'encoding',
  'schema',
  'uom',
  'dataType',
  'asReference',
  'method',
  'crs',
  '(?:xlink(?::|%3A))?href',
  'Header',
  'Body',
  'BodyReference',
  'Title',
  'Abstract',
];
const ATTRIBUTE = new RegExp(`@(?=(?:${ATTRIBUTE_NAMES.join('|')})=)`, 'i');
const PERCENT_ENCODED = /^(?:[\w.!~*'()-]|%[\da-f]{2})*$/i;

const isTrue = (text?: string): boolean => /^(true|1)$/i.test(text ?? '');

function decoded(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new WpsFailure('InvalidParameterValue', undefined, phrase('http.wps.badEncoding'));
  }
}

function cut(text: string): [string, string] {
  const at = text.indexOf('=');
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

/**
 * `a=1;b=x@uom=m`, from the query as it was sent. The standard encodes each value by itself, while many clients
 * encode the whole list, and some do both.
 */
function parseKvpList(raw: string): { id: string; value: string; attributes: Map<string, string> }[] {
  const isWhollyEncoded = !/[=;]/.test(raw);
  const decode = (text: string): string =>
    !isWhollyEncoded || (text.length < 2 ** 16 && PERCENT_ENCODED.test(text)) ? decoded(text) : text;
  const items = (isWhollyEncoded ? decoded(raw) : raw).split(';').filter(Boolean);
  return items.map((item) => {
    const [[id, value], ...attributes] = item.split(ATTRIBUTE).map((pair) => cut(pair).map(decode)) as [
      [string, string],
      ...[string, string][],
    ];
    return {
      id,
      value,
      attributes: new Map(attributes.map(([name, text]) => [name.toLowerCase().replace('xlink:', ''), text])),
    };
  });
}

function grouped(inputs: [string, GivenInput][]): GivenInputs {
  const byName: GivenInputs = new Map();
  for (const [name, input] of inputs) {
    const values = byName.get(name) ?? [];
    values.push(input);
    byName.set(name, values);
  }
  return byName;
}

function formOf(outputs: [string, boolean][], more: Pick<AnswerForm, 'isAsync' | 'isRaw' | 'lineage'>): AnswerForm {
  const wanted = outputs.map(([name, asReference]) => [name, { asReference }]);
  return { protocol: 'wps', ...more, outputs: wanted.length > 0 ? Object.fromEntries(wanted) : undefined };
}

export function parseKvpRequest(search: string): WpsRequest {
  const raw = new Map(
    search
      .split('&')
      .map(cut)
      .map(([name, value]) => [name.toLowerCase(), value]),
  );
  const value = (name: string): string | undefined => (raw.has(name) ? decoded(raw.get(name) as string) : undefined);
  const inputs = parseKvpList(raw.get('datainputs') ?? '').map(
    ({ id, value: text, attributes }): [string, GivenInput] => {
      const href = attributes.get('href');
      if (href) return [id, { href, method: attributes.get('method'), body: attributes.get('body') }];
      return [id, { value: text, encoding: attributes.get('encoding') }];
    },
  );
  const outputs = parseKvpList(raw.get('rawdataoutput') ?? raw.get('responsedocument') ?? '');
  return {
    operation: value('request')?.toLowerCase() ?? '',
    service: value('service') ?? '',
    version: value('version'),
    language: value('language'),
    uuid: value('uuid'),
    timeout: value('timeout'),
    expire: value('expire'),
    acceptVersions: commaList(value('acceptversions') ?? ''),
    identifiers: commaList(value('identifier') ?? ''),
    inputs: grouped(inputs),
    form: formOf(
      outputs.map(({ id, attributes }) => [id, isTrue(attributes.get('asreference'))]),
      {
        isAsync: isTrue(value('storeexecuteresponse')),
        isRaw: raw.has('rawdataoutput'),
        lineage: isTrue(value('lineage')),
      },
    ),
  };
}

function xmlInput(input: XmlElement, source: string): GivenInput {
  const reference = first(input, 'Reference');
  if (reference)
    return {
      href: reference.attributes.href ?? '',
      method: reference.attributes.method,
      body: first(reference, 'Body')?.text,
    };
  const data = first(input, 'Data')?.children[0];
  if (!data) throw new WpsFailure('MissingParameterValue', textAt(input, 'Identifier'), phrase('http.wps.emptyInput'));
  if (data.name === 'BoundingBoxData') {
    const corners = `${textAt(data, 'LowerCorner')} ${textAt(data, 'UpperCorner')}`;
    return { bbox: corners.split(/\s+/).map(Number.parseFloat), crs: data.attributes.crs };
  }
  const [child] = data.children;
  const text = data.name === 'LiteralData' ? data.text.trim() : data.text;
  return { value: child ? source.slice(child.start, child.end) : text, encoding: data.attributes.encoding };
}

export function parseXmlRequest(source: string): WpsRequest {
  let root: XmlElement;
  try {
    root = parseXml(source);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new WpsFailure(
      'NoApplicableCode',
      undefined,
      phrase('http.wps.badXml', { line: error.line, cause: error.detail }),
    );
  }
  const document = first(root, 'ResponseForm/ResponseDocument');
  const raw = first(root, 'ResponseForm/RawDataOutput');
  const { storeExecuteResponse, lineage, timeout, expire } = document?.attributes ?? {};
  const { service, version, language } = root.attributes;
  return {
    operation: root.name.toLowerCase(),
    service,
    version,
    language,
    timeout,
    expire,
    acceptVersions: all(root, 'AcceptVersions/Version').map(({ text }) => text.trim()),
    identifiers: all(root, 'Identifier').map(({ text }) => text.trim()),
    inputs: grouped(
      all(root, 'DataInputs/Input').map((input) => [textAt(input, 'Identifier'), xmlInput(input, source)]),
    ),
    form: formOf(
      (raw ? [raw] : all(document, 'Output')).map((output) => [
        textAt(output, 'Identifier'),
        isTrue(output.attributes.asReference),
      ]),
      { isAsync: isTrue(storeExecuteResponse), isRaw: !!raw, lineage: isTrue(lineage) },
    ),
  };
}
