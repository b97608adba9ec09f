import type { Language, Reader } from '../../messages/language.ts';
import type { Wording } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';

/** Written XML. Anything else that is put into an element is text. */
export class Xml {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Xml | string | number | boolean | undefined | null | Content[];
type Attributes = Record<string, string | number | boolean | undefined>;

const NAMESPACES = {
  'xmlns:wps': 'http://www.opengis.net/wps/1.0.0',
  'xmlns:ows': 'http://www.opengis.net/ows/1.1',
  'xmlns:xlink': 'http://www.w3.org/1999/xlink',
};
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escaped(value: string | number | boolean): string {
  return String(value)
    .replace(NOT_XML, '\ufffd')
    .replace(/[&<>"\r]/g, (sign) => ENTITIES[sign] as string);
}

function written(content: Content): string {
  if (Array.isArray(content)) return content.map(written).join('');
  // Each element gets a line of its own, which Lizmap's WPS module needs to find references.
  if (content instanceof Xml) return `\n${content.text}`;
  return content === undefined || content === null || content === false ? '' : escaped(content);
}

export function element(name: string, attributes: Attributes | null, ...content: Content[]): Xml {
  const pairs = Object.entries(attributes ?? {}).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(value)}"`,
  );
  const inner = written(content);
  const end = inner.endsWith('>') ? `\n</${name}>` : `</${name}>`;
  return new Xml(`<${name}${pairs.join('')}${inner ? `>${inner}${end}` : '/>'}`);
}

export const ows = (name: string, ...content: Content[]): Xml => element(`ows:${name}`, null, content);
export const wps = (name: string, ...content: Content[]): Xml => element(`wps:${name}`, null, content);

export function xmlDocument(name: string, attributes: Attributes, ...content: Content[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(name, { ...NAMESPACES, ...attributes }, content).text}\n`;
}

export const LANGUAGE_TAGS: Record<Language, string> = { en: 'en-US', fr: 'fr-FR', de: 'de-DE' };

export function rootAttributes({ language }: Reader): Attributes {
  return { service: 'WPS', version: '1.0.0', 'xml:lang': LANGUAGE_TAGS[language] };
}

export interface Described {
  title: Wording;
  description?: Wording;
}

/** How a process, an input and an output each begin. */
export function identification(id: string, { title, description }: Described, reader: Reader): Content {
  const abstract = description && ows('Abstract', render(description, reader));
  return [ows('Identifier', id), ows('Title', render(title, reader)), abstract];
}
