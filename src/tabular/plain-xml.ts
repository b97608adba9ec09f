// The fast path of `xml-scan.ts`. sax looks at each character in turn, which is most of the time that a workbook takes.
// This reads the plain XML that programs write, a tag at a time, and leaves everything else to sax.

export type Attributes = Record<string, string | undefined>;

/** Takes a whole child of the element `parent` in one step, wherever the sticky `pattern` matches. */
export interface Shortcut {
  parent: string;
  /** It must match only a complete, well-formed element, and the spaces before it. */
  pattern: RegExp;
  take(match: RegExpExecArray): void;
}

export interface TagHandlers {
  shortcut?: Shortcut;
  open(name: string, attributes: Attributes): void;
  text(text: string): void;
  close(name: string): void;
}

const START_TAG = /<[A-Za-z_][\w:.-]*(?: [A-Za-z_][\w:.-]*="[^"<>&]*")* ?\/?>/y;
const DECLARATION = /^<\?xml [^<>]*\?>\s*/;
const REFERENCE = /&(?:(lt|gt|amp|quot|apos)|#([1-9]\d{0,3}));/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** A longer text would be searched again with each piece. */
const LONGEST_REST = 2 ** 18;
const SLASH = 0x2f;
const SPACE = 0x20;
const GREATER_THAN = 0x3e;

/** Undefined when the text has a reference that only sax knows. */
function decoded(text: string): string | undefined {
  if (!text.includes('&')) return text;
  if (text.replace(REFERENCE, '').includes('&')) return undefined;
  return text.replace(REFERENCE, (_, name, code) => ENTITIES[name] ?? String.fromCharCode(Number(code)));
}

export class PlainXml {
  /** The names of the elements that are open, the outermost first. */
  readonly openNames: string[] = [];
  /** What has not been read yet. */
  rest = '';
  readonly #handlers: TagHandlers;
  #hasRoot = false;

  constructor(handlers: TagHandlers) {
    this.#handlers = handlers;
  }

  /** Gives false once `rest` starts with something that is not plain. The root's end tag is never read here. */
  write(piece: string): boolean {
    const text = this.#hasRoot ? this.rest + piece : (this.rest + piece).replace(DECLARATION, '');
    let at = 0;
    let isPlain = true;
    for (;;) {
      at = this.#takeShortcuts(text, at);
      const start = text.indexOf('<', at);
      const end = start < 0 ? -1 : text.indexOf('>', start);
      if (end < 0) break;
      isPlain = this.#readUpToTag(text, at, start, end);
      if (!isPlain) break;
      at = end + 1;
    }
    this.rest = text.slice(at);
    return isPlain && this.rest.length <= LONGEST_REST;
  }

  /** Gives the place after the last element that it took. */
  #takeShortcuts(text: string, start: number): number {
    const { shortcut } = this.#handlers;
    if (!shortcut || this.openNames.at(-1) !== shortcut.parent) return start;
    const { pattern } = shortcut;
    let at = start;
    pattern.lastIndex = at;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      at = pattern.lastIndex;
      shortcut.take(match);
    }
    return at;
  }

  /** Reads the text from `at`, and the tag after it. Either both reach the handlers, or neither. */
  #readUpToTag(text: string, at: number, start: number, end: number): boolean {
    const { openNames } = this;
    const before = start > at ? decoded(text.slice(at, start)) : '';
    if (before === undefined || (before !== '' && !this.#hasRoot)) return false;

    if (text.charCodeAt(start + 1) === SLASH) {
      const name = openNames[openNames.length - 1] as string;
      if (openNames.length < 2 || end - start - 2 !== name.length || !text.startsWith(name, start + 2)) return false;
      if (before) this.#handlers.text(before);
      openNames.pop();
      this.#handlers.close(name);
      return true;
    }

    START_TAG.lastIndex = start;
    const isEmpty = text.charCodeAt(end - 1) === SLASH;
    if (!START_TAG.test(text) || (isEmpty && !this.#hasRoot)) return false;
    let next = start + 1;
    for (let code = 0; code !== SPACE && code !== SLASH && code !== GREATER_THAN; ) code = text.charCodeAt(++next);
    const name = text.slice(start + 1, next);
    const attributes: Attributes = {};
    while (next < end - 2) {
      const equals = text.indexOf('=', next);
      const key = text.slice(next + 1, equals);
      next = text.indexOf('"', equals + 2) + 1;
      if (attributes[key] !== undefined) return false;
      attributes[key] = text.slice(equals + 2, next - 1);
    }
    if (before) this.#handlers.text(before);
    this.#hasRoot = true;
    this.#handlers.open(name, attributes);
    if (isEmpty) this.#handlers.close(name);
    else openNames.push(name);
    return true;
  }
}
