import { phrase } from '../messages/phrase.ts';
import { NotCompiled } from './not-compiled.ts';

export interface Token {
  kind: 'number' | 'text' | 'field' | 'name' | 'special' | 'variable' | 'symbol' | 'end';
  /** Without quotes and escapes. A keyword is a symbol, in capitals. */
  value: string;
  /** As it was written. */
  source: string;
  /** Counted from 1. */
  position: number;
}

const KEYWORDS = /^(NOT|AND|OR|LIKE|ILIKE|IS|IN|BETWEEN|NULL|TRUE|FALSE|CASE|WHEN|THEN|ELSE|END)$/i;
const NAME = '[A-Za-z_\\u0080-\\uffff][\\w\\u0080-\\uffff]*';
const BLANKS_AND_COMMENTS = /(?:[ \t\r\n]+|--[^\r\n]*|\/\*[\s\S]*?\*\/)*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d*\.\d+|\d+)(?:e[-+]?\d+)?/iy],
  ['text', /'(?:''|\\.|[^'\\\0])*'/y],
  ['field', /"(?:""|[^"\0])*"/y],
  ['name', new RegExp(NAME, 'y')],
  ['special', new RegExp(`\\$${NAME}`, 'y')],
  ['variable', new RegExp(`@${NAME}`, 'y')],
  ['symbol', /<=|>=|<>|!=|:=|\|\||\/\/|[-+*/%^=<>~(),[\]]/y],
];

/** QGIS turns every other escape into a question mark. */
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\', "'": "'" };

function unquoteText(source: string): string {
  return source.slice(1, -1).replace(/''|\\(.)/g, (_, escaped?: string) => ESCAPES[escaped ?? "'"] ?? '?');
}

function tokenOf(kind: Token['kind'], source: string, position: number): Token {
  const token = { kind, value: source, source, position };
  if (kind === 'text') return { ...token, value: unquoteText(source) };
  if (kind === 'field') return { ...token, value: source.slice(1, -1).replaceAll('""', '"') };
  if (kind === 'variable') return { ...token, value: source.slice(1) };
  if (kind === 'name' && KEYWORDS.test(source)) return { ...token, kind: 'symbol', value: source.toUpperCase() };
  return source === '!=' ? { ...token, value: '<>' } : token;
}

function matchAt(pattern: RegExp, expression: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(expression)?.[0] ?? '';
}

function tokenAt(expression: string, at: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    const source = matchAt(pattern, expression, at);
    if (source) return tokenOf(kind, source, at + 1);
  }
  const found = expression.charAt(at);
  const position = at + 1;
  if (found === "'" || found === '"') throw new NotCompiled(phrase('expressions.unclosedQuote', { position }));
  throw new NotCompiled(phrase('expressions.unexpected', { found, position }));
}

/** The last token is always of the kind `end`. */
export function tokensOf(expression: string): Token[] {
  const tokens: Token[] = [];
  let at = matchAt(BLANKS_AND_COMMENTS, expression, 0).length;
  while (at < expression.length) {
    const token = tokenAt(expression, at);
    tokens.push(token);
    at += token.source.length;
    at += matchAt(BLANKS_AND_COMMENTS, expression, at).length;
  }
  return [...tokens, tokenOf('end', '', at + 1)];
}
