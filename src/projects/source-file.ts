import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Diagnostic } from './project.ts';

export type JsonPath = (string | number)[];

/** An editor's file, in whichever encoding their text editor saved it. */
export function decodeText(bytes: Buffer): string {
  if (['fffe', 'feff'].includes(bytes.toString('hex', 0, 2))) return iconv.decode(bytes, 'utf-16');
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

const SYNTAX_FIXES: Record<string, string> = {
  CommaExpected: 'A comma is missing before this point.',
  ColonExpected: 'A colon is missing after the key.',
  PropertyNameExpected: 'A key in double quotes is expected. Remove any comma before a closing brace.',
  ValueExpected: 'A value is expected. Remove any comma before a closing bracket.',
  CloseBraceExpected: 'A closing brace is missing.',
  CloseBracketExpected: 'A closing bracket is missing.',
  InvalidCommentToken: 'JSON has no comments. Remove this one.',
  InvalidSymbol: 'This is not JSON. Put keys and texts in straight double quotes.',
  UnexpectedEndOfString: 'A text is not closed on its line. Add the double quote.',
  InvalidEscapeCharacter: 'A backslash in a text must be doubled.',
  InvalidCharacter: 'A text holds a control character. Write a tab as \\t.',
  EndOfFileExpected: 'Something follows the end of the JSON. Remove it, or check the brackets.',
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
    const kind = printParseErrorCode(error.error);
    const fix = this.text.trim() ? (SYNTAX_FIXES[kind] ?? `${kind}.`) : 'The file is empty. Fill it, or remove it.';
    const message = `Invalid JSON. ${fix}`;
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

export function describeDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}
