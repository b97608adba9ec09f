// Turns QGIS's regular expressions (PCRE) into PostgreSQL's, as far as both mean the same.

import { literal } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import { NotCompiled } from './not-compiled.ts';

export interface PatternUse {
  /** `\w` and `\b` take letters with accents too. That is so in QGIS's functions, but not for `~`. */
  isUnicode: boolean;
  /** The matched text is used. Among several matches at one place, PCRE takes the first, PostgreSQL the longest. */
  takesMatch?: boolean;
}

const PARTS = /\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\(\?<?.|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|./gsu;
const QUANTIFIER = /^([*+?]|\{\d)/;
const MOST_REPEATS = 255;

function unsupported(part: string): NotCompiled {
  return new NotCompiled(phrase('expressions.unsupportedPattern', { part }));
}

/** What a class such as `\d` stands for inside brackets. */
function classOf(letter: string, { isUnicode }: PatternUse): string | undefined {
  if (letter === 'd') return '0-9';
  if (letter === 's') return isUnicode ? '[:space:]' : ' \\t\\n\\r\\f\\v';
  if (letter === 'w') return isUnicode ? '[:alnum:]_' : 'A-Za-z0-9_';
  return undefined;
}

function plainEscape(part: string): string {
  if (/^\\[^nrt\W]$/.test(part)) throw unsupported(part);
  return part;
}

function translateEscape(part: string, use: PatternUse): string {
  const letter = part.slice(1);
  const members = classOf(letter.toLowerCase(), use);
  if (members) return letter === letter.toLowerCase() ? `[${members}]` : `[^${members}]`;
  return letter === 'b' && use.isUnicode ? '\\y' : plainEscape(part);
}

function translateBrackets(part: string, use: PatternUse): string {
  // A class next to a dash is a range in one dialect and not in the other.
  if (/.\[[.=:]|\\[dsw]-[^\]]|[^[^\\]-\\[dsw]/.test(part)) throw unsupported(part);
  return part.replace(/\\(.)/gsu, (escaped, letter: string) => classOf(letter, use) ?? plainEscape(escaped));
}

function translateQuantifier(part: string, previous: string, use: PatternUse): string {
  const hasSuffix = /.[?+]$/.test(part);
  const isTooMany = part.match(/\d+/g)?.some((count) => Number(count) > MOST_REPEATS);
  if (isTooMany || /.\+$/.test(part)) throw unsupported(part);
  if (use.takesMatch && (hasSuffix || previous === ')')) throw unsupported(previous + part);
  return part;
}

function translatePart(part: string, previous: string, use: PatternUse): string {
  if (part.startsWith('\\')) return translateEscape(part, use);
  if (part.startsWith('[')) return translateBrackets(part, use);
  if (QUANTIFIER.test(part)) return translateQuantifier(part, previous, use);
  if (part.startsWith('(?') && !['(?:', '(?=', '(?!'].includes(part)) throw unsupported(part);
  if (part === '|' && use.takesMatch) throw unsupported(part);
  if (part === '.') return '[^\\n]';
  if (part === '$') return '(?=\\n?$)';
  return part === '{' ? '\\{' : part;
}

/** The pattern as an SQL literal, and how many groups it captures. */
export function translatePattern(pattern: string, use: PatternUse): { sql: string; groups: number } {
  const flags = pattern.startsWith('(?i)') ? '(?i)' : '';
  const body = pattern.slice(flags.length);
  const parts: string[] = body.match(PARTS) ?? [];
  const translated = parts.map((part, at) => translatePart(part, parts[at - 1] ?? '', use));
  try {
    new RegExp(body);
  } catch {
    throw new NotCompiled(phrase('expressions.invalidPattern', { pattern }));
  }
  return { sql: literal(flags + translated.join('')), groups: parts.filter((part) => part === '(').length };
}
