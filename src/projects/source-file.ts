import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Phrase, phrase, sentences } from '../messages/phrase.ts';
import type { Diagnostic } from './diagnostic.ts';

export type JsonPath = (string | number)[];

/** An editor's file, in whichever encoding their text editor saved it. */
export function decodeText(bytes: Buffer): string {
  if (['fffe', 'feff'].includes(bytes.toString('hex', 0, 2))) return iconv.decode(bytes, 'utf-16');
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** By the names of jsonc-parser's errors. */
const SYNTAX_FIXES: Record<string, Phrase> = {
  CommaExpected: phrase('json.comma'),
  ColonExpected: phrase('json.colon'),
  PropertyNameExpected: phrase('json.key'),
  ValueExpected: phrase('json.value'),
  CloseBraceExpected: phrase('json.brace'),
  CloseBracketExpected: phrase('json.bracket'),
  InvalidCommentToken: phrase('json.comment'),
  InvalidSymbol: phrase('json.symbol'),
  InvalidNumberFormat: phrase('json.number'),
  UnexpectedEndOfNumber: phrase('json.number'),
  UnexpectedEndOfString: phrase('json.openText'),
  InvalidEscapeCharacter: phrase('json.backslash'),
  InvalidUnicode: phrase('json.backslash'),
  InvalidCharacter: phrase('json.controlCharacter'),
  EndOfFileExpected: phrase('json.afterEnd'),
};

/** A JSON file that knows where each of its values stands. */
export class JsonFile {
  readonly name: string;
  readonly text: string;
  /** Undefined after a syntax error. */
  readonly value: unknown;
  readonly syntaxError?: Diagnostic;
  readonly #root?: Node;

  constructor(name: string, bytes: Buffer) {
    this.name = name;
    this.text = decodeText(bytes);
    const errors: ParseError[] = [];
    this.#root = parseTree(this.text, errors, { disallowComments: true });
    const [error] = errors;
    if (!error) {
      this.value = JSON.parse(this.text);
      return;
    }
    const fix = this.text.trim() ? SYNTAX_FIXES[printParseErrorCode(error.error)] : phrase('json.empty');
    const message = sentences(phrase('json.invalid'), fix);
    this.syntaxError = { severity: 'error', code: 'json_syntax', message, ...this.#place(error.offset) };
  }

  /** The place of the value at `path` (of its key, in an object), or of the nearest one around it. */
  placeOf(path: JsonPath): Pick<Diagnostic, 'file' | 'line' | 'column'> {
    const node = this.#root && findNodeAtLocation(this.#root, [...path]);
    if (!node && path.length > 0) return this.placeOf(path.slice(0, -1));
    return this.#place((node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0);
  }

  #place(offset: number): Pick<Diagnostic, 'file' | 'line' | 'column'> {
    const lines = this.text.slice(0, offset).split(/\r\n|\r|\n/);
    return { file: this.name, line: lines.length, column: (lines.at(-1) as string).length + 1 };
  }
}
