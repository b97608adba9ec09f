import sax from 'sax';
import { type Phrase, phrase } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';

export interface XmlElement {
  /** Without its prefix, as are the attributes' names. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
  /** Where the element stands in the source. */
  start: number;
  end: number;
}

export class XmlError extends Error {
  /** A whole sentence. */
  readonly detail: Phrase;
  readonly line: number;
  readonly column: number;

  constructor(detail: Phrase, line: number, column: number) {
    super(inEnglish(detail));
    this.detail = detail;
    this.line = line;
    this.column = column;
  }
}

const DEEPEST = 256;

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export function parseXml(source: string): XmlElement {
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '', line: 0, start: 0, end: 0 };
  const open = [top];
  const current = (): XmlElement => open.at(-1) as XmlElement;
  const fail = (detail: Phrase): never => {
    throw new XmlError(detail, parser.line + 1, parser.column + 1);
  };
  parser.onerror = () => fail(phrase('xml.malformed', { line: parser.line + 1, column: parser.column + 1 }));
  parser.ondoctype = (doctype) => {
    if (/<!ENTITY/i.test(doctype)) fail(phrase('xml.entities'));
  };
  parser.onopentag = (tag) => {
    if (open.length > DEEPEST) fail(phrase('xml.tooDeep', { depth: DEEPEST }));
    const attributes = Object.fromEntries(
      Object.entries(tag.attributes).map(([key, value]) => [localName(key), value]),
    );
    const element: XmlElement = {
      name: localName(tag.name),
      attributes,
      children: [],
      text: '',
      line: parser.line + 1,
      start: parser.startTagPosition - 1,
      end: 0,
    };
    current().children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    (open.pop() as XmlElement).end = parser.position;
  };
  const addText = (text: string): void => {
    current().text += text;
  };
  parser.ontext = addText;
  parser.oncdata = addText;
  parser.write(source);
  if (open.length > 1) fail(phrase('xml.unfinished'));
  parser.close();
  return top.children[0] ?? fail(phrase('xml.empty'));
}

/** The elements at a path such as `layers/layer`. */
export function all(element: XmlElement | undefined, path: string): XmlElement[] {
  return path
    .split('/')
    .reduce(
      (parents, name) => parents.flatMap((parent) => parent.children.filter((child) => child.name === name)),
      element ? [element] : [],
    );
}

export function first(element: XmlElement | undefined, path: string): XmlElement | undefined {
  return all(element, path)[0];
}

export function textAt(element: XmlElement | undefined, path: string): string {
  return first(element, path)?.text.trim() ?? '';
}
