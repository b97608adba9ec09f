import sax from 'sax';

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
  readonly line: number;
  readonly column: number;

  constructor(message: string, line: number, column: number) {
    super(message);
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
  const fail = (message: string): never => {
    throw new XmlError(message, parser.line + 1, parser.column + 1);
  };
  parser.onerror = (error) => fail(error.message.split('\n')[0] as string);
  parser.ondoctype = (doctype) => /<!ENTITY/i.test(doctype) && fail('Entity definitions are not accepted');
  parser.onopentag = (tag) => {
    if (open.length > DEEPEST) fail(`Elements nest more than ${DEEPEST} deep`);
    const attributes = Object.fromEntries(
      Object.entries(tag.attributes).map(([key, value]) => [localName(key), value]),
    );
    const place = { line: parser.line + 1, start: parser.startTagPosition - 1, end: 0 };
    const element = { name: localName(tag.name), attributes, children: [], text: '', ...place };
    current().children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    (open.pop() as XmlElement).end = parser.position;
  };
  parser.ontext = parser.oncdata = (text) => {
    current().text += text;
  };
  parser.write(source).close();
  return top.children[0] ?? fail('The document is empty');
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
