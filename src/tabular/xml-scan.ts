import sax from 'sax';
import { localName } from '../common/xml.ts';
import { phrase } from '../messages/phrase.ts';
import { longestRow, pastLimit, type ReadLimits } from './table.ts';

export type Attributes = Record<string, string | undefined>;

export interface XmlHandlers {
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

/** Feeds XML to the handlers, and pauses after each piece so that the caller can take what they gathered. */
export async function* scanXml(
  pieces: AsyncIterable<string>,
  handlers: XmlHandlers,
  limits: ReadLimits,
): AsyncGenerator<void> {
  const parser = sax.parser(true);
  let depth = 0;
  let sinceTag = 0;
  parser.onerror = (error) => {
    throw error;
  };
  parser.onopentag = ({ name, attributes }) => {
    if (++depth > limits.nesting) throw pastLimit(phrase('files.xmlTooDeep'), limits, 'nesting');
    sinceTag = 0;
    handlers.open?.(localName(name), attributes as Attributes);
  };
  parser.onclosetag = (name) => {
    depth--;
    handlers.close?.(localName(name));
  };
  parser.ontext = (text) => handlers.text?.(text);
  parser.oncdata = parser.ontext;
  for await (const piece of withLineFeeds(pieces)) {
    sinceTag += piece.length;
    if (sinceTag > longestRow(limits)) throw pastLimit(phrase('workbook.cellTooLarge'), limits, 'cell_bytes');
    parser.write(piece);
    yield;
  }
  parser.close();
}
