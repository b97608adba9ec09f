import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { NotCompiled } from './not-compiled.ts';
import { type Token, tokensOf } from './tokens.ts';

export interface Argument {
  /** Of an argument written as `name:=value`, in small letters. */
  name?: string;
  value: Node;
}

export interface Branch {
  condition: Node;
  result: Node;
}

export type Node =
  | { kind: 'literal'; value: string | boolean | null }
  | { kind: 'number'; digits: string }
  | { kind: 'field'; name: string }
  | { kind: 'call'; name: string; arguments: Argument[] }
  | { kind: 'not' | 'negative'; operand: Node }
  | { kind: 'binary'; operator: string; left: Node; right: Node }
  | { kind: 'in'; operand: Node; choices: Node[] }
  | { kind: 'between'; operand: Node; low: Node; high: Node }
  | { kind: 'case'; branches: Branch[]; otherwise?: Node };

/** QGIS's order, the loosest first. Unlike in SQL, `||` and a sign bind more tightly than `^`. */
const LEVELS = [
  ['OR'],
  ['AND'],
  ['NOT'],
  ['=', '<>', '<', '<=', '>', '>=', '~', 'LIKE', 'ILIKE', 'IS', 'IN', 'BETWEEN'],
  ['+', '-'],
  ['*', '/', '//', '%'],
  ['^'],
  ['||'],
  ['sign'],
  ['['],
];
const DEEPEST = 200;
const KEYWORD_VALUES: Record<string, boolean | null> = { NULL: null, TRUE: true, FALSE: false };

function levelOf(symbol: string): number {
  return LEVELS.findIndex((symbols) => symbols.includes(symbol));
}

function callOf(name: string, ...values: Node[]): Node {
  return { kind: 'call', name, arguments: values.map((value) => ({ value })) };
}

function unexpected({ kind, source, position }: Token): NotCompiled {
  if (kind === 'end') return new NotCompiled(phrase('expressions.endsEarly'));
  return new NotCompiled(phrase('expressions.unexpected', { found: excerpt(source, 30), position }));
}

class Parser {
  readonly #tokens: Token[];
  #at = 0;
  #depth = 0;

  constructor(tokens: Token[]) {
    this.#tokens = tokens;
  }

  whole(): Node {
    const node = this.#expression();
    if (this.#peek().kind !== 'end') throw unexpected(this.#peek());
    return node;
  }

  #peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#at + ahead, this.#tokens.length - 1)] as Token;
  }

  #symbol(ahead = 0): string {
    const { kind, value } = this.#peek(ahead);
    return kind === 'symbol' ? value : '';
  }

  #next(): Token {
    const token = this.#peek();
    this.#at++;
    return token;
  }

  #accept(symbol: string): boolean {
    if (this.#symbol() !== symbol) return false;
    this.#at++;
    return true;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw unexpected(this.#peek());
  }

  #deepen(): void {
    if (++this.#depth > DEEPEST) throw new NotCompiled(phrase('expressions.tooLarge'));
  }

  /** Reads on for as long as the operators are of `lowestLevel` or tighter. */
  #expression(lowestLevel = 0): Node {
    const depth = this.#depth;
    this.#deepen();
    let node = this.#operand();
    while (this.#levelOfNextOperator() >= lowestLevel) {
      this.#deepen();
      node = this.#operation(node);
    }
    this.#depth = depth;
    return node;
  }

  #levelOfNextOperator(): number {
    if (this.#symbol() !== 'NOT') return levelOf(this.#symbol());
    const negated = this.#symbol(1);
    if (negated === 'IN') return levelOf('NOT');
    return ['LIKE', 'ILIKE', 'BETWEEN'].includes(negated) ? levelOf(negated) : -1;
  }

  #operation(left: Node): Node {
    const operator = this.#next().value;
    const tighter = levelOf(operator) + 1;
    if (operator === 'NOT') return { kind: 'not', operand: this.#operation(left) };
    if (operator === 'IN') {
      this.#expect('(');
      return { kind: 'in', operand: left, choices: this.#listUntilBracket(() => this.#expression()) };
    }
    if (operator === 'BETWEEN') {
      const low = this.#expression(tighter);
      this.#expect('AND');
      return { kind: 'between', operand: left, low, high: this.#expression(tighter) };
    }
    if (operator === '[') return callOf('[]', left, this.#expressionUntil(']'));
    const isNegated = operator === 'IS' && this.#accept('NOT');
    const right = this.#expression(operator === '^' ? levelOf('^') : tighter);
    const node: Node = { kind: 'binary', operator, left, right };
    return isNegated ? { kind: 'not', operand: node } : node;
  }

  #operand(): Node {
    const token = this.#next();
    switch (token.kind) {
      case 'number':
        return { kind: 'number', digits: token.value };
      case 'text':
        return { kind: 'literal', value: token.value };
      case 'field':
        return { kind: 'field', name: token.value };
      case 'name':
        return this.#accept('(') ? this.#call(token.value) : { kind: 'field', name: token.value };
      case 'special':
        return callOf(token.value.toLowerCase());
      case 'variable':
        return callOf('var', { kind: 'literal', value: token.value });
      case 'symbol':
        return this.#operandAfter(token);
      case 'end':
        throw unexpected(token);
    }
  }

  #operandAfter(token: Token): Node {
    const value = KEYWORD_VALUES[token.value];
    if (value !== undefined) return { kind: 'literal', value };
    switch (token.value) {
      case '(':
        return this.#expressionUntil(')');
      case 'NOT':
        return { kind: 'not', operand: this.#expression(levelOf('NOT')) };
      case '-':
        return { kind: 'negative', operand: this.#expression(levelOf('sign')) };
      case '+':
        return this.#expression(levelOf('sign'));
      case 'CASE':
        return this.#case();
      default:
        throw unexpected(token);
    }
  }

  #expressionUntil(symbol: string): Node {
    const node = this.#expression();
    this.#expect(symbol);
    return node;
  }

  #listUntilBracket<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.#accept(',')) items.push(item());
    this.#expect(')');
    return items;
  }

  #call(name: string): Node {
    const given = this.#accept(')') ? [] : this.#listUntilBracket(() => this.#argument());
    return { kind: 'call', name: name.toLowerCase(), arguments: given };
  }

  #argument(): Argument {
    if (this.#peek().kind !== 'name' || this.#symbol(1) !== ':=') return { value: this.#expression() };
    const name = this.#next().value.toLowerCase();
    this.#expect(':=');
    return { name, value: this.#expression() };
  }

  #case(): Node {
    const branches: Branch[] = [];
    do {
      this.#expect('WHEN');
      const condition = this.#expressionUntil('THEN');
      branches.push({ condition, result: this.#expression() });
    } while (this.#symbol() === 'WHEN');
    const otherwise = this.#accept('ELSE') ? this.#expression() : undefined;
    this.#expect('END');
    return { kind: 'case', branches, otherwise };
  }
}

export function parseExpression(expression: string): Node {
  return new Parser(tokensOf(expression)).whole();
}
