import sax from 'sax';
import { localName } from '../common/xml.ts';
import { phrase } from '../messages/phrase.ts';
import { type Attributes, PlainXml, type Shortcut, type TagHandlers } from './plain-xml.ts';
import { longestRow, pastLimit, type ReadLimits } from './table.ts';

export type { Attributes };

export interface XmlHandlers {
  /** It is not always used, so it must do just what the other handlers would. */
  shortcut?: Shortcut;
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** XML reads a literal CR LF, or a lone CR, as a line feed. sax leaves that to its caller. */
async function* withLineFeeds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let isAfterReturn = false;
  for await (const piece of pieces) {
    yield piece.slice(isAfterReturn && piece[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    isAfterReturn = piece.endsWith('\r');
  }
}

/** A parser that goes on inside the elements which are open already. */
export function strictParser(handlers: TagHandlers, openNames: readonly string[] = []): sax.SAXParser {
  const parser = sax.parser(true);
  parser.onerror = (error) => {
    throw error;
  };
  parser.write(openNames.map((name) => `<${name}>`).join(''));
  parser.onopentag = ({ name, attributes }) => handlers.open(name, attributes as Attributes);
  parser.onclosetag = handlers.close;
  parser.ontext = handlers.text;
  parser.oncdata = handlers.text;
  return parser;
}

/** Feeds XML to the handlers, and pauses after each piece so that the caller can take what they gathered. */
export async function* scanXml(
  pieces: AsyncIterable<string>,
  handlers: XmlHandlers,
  limits: ReadLimits,
): AsyncGenerator<void> {
  let depth = 0;
  let sinceTag = 0;
  const tags: TagHandlers = {
    shortcut: handlers.shortcut,
    open(name, attributes) {
      if (++depth > limits.nesting) throw pastLimit(phrase('files.xmlTooDeep'), limits, 'nesting');
      sinceTag = 0;
      handlers.open?.(localName(name), attributes);
    },
    text: (text) => handlers.text?.(text),
    close(name) {
      depth--;
      handlers.close?.(localName(name));
    },
  };
  const plain = new PlainXml(tags);
  const handOver = (): sax.SAXParser => strictParser(tags, plain.openNames).write(plain.rest);
  let parser: sax.SAXParser | undefined;
  for await (const piece of withLineFeeds(pieces)) {
    // Tags that a shortcut takes do not reach `open`. Whatever the fast path has not read lies in its `rest`.
    if (!parser) sinceTag = Math.min(sinceTag, plain.rest.length);
    sinceTag += piece.length;
    if (sinceTag > longestRow(limits)) throw pastLimit(phrase('workbook.cellTooLarge'), limits, 'cell_bytes');
    if (parser) parser.write(piece);
    else if (!plain.write(piece)) parser = handOver();
    yield;
  }
  if (!parser) {
    parser = handOver();
    yield;
  }
  parser.close();
}
